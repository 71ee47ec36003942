import { CodemodError } from "../errors.js";
import { positionAt } from "../position.js";
import type { Edit, Range } from "./define.js";

const byPlace = (a: Edit, b: Edit): number => a.start - b.start || a.end - b.end;

/**
 * Applies edits that all refer to `text`. Insertions at one offset keep their order and go before a replacement
 * that starts there. Edits that overlap, or that lie outside the text, are a `CodemodError`.
 */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  if (edits.length === 0) return text;
  let result = "";
  let previous: Edit = { start: 0, end: 0, text: "" };
  for (const edit of edits.toSorted(byPlace)) {
    checkEdit(edit, text.length);
    if (edit.start < previous.end) throw overlapError(text, previous, edit);
    result += text.slice(previous.end, edit.start) + edit.text;
    previous = edit;
  }
  return result + text.slice(previous.end);
}

/** The error for two edits of which only one can be made. */
export function overlapError(text: string, first: Range, second: Range): CodemodError {
  const { line, column } = positionAt(text, first.start);
  return new CodemodError(`This edit overlaps the one that starts at ${line}:${column}`, {
    offset: second.start,
    hint: "Edit either the outer span or what lies inside it.",
  });
}

/** Throws unless an edit is a span of a text of this length, and new text for it. */
export function checkEdit({ start, end, text }: Edit, length: number): void {
  if (!(Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= length)) {
    throw new CodemodError(`An edit from ${start} to ${end} is not a span of the text, whose length is ${length}`);
  }
  if (typeof text !== "string") {
    throw new CodemodError(`An edit's text must be a string, not ${typeof text}`, { offset: start });
  }
}

const ABOUT_NEXT_LINE =
  /^\s*\/[/*]\s*(?:@ts-(?:expect-error|ignore)|\w+-disable-next-line|(?:biome|prettier|deno-lint)-ignore|\w+ ignore next)(?![\w-])(?:(?!\*\/).)*(?:\*\/)?\s*$/;

/** Whether a line is a comment that speaks to a tool about the next line. */
export const isAboutNextLine = (line: string): boolean => ABOUT_NEXT_LINE.test(line) && /^\s*\/\/|\*\//.test(line);

/** A span that is to be removed. If nothing else stands on its line, with that line and its suppression comments. */
export function withItsLine(text: string, { start, end }: Range): Range {
  let [from, to] = [start, end];
  while (text[from - 1] === " " || text[from - 1] === "\t") from--;
  while (text[to] === " " || text[to] === "\t" || text[to] === "\r") to++;
  const [startsLine, endsLine] = [from === 0 || text[from - 1] === "\n", to === text.length || text[to] === "\n"];
  if (!endsLine) return { start, end: to };
  while (startsLine && from > 1) {
    const above = text.lastIndexOf("\n", from - 2) + 1;
    const line = text.slice(above, from);
    if (!isAboutNextLine(line)) break;
    from = above;
  }
  return { start: from, end: startsLine ? Math.min(to + 1, text.length) : end };
}

/** The index of the first item that passes a test which all later ones pass too, or the length if none does. */
export function firstFrom<Item>(sorted: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(sorted[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A transform writes `\n` without thinking. A file whose every line ends in CRLF stays that way. */
export function withLineEndsOf(original: string, result: string): string {
  return original.includes("\r\n") && !/(?<!\r)\n/.test(original) ? result.replace(/(?<!\r)\n/g, "\r\n") : result;
}
