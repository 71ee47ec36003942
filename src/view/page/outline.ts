import { callersOf, testsOf } from "../calls.js";
import type { Model } from "./model.js";

/** `narrowed` shows only the children that lead to a match. */
const State = { closed: 0, open: 1, narrowed: 2 } as const;
/** A trace of up to this many calls starts with all of them shown. */
const SMALL = 500;

/** Which calls the tree lists, given what is expanded and what is searched for. */
export class Outline {
  rows: number[] = [];
  readonly #model: Model;
  readonly #browsing: Uint8Array;
  #states: Uint8Array;
  /** During a search: the matches and their callers. */
  #kept: Uint8Array | undefined;

  constructor(model: Model) {
    this.#model = model;
    this.#browsing = new Uint8Array(model.calls.count).fill(model.calls.count <= SMALL ? State.open : State.closed);
    // Beside a failure, the tests that passed are in the way.
    for (const test of model.failedTests.length > 0 ? testsOf(model.calls) : []) {
      if (!model.hasFailed(test)) this.#browsing[test] = State.closed;
    }
    this.#states = this.#browsing;
    this.#list();
  }

  isOpen(call: number): boolean {
    return this.#states[call] !== State.closed;
  }

  /** The row of a call, or -1. */
  rowOf(call: number): number {
    return this.rows.indexOf(call);
  }

  setOpen(call: number, isOpen: boolean, withAllBelow: boolean): void {
    this.#states.fill(
      isOpen ? State.open : State.closed,
      call,
      withAllBelow ? this.#model.calls.after(call) : call + 1,
    );
    this.#list();
  }

  /** Follows the model's search. What was expanded before it comes back when it is cleared. */
  narrow(): void {
    const { calls, found } = this.#model;
    this.#kept = found?.flags.slice();
    this.#states = found ? new Uint8Array(calls.count) : this.#browsing;
    for (let call = calls.count - 1; this.#kept && call >= 0; call--) {
      if (!this.#kept[call] || calls.parent(call) < 0) continue;
      this.#kept[calls.parent(call)] = 1;
      this.#states[calls.parent(call)] = State.narrowed;
    }
    this.#list();
  }

  reveal(call: number): void {
    if (this.rowOf(call) >= 0) return;
    if (this.#kept) this.#kept[call] = 1;
    for (const caller of callersOf(this.#model.calls, call)) {
      if (this.#kept) this.#kept[caller] = 1;
      if (!this.isOpen(caller)) this.#states[caller] = this.#kept ? State.narrowed : State.open;
    }
    this.#list();
  }

  #list(): void {
    const { calls } = this.#model;
    this.rows = [];
    for (let call = 0; call < calls.count; ) {
      const isListed = !this.#kept || this.#kept[call] === 1 || this.#states[calls.parent(call)] === State.open;
      if (isListed) this.rows.push(call);
      call = isListed && this.isOpen(call) ? call + 1 : calls.after(call);
    }
  }
}
