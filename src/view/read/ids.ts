import { Column } from "./column.js";

const COUNTER = /^[1-9]\d{0,8}$/;

/** The part of an id that all ids of one writer share. */
export const writerOf = (id: string): string => id.slice(0, id.lastIndexOf("-") + 1);

/** Maps ids to rows. The runtime's ids end in a counter, so one costs four bytes here; any other string works too. */
export class IdTable {
  readonly #counted = new Map<string, Column>();
  readonly #others = new Map<string, number>();

  /** The row of an id, or 0. */
  get(id: string): number {
    const writer = writerOf(id);
    const counter = id.slice(writer.length);
    return (COUNTER.test(counter) ? this.#counted.get(writer)?.get(Number(counter)) : this.#others.get(id)) ?? 0;
  }

  set(id: string, row: number): void {
    const writer = writerOf(id);
    const counter = id.slice(writer.length);
    if (COUNTER.test(counter)) {
      const rows = this.#counted.get(writer) ?? new Column(Int32Array);
      this.#counted.set(writer, rows);
      rows.set(Number(counter), row);
    } else {
      this.#others.set(id, row);
    }
  }
}
