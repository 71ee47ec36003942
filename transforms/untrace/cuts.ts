import type { Edit, Range } from "../../src/engine/transform/define.js";

const isSpace = (char: string | undefined): boolean => char !== undefined && /\s/.test(char);

/** Collects what to take out of a text. Cuts may overlap, and come out as one list of edits. */
export class Cuts {
  readonly #text: string;
  readonly #exact: Range[] = [];
  readonly #statements: Range[] = [];
  readonly #insertions: Edit[] = [];
  /** How much indentation each line loses, by the offset of its start. */
  readonly #outdents = new Map<number, number>();

  constructor(text: string) {
    this.#text = text;
  }

  spaceBefore(offset: number): number {
    let start = offset;
    while (isSpace(this.#text[start - 1])) start--;
    return start;
  }

  spaceAfter(offset: number): number {
    let end = offset;
    while (isSpace(this.#text[end])) end++;
    return end;
  }

  cut(start: number, end: number): void {
    if (start < end) this.#exact.push({ start, end });
  }

  /** Cuts a span and the white space after it. */
  cutLeading(start: number, end: number): void {
    this.cut(start, this.spaceAfter(end));
  }

  /** Cuts a span with the one space that was added before it, or with the lines that a formatter gave it. */
  cutStatement(start: number, end: number): void {
    this.#statements.push({ start, end });
  }

  insert(offset: number, text: string): void {
    this.#insertions.push({ start: offset, end: offset, text });
  }

  outdent(lineStart: number, amount: number): void {
    this.#outdents.set(lineStart, (this.#outdents.get(lineStart) ?? 0) + amount);
  }

  /** The spans to remove, in order and apart. */
  spans(): Range[] {
    const text = this.#text;
    const spans = [...this.#exact];
    for (const { start, end } of merge(this.#statements, (from) => this.spaceAfter(from))) {
      const before = this.spaceBefore(start);
      const after = this.spaceAfter(end);
      const ownsLineStart = text.slice(before, start).includes("\n");
      const sharesLine = after < text.length && !text.slice(end, after).includes("\n");
      spans.push(ownsLineStart && sharesLine ? { start, end: after } : { start: before, end });
    }
    for (const [start, amount] of this.#outdents) {
      const indent = /^[ \t]*/.exec(text.slice(start, start + amount))?.[0] ?? "";
      spans.push({ start, end: start + indent.length });
    }
    return merge(spans, (from) => from);
  }

  edits(spans: Range[]): Edit[] {
    const removals = spans.map((span) => ({ ...span, text: "" }));
    const insertions = this.#insertions.map((insertion) => {
      const start = spanAround(spans, insertion.start)?.start ?? insertion.start;
      return { ...insertion, start, end: start };
    });
    return [...insertions, ...removals];
  }
}

/** Joins spans that overlap or that lie within `reach` of each other. */
function merge(spans: Range[], reach: (end: number) => number): Range[] {
  const merged: Range[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && span.start <= reach(last.end)) last.end = Math.max(last.end, span.end);
    else merged.push({ ...span });
  }
  return merged;
}

/** The index of the first item that ends after an offset, among items that are in order and apart. */
export function firstEndingAfter(items: readonly { end: number }[], offset: number): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((items[middle] as Range).end <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The span that holds an offset, among spans that are in order and apart. */
export function spanAround(spans: readonly Range[], offset: number): Range | undefined {
  const span = spans[firstEndingAfter(spans, offset)];
  return span && span.start <= offset ? span : undefined;
}
