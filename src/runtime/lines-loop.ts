import type { Captured } from "./events.js";
import type { LineEvent } from "./lines-probe.js";

/** One run of a loop. It passes on its first rounds at once, and holds back the latest until it ends. */
export class Loop {
  /** The line of the loop's head. */
  readonly line: number;
  /** How many loops lie around its body, itself included. */
  readonly level: number;
  readonly #kept: number;
  readonly #write: (event: LineEvent) => void;
  readonly #held: LineEvent[][] = [];
  #rounds = 0;
  #skippedAt = 0;
  /** What the rounds that were left out changed in all, so that no local seems to change without a line. */
  readonly #skippedChanges = new Map<string, Captured>();

  /** `kept` rounds stay at each end. */
  constructor(line: number, level: number, kept: number, write: (event: LineEvent) => void) {
    this.line = line;
    this.level = level;
    this.#kept = kept;
    this.#write = write;
  }

  nextRound(): void {
    if (++this.#rounds <= this.#kept) return;
    this.#held.push([]);
    if (this.#held.length <= this.#kept) return;
    for (const event of this.#held.shift() ?? []) {
      this.#skippedAt ||= event.time;
      if (event.event === "locals") this.#remember(event.values);
    }
  }

  readonly add = (event: LineEvent): void => {
    const round = this.#held.at(-1);
    if (round) round.push(event);
    else this.#write(event);
  };

  end(): void {
    const [line, time, skipped] = [this.line, this.#skippedAt, this.#rounds - 2 * this.#kept];
    if (skipped > 0) this.#write({ event: "line", time, line, skipped });
    const values = Object.fromEntries(this.#skippedChanges);
    if (this.#skippedChanges.size > 0) this.#write({ event: "locals", time, line, values });
    for (const event of this.#held.flat()) this.#write(event);
  }

  #remember(values: Record<string, Captured>): void {
    const changes = this.#skippedChanges;
    for (const [name, value] of Object.entries(values)) {
      // The latest comes last, as `order` may have replaced `order.total`, or the reverse.
      changes.delete(name);
      changes.set(name, value);
    }
  }
}
