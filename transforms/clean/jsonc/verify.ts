import { CodemodError } from "../../../src/engine/errors.js";
import { type Document, type Node, ROOT } from "./document.js";
import { parse } from "./parse.js";
import type { Removal } from "./remove.js";

/** Parses the new text and throws unless it holds exactly the keys, values and comments that were meant to stay. */
export function verify(before: Document, removal: Removal, text: string): Document {
  let cause: unknown;
  try {
    const after = parse(text);
    if (after.size > 0 && sameValue(before, ROOT, after, ROOT, removal.nodes) && sameComments(before, after, removal)) {
      return after;
    }
  } catch (error) {
    cause = error;
  }
  throw new CodemodError("The cleaned text did not hold the expected value, so it was discarded", {
    hint: "This is a fault in codemod-kit. Please report it with the file.",
    cause,
  });
}

function sameValue(before: Document, old: Node, after: Document, node: Node, removed: Uint8Array): boolean {
  if (
    !sameText(before.text, before.start(old), before.keyEnd(old), after.text, after.start(node), after.keyEnd(node))
  ) {
    return false;
  }
  const [oldStart, start] = [before.valueStart(old), after.valueStart(node)];
  const opener = before.text[oldStart];
  if (opener !== "{" && opener !== "[") {
    return sameText(before.text, oldStart, before.end(old), after.text, start, after.end(node));
  }
  let child = node + 1;
  for (let oldChild = old + 1; oldChild < before.after(old); oldChild = before.after(oldChild)) {
    if (removed[oldChild] === 1) continue;
    if (child === after.after(node) || !sameValue(before, oldChild, after, child, removed)) return false;
    child = after.after(child);
  }
  return after.text[start] === opener && child === after.after(node);
}

function sameComments(before: Document, after: Document, removal: Removal): boolean {
  const expected = before.comments.filter((comment) => !removal.comments.has(comment.start));
  return (
    expected.length === after.comments.length &&
    expected.every((old, index) => {
      const comment = after.comments[index];
      return comment && sameText(before.text, old.start, old.end, after.text, comment.start, comment.end);
    })
  );
}

function sameText(a: string, aStart: number, aEnd: number, b: string, bStart: number, bEnd: number): boolean {
  if (aEnd - aStart !== bEnd - bStart) return false;
  for (let at = aStart, other = bStart; at < aEnd; at++, other++) {
    if (a.charCodeAt(at) !== b.charCodeAt(other)) return false;
  }
  return true;
}
