import { Cell, type Position } from "../protocol.js";

/** Launchers pass on their own copy of a Ctrl-C. One that comes this soon is not a second press. */
const ECHO_MS = 500;
const ASK_AGAIN_MS = 50;
const BLOCKED_MS = 1500;
const MOST_STEPS = 3;

/** A Ctrl-C, from the signal until the program has paused for it. */
export class SignalStop {
  /** Where the program has paused for this Ctrl-C so far. */
  #places: string[] = [];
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
    this.#since = performance.now();
    this.#timers = [setInterval(ask, ASK_AGAIN_MS), setTimeout(blocked, BLOCKED_MS)];
    Atomics.store(this.#cells, Cell.interrupted, 1);
    ask();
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
