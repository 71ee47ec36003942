import { CodemodError } from "../../../src/engine/errors.js";
import type { Range } from "../../../src/engine/transform/define.js";
import { type Document, type Node, ROOT } from "./document.js";
import type { Removal } from "./remove.js";
import { skipTrivia } from "./trivia.js";

/**
 * Parses the new text against the value that it must hold, and throws at any other key, value, comment or syntax.
 * Text that equals a stretch of whole items of the old text holds those items, so it is compared in one step.
 * Gives the offsets of the new text's comments.
 */
export function verify(document: Document, removal: Removal, text: string): number[] {
  const expected = document.comments.filter((comment) => !removal.comments.has(comment.start));
  const offsets: number[] = [];
  const found: Range[] = [];
  let at = 0;
  let touched = -1;

  const trivia = (): void => {
    at = skipTrivia(text, at, found, document.json5);
    if (found.length === 0) return;
    for (const { start, end } of found.splice(0)) {
      const comment = expected[offsets.push(start) - 1];
      if (!comment || text.slice(start, end) !== document.text.slice(comment.start, comment.end)) refuse();
    }
  };

  const stretch = (start: number, end: number): void => {
    if (text.slice(at, at + end - start) !== document.text.slice(start, end)) refuse();
    for (let next = expected[offsets.length]; next && next.start < end; next = expected[offsets.length]) {
      if (next.start < start) refuse();
      offsets.push(at + next.start - start);
    }
    at += end - start;
  };

  /** Whether the node goes or loses something inside it. Nodes are asked about in order. */
  const isTouched = (node: Node): boolean => {
    while (touched < node || removal.nodes[touched] === 0) touched++;
    return touched < document.after(node);
  };

  /** Reads from the container's key to its closing bracket. */
  const container = (node: Node): void => {
    stretch(document.start(node), document.valueStart(node) + 1);
    trivia();
    let needsComma = false;
    for (let child = node + 1; child < document.after(node); child = document.after(child)) {
      if (removal.nodes[child] === 1) continue;
      if (needsComma) refuse();
      if (isTouched(child)) container(child);
      else {
        const start = document.start(child);
        while (document.after(child) < document.after(node) && !isTouched(document.after(child))) {
          child = document.after(child);
        }
        stretch(start, document.end(child));
      }
      trivia();
      needsComma = text[at] !== ",";
      if (!needsComma) at++;
      trivia();
    }
    if (text[at++] !== document.text[document.end(node) - 1]) refuse();
  };

  stretch(0, document.start(ROOT));
  container(ROOT);
  stretch(document.end(ROOT), document.text.length);
  if (at !== text.length || offsets.length !== expected.length) refuse();
  return offsets;
}

function refuse(): never {
  throw new CodemodError("The cleaned text did not hold the expected value, so it was discarded", {
    hint: "This is a fault in codemod-kit. Please report it with the file.",
  });
}
