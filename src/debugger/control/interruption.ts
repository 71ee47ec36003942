import { Cell, type Position } from "../protocol.js";

/** Launchers pass on their own copy of a Ctrl-C. One that comes this soon is not a second press. */
const ECHO_MS = 500;
const ASK_AGAIN_MS = 50;
const BLOCKED_MS = 1500;
const MOST_STEPS = 3;
/** Far more steps than Node takes to get from one piece of the program's code to the next. */
const LONGEST_SEARCH = 2000;

/** A Ctrl-C, from the signal until the program has paused for it. */
export class SignalStop {
  /** Where the program has paused for this Ctrl-C so far. */
  #places: string[] = [];
  /** How many of its pauses had none of the program's code on the stack. */
  #misses = 0;
  readonly #cells: Int32Array;
  #timers: NodeJS.Timeout[] = [];
  #since = -Infinity;

  constructor(cells: Int32Array) {
    this.#cells = cells;
  }

  get pending(): boolean {
    return this.#timers.length > 0;
  }

  /** Whether a SIGINT that arrives now is only a copy of the last. */
  get echoing(): boolean {
    return performance.now() - this.#since < ECHO_MS;
  }

  /** Asks for a pause until {@link end}, because a request is lost when it meets the pause for a throw. */
  begin(ask: () => void, blocked: () => void): void {
    this.#places = [];
    this.#misses = 0;
    this.#since = performance.now();
    this.#timers = [setInterval(ask, ASK_AGAIN_MS), setTimeout(blocked, BLOCKED_MS)];
    Atomics.store(this.#cells, Cell.interrupted, 1);
    ask();
  }

  /**
   * The move from a pause with none of the program's code on the stack, or `undefined` to stop there. An idle program
   * halts itself once it is resumed. A loop of promises or ticks never does, and nearly every pause misses its code.
   */
  searchOn(): string | undefined {
    // A program that pauses is not blocked.
    this.#timers.at(-1)?.refresh();
    this.#misses++;
    if (this.#misses === 1) return "Debugger.resume";
    return this.#misses <= LONGEST_SEARCH ? "Debugger.stepInto" : undefined;
  }

  /**
   * Whether to step on from a pause. The first is in optimised code, whose variables cannot be set, and often on a
   * loop's way back, outside the scope of its variables. A repeated request can end a step in that same place.
   */
  stepsOnFrom(location: Position): boolean {
    const count = this.#places.push(JSON.stringify(location));
    return count <= MOST_STEPS && this.#places.at(-1) === this.#places[0];
  }

  end(): void {
    Atomics.store(this.#cells, Cell.interrupted, 0);
    for (const timer of this.#timers.splice(0)) clearTimeout(timer);
  }
}
