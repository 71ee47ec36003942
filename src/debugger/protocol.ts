import type { MessagePort } from "node:worker_threads";

// Three threads work together. The program's own thread only reports and is paused. The controller holds an inspector
// session on it and runs the console. The watcher sleeps until SIGINT, which no listener would see in a busy loop.

/** The global symbol under which the program's thread keeps its one agent. */
export const AGENT_KEY = "codemod-kit.debugger";

/** An expression for the agent, in the program's global scope. */
export const AGENT: string = `globalThis[Symbol.for("${AGENT_KEY}")]`;

/** The built file that both helper threads run. */
export const WORKER_FILE = "debug-worker.cjs";

/** The cells of the memory that the threads share. Messages would not reach a thread that is busy or paused. */
export const Cell = {
  /** Counts the controller's answers to orders. */
  answers: 0,
  /** Goes up for each order to the watcher, and is odd while it should catch SIGINT. */
  watchOrder: 1,
  /** The last order that the watcher carried out. */
  watchDone: 2,
  /** How many SIGINT listeners the program has. */
  interruptListeners: 3,
  /** 1 while the program's thread is pausing itself to have a {@link Halt} served. */
  halting: 4,
  /** Set to 1 once the user has quit or gone to another debugger: nothing may stop the program again. */
  finished: 5,
  /** 1 while a Ctrl-C waits for the program to pause. */
  interrupted: 6,
} as const;

/** What a helper thread is started with. */
export interface ThreadData {
  role: "controller" | "watcher";
  cells: Int32Array;
  /** Joins the watcher to the controller. */
  interrupts: MessagePort;
  /** Whether the environment rules out waiting for a person. */
  unattended: boolean;
  /** Whether another Node process forked this one. The terminal is then the parent's, and may have many such children. */
  forked: boolean;
  /** Where the `tsx` command listens, if that started this process. */
  tsxPipe: string | undefined;
}

/** What the controller should do from now on. */
export interface Settings {
  exceptions: boolean;
  limit: number;
  attach: boolean;
}

/** From the program's thread to the controller. `enable` makes `debugger` statements pause. */
export type Order = Settings | "enable" | "close";

/** From the controller to the program's thread. `wake` makes an idle thread halt for a Ctrl-C. */
export type Notice = "wake" | "interrupt" | "release" | "quit";

/** How long the program's own handlers get after `quit`. */
export const GRACE_MS = 2000;

/** A place in a script, counted from 0, as the inspector gives it. */
export interface Position {
  scriptId: string;
  lineNumber: number;
  columnNumber?: number;
}

/** What is kept of a frame, beside its scopes, when it throws. */
export interface FrameOutline {
  name: string;
  position: Position;
  scopes: number;
  /** How many of the scopes, from the innermost, belong to the frame itself. */
  ownScopes: number;
  /** Whether it is inside a `catch` clause. */
  catching: boolean;
}

/** An exception or rejection that nothing caught. */
export interface Crash {
  kind: "crash";
  /** The error's name and message, or the thrown value. */
  headline: string;
  /** The `at` lines of the error's own stack. */
  stack: string[];
  frames: FrameOutline[];
}

/** Why the program stopped. */
export type Reason = Crash | { kind: "signal"; signal: NodeJS.Signals; listeners: number } | { kind: "start" };

/**
 * Why the program's thread paused itself. `first-call` is the hooks' own call, just before a file's first statement.
 * It counts only in `main`, if that is given.
 */
export type Halt = Reason | { kind: "first-call"; main: string | undefined };

/** Tells the watcher to start or stop catching SIGINT, and waits until it has. Starting again retakes the signal. */
export function orderWatcher(cells: Int32Array, watching: boolean): void {
  const last = Atomics.load(cells, Cell.watchOrder);
  const order = last + ((last % 2 === 1) === watching ? 2 : 1);
  Atomics.store(cells, Cell.watchOrder, order);
  Atomics.notify(cells, Cell.watchOrder);
  waitFor(cells, Cell.watchDone, order);
}

const PATIENCE_MS = 10_000;

/** Blocks until a cell reaches a value. It gives up after a while, so that a lost thread cannot hang the program. */
export function waitFor(cells: Int32Array, cell: number, value: number): boolean {
  for (let seen = Atomics.load(cells, cell); seen < value; seen = Atomics.load(cells, cell)) {
    if (Atomics.wait(cells, cell, seen, PATIENCE_MS) === "timed-out") return false;
  }
  return true;
}
