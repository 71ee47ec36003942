import type { MessagePort, Worker, WorkerOptions } from "node:worker_threads";
import { Cell, type Notice, type Order, orderWatcher, type ThreadData, waitFor } from "../protocol.js";
import { warn } from "./host.js";

/** The helper threads, as the program's thread sees them. They never keep the process alive. */
export class Threads {
  readonly cells: Int32Array = new Int32Array(new SharedArrayBuffer(4 * Object.keys(Cell).length));
  readonly #file: string;
  readonly #controller: Worker;
  readonly #interrupts: MessagePort;
  #watcher: Worker | undefined;

  constructor(file: string, onNotice: (notice: Notice) => void) {
    // A thread would report a missing file too late, when the program is already waiting for it.
    process.getBuiltinModule("node:fs").accessSync(file);
    const { port1, port2 } = new (process.getBuiltinModule("node:worker_threads").MessageChannel)();
    this.#file = file;
    this.#interrupts = port2;
    this.#controller = this.#start("controller", port1);
    this.#controller.on("message", onNotice).unref();
  }

  /** Gives the controller an order and blocks until it is carried out. */
  order(order: Order): boolean {
    const answers = Atomics.load(this.cells, Cell.answers);
    this.#controller.postMessage(order);
    return waitFor(this.cells, Cell.answers, answers + 1);
  }

  /** Starts or stops catching SIGINT. */
  watch(watching: boolean): void {
    if (watching) this.#watcher ??= this.#start("watcher", this.#interrupts);
    if (this.#watcher) orderWatcher(this.cells, watching);
  }

  /** Ends the inspector session, which Node would otherwise complain of at exit, and both threads. */
  close(): void {
    this.order("close");
    void this.#controller.terminate();
    void this.#watcher?.terminate();
  }

  #start(role: ThreadData["role"], interrupts: MessagePort): Worker {
    const { CI = "", CODEMOD_DEBUG } = process.env;
    const unattended = CODEMOD_DEBUG === "report" || !["", "0", "false"].includes(CI);
    const options: WorkerOptions = {
      workerData: {
        role,
        cells: this.cells,
        interrupts,
        unattended,
        forked: process.send !== undefined,
        tsxPipe: tsxPipe(),
      } satisfies ThreadData,
      transferList: [interrupts],
      // The program's loaders and preloads stay out, and its standard streams are not touched.
      execArgv: [],
      env: { TERM: process.env.TERM },
      stdout: true,
      stderr: true,
      // Messages are short-lived garbage, for which V8 would otherwise grow this space by tens of megabytes.
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    };
    const worker = unannounced(() => new (process.getBuiltinModule("node:worker_threads").Worker)(this.#file, options));
    worker.on("error", warn).unref();
    return worker;
  }
}

/** Starts a thread without the `worker` event that Node queues for it, by muting the event for just that tick. */
function unannounced(start: () => Worker): Worker {
  let own: PropertyDescriptor | undefined;
  process.nextTick(() => {
    const { emit } = process as NodeJS.EventEmitter;
    own = Object.getOwnPropertyDescriptor(process, "emit");
    (process as NodeJS.EventEmitter).emit = (event, ...values) =>
      event !== "worker" && emit.call(process, event, ...values);
  });
  try {
    return start();
  } finally {
    process.nextTick(() =>
      own ? Object.defineProperty(process, "emit", own) : Reflect.deleteProperty(process, "emit"),
    );
  }
}

/** The `tsx` command preloads a file of its own, and listens on a pipe that is named after its process. */
function tsxPipe(): string | undefined {
  const { geteuid, execArgv, ppid } = process;
  if (!execArgv.some((word) => /[\\/]tsx[\\/]dist[\\/]preflight\.cjs$/.test(word))) return undefined;
  const { tmpdir, userInfo } = process.getBuiltinModule("node:os");
  const folder = `tsx-${geteuid ? geteuid() : userInfo().username}`;
  const path = process.getBuiltinModule("node:path").join(tmpdir(), folder, `${ppid}.pipe`);
  return process.platform === "win32" ? `\\\\?\\pipe\\${path}` : path;
}
