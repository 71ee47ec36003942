import { Cell, GRACE_MS, type Notice, orderWatcher, type Reason } from "../protocol.js";

type Signalled = Extract<Reason, { kind: "signal" }>;

/** How long a signal gets to end the process before the program may run again. */
const SIGNAL_MS = 250;

/** The ways out of a stop that involve a signal. */
export class Ending {
  readonly #cells: Int32Array;
  readonly #tell: (notice: Notice) => void;

  constructor(cells: Int32Array, tell: (notice: Notice) => void) {
    this.#cells = cells;
    this.#tell = tell;
  }

  /** Whether nothing may stop the program again. */
  get finished(): boolean {
    return Atomics.load(this.#cells, Cell.finished) === 1;
  }

  finish(): void {
    Atomics.store(this.#cells, Cell.finished, 1);
  }

  /** A SIGINT, as the program would take it now. */
  sigint(): Signalled {
    return { kind: "signal", signal: "SIGINT", listeners: Atomics.load(this.#cells, Cell.interruptListeners) };
  }

  /** Gives a signal its usual effect. The listeners for any but SIGINT are already next in line. */
  deliver({ signal, listeners }: Signalled): void {
    if (listeners === 0) this.#raise(signal);
    else if (signal === "SIGINT") this.#tell("interrupt");
  }

  /** Ends the program. After a crash that is first left to Node and the program's handlers, so the exit code is theirs. */
  quit(reason: Reason): void {
    this.finish();
    if (reason.kind === "crash") {
      this.#tell("quit");
      return;
    }
    const signalled = reason.kind === "signal" && reason.signal !== "SIGINT" ? reason : this.sigint();
    if (signalled.listeners === 0) this.force(signalled.signal);
    this.deliver(signalled);
    setTimeout(() => this.force(signalled.signal), GRACE_MS);
  }

  /** Ends the process whatever it listens for. */
  force(signal: NodeJS.Signals): void {
    this.#raise(signal);
    process.kill(process.pid, "SIGKILL");
  }

  #raise(signal: NodeJS.Signals): void {
    if (signal === "SIGINT" && Atomics.load(this.#cells, Cell.watchOrder) % 2 === 1) orderWatcher(this.#cells, false);
    process.kill(process.pid, signal);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, SIGNAL_MS);
  }
}
