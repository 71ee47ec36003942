import type { RanLine } from "../calls.js";
import { Column } from "./column.js";

/** The lines that ran, as a list for each row. They count from 1, and each points to the one before it. */
export class RanLines {
  #count = 0;
  readonly #lastOfRow = new Column(Int32Array);
  readonly #previous = new Column(Int32Array);
  readonly #line = new Column(Int32Array);
  readonly #time = new Column(Float64Array);
  readonly #changes = new Column(Int32Array);
  readonly #skipped = new Column(Float64Array);

  add(row: number, line: number, time: number, skipped: number): void {
    const index = ++this.#count;
    this.#previous.set(index, this.#lastOfRow.get(row));
    this.#lastOfRow.set(row, index);
    this.#line.set(index, line);
    this.#time.set(index, time);
    this.#skipped.set(index, skipped);
  }

  /** Adds to what a line changed. One that goes on after the lines of its callback is listed again. */
  change(row: number, line: number, time: number, merge: (earlier: number) => number): void {
    if (this.#line.get(this.#lastOfRow.get(row)) !== line) this.add(row, line, time, 0);
    const index = this.#lastOfRow.get(row);
    if (index !== 0) this.#changes.set(index, merge(this.#changes.get(index)));
  }

  /** A row's lines, with their times counted from `zero`. */
  of(row: number, zero: number): RanLine[] {
    const lines: RanLine[] = [];
    for (let at = this.#lastOfRow.get(row); at !== 0; at = this.#previous.get(at)) {
      const [line, changes, skipped] = [this.#line.get(at), this.#changes.get(at), this.#skipped.get(at)];
      lines.push({ line, time: this.#time.get(at) - zero, changes, skipped });
    }
    return lines.reverse();
  }
}
