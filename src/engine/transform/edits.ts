import { CodemodError } from "../errors.js";
import { positionAt } from "../position.js";
import type { Edit } from "./define.js";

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
    if (edit.start < previous.end) {
      const { line, column } = positionAt(text, previous.start);
      throw new CodemodError(`This edit overlaps the one that starts at ${line}:${column}`, {
        offset: edit.start,
        hint: "Edit either the outer span or what lies inside it.",
      });
    }
    result += text.slice(previous.end, edit.start) + edit.text;
    previous = edit;
  }
  return result + text.slice(previous.end);
}

function checkEdit({ start, end, text }: Edit, length: number): void {
  if (!(Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= length)) {
    throw new CodemodError(`An edit from ${start} to ${end} is not a span of the text, whose length is ${length}`);
  }
  if (typeof text !== "string") {
    throw new CodemodError(`An edit's text must be a string, not ${typeof text}`, { offset: start });
  }
}
