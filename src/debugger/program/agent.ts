import { AGENT, AGENT_KEY, Cell, GRACE_MS, type Halt, type Notice } from "../protocol.js";
import { hookCrashes } from "./crashes.js";
import { breakAtFirstStatement } from "./first-statement.js";
import { onMainThread, warn } from "./host.js";
import { listen } from "./listeners.js";
import { keepVariables } from "./optimiser.js";
import { Probe } from "./probe.js";
import { hookInterrupt, hookOwnSignals, hookSignal } from "./signals.js";
import { Threads } from "./threads.js";

/** What one caller wants to stop for. */
export interface Request {
  signals?: NodeJS.Signals[];
  exceptions?: boolean;
  limit?: number;
  attach?: boolean;
}

export const DEFAULT_LIMIT = 100;

const home = globalThis as Record<symbol, Agent | undefined>;
const key = Symbol.for(AGENT_KEY);

/**
 * Arms the hooks that a request asks for, and gives the function that takes them back. Every copy of this code in a
 * process shares one agent. Where hooks cannot or should not work, nothing happens.
 */
export function arm(request: Request, workerFile: () => string): () => void {
  if (!onMainThread() || process.env.CODEMOD_DEBUG === "off") return () => {};
  try {
    // Under --inspect, the pauses belong to that debugger.
    if (process.getBuiltinModule("node:inspector").url()) return () => {};
    return (home[key] ?? new Agent(workerFile())).add(request);
  } catch (error) {
    warn(error);
    return () => {};
  }
}

/** Pauses for the console, if hooks are armed. */
export function halt(reason: Halt): void {
  home[key]?.halt(reason);
}

/** Pauses for the console at the first statement of a script that has yet to load, if hooks are armed. */
export function haltAtStartOf(file: string): void {
  home[key]?.haltAtStartOf(file);
}

class Agent {
  readonly probe = new Probe();
  readonly #threads: Threads;
  readonly #requests = new Set<Request>();
  /** For each armed hook, by the name of its event, the function that takes it back. */
  readonly #hooks = new Map<string, () => void>();
  readonly #cleanUps: (() => void)[];
  /** Whether a signal has reached the program's handlers, which often end by sending it again. */
  #delivered = false;

  constructor(workerFile: string) {
    this.#threads = new Threads(workerFile, (notice) => this.#onNotice(notice));
    Object.defineProperty(home, key, { value: this, configurable: true });
    this.#cleanUps = [
      listen("exit", () => this.#release()),
      hookOwnSignals((signal, alone) => this.#onOwnSignal(signal, alone)),
    ];
  }

  add(request: Request): () => void {
    this.#requests.add(request);
    this.#update();
    return () => {
      if (this.#requests.delete(request)) this.#update();
    };
  }

  halt(reason: Halt, pause: () => void = pauseHere): void {
    if (!Atomics.load(this.#threads.cells, Cell.finished)) this.#threads.order("enable");
    if (this.expectHalt(reason)) {
      pause();
      Atomics.store(this.#threads.cells, Cell.halting, 0);
    }
    if (reason.kind === "signal" && reason.listeners > 0) this.#delivered = true;
  }

  haltAtStartOf(file: string): void {
    this.#threads.order("enable");
    breakAtFirstStatement(file, `${AGENT}?.expectHalt({ kind: "start" })`);
  }

  /** Tells the controller what the next pause is for. Gives `false` if nothing may stop the program any more. */
  expectHalt(reason: Halt): boolean {
    if (Atomics.load(this.#threads.cells, Cell.finished)) return false;
    this.probe.halt = reason;
    Atomics.store(this.#threads.cells, Cell.halting, 1);
    return true;
  }

  #update(): void {
    const requests = [...this.#requests];
    if (requests.length === 0) {
      this.#release();
      return;
    }
    const forCrashes = requests.findLast((request) => request.exceptions);
    const signals = requests.flatMap((request) => request.signals ?? []);
    const wanted: string[] = forCrashes ? [...signals, "crash"] : signals;
    for (const name of this.#hooks.keys()) if (!wanted.includes(name)) this.#unhook(name);
    for (const name of wanted) if (!this.#hooks.has(name)) this.#hooks.set(name, this.#hook(name));
    const attach = requests.some((request) => request.attach);
    if (!this.#threads.order({ exceptions: Boolean(forCrashes), limit: forCrashes?.limit ?? DEFAULT_LIMIT, attach })) {
      this.#release();
      warn("their thread did not start");
      return;
    }
    // Not sooner: with other flags, the threads could not start from Node's cached code.
    keepVariables();
  }

  #hook(name: string): () => void {
    if (name === "crash") return hookCrashes((error) => this.#onCrash(error));
    if (name === "SIGINT") return hookInterrupt(this.#threads);
    return hookSignal(name as NodeJS.Signals, (reason) => this.halt(reason));
  }

  #unhook(name: string): void {
    this.#hooks.get(name)?.();
    this.#hooks.delete(name);
  }

  #release(): void {
    if (home[key] !== this) return;
    delete home[key];
    this.#requests.clear();
    for (const name of this.#hooks.keys()) this.#unhook(name);
    for (const cleanUp of this.#cleanUps) cleanUp();
    this.#threads.close();
  }

  #onCrash(error: unknown): void {
    const crash = this.probe.crash(error);
    const frames = this.probe.frames.map(({ outline, self, scopes }) => ({ name: outline.name, this: self, scopes }));
    this.halt(crash, () => pauseAfterCrash(error, frames));
    this.probe.forget();
  }

  #onNotice(notice: Notice): void {
    if (notice === "release" || notice === "quit") this.#release();
    if (notice === "quit") setTimeout(() => process.exit(1), GRACE_MS).unref();
    if (notice === "wake" && Atomics.load(this.#threads.cells, Cell.interrupted)) {
      this.halt({ kind: "signal", signal: "SIGINT", listeners: process.listenerCount("SIGINT") });
    }
    if (notice !== "interrupt") return;
    this.#delivered = true;
    (process as NodeJS.EventEmitter).emit("SIGINT", "SIGINT", 2);
  }

  #onOwnSignal(signal: NodeJS.Signals, alone: boolean): boolean {
    const hooked = this.#hooks.has(signal);
    const ours = hooked && signal !== "SIGINT" && !this.#delivered ? 1 : 0;
    if (process.listenerCount(signal) > ours) return false;
    const { cells } = this.#threads;
    if (!hooked || !alone || this.#delivered || Atomics.load(cells, Cell.finished)) {
      this.#release();
      return false;
    }
    if (ours) this.#unhook(signal);
    this.halt({ kind: "signal", signal, listeners: 0 });
    if (ours) this.#hooks.set(signal, this.#hook(signal));
    return true;
  }
}

function pauseHere(): void {
  // biome-ignore lint/suspicious/noDebugger: this is how the thread pauses itself for the controller
  debugger;
}

/** With --attach, DevTools opens here, and shows the crash as these two variables. */
function pauseAfterCrash(error: unknown, frames: unknown): unknown {
  // biome-ignore lint/suspicious/noDebugger: as above
  debugger;
  return { error, frames };
}
