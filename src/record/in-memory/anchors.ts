// Coverage tools count a statement, a branch or a function only if its first and last tokens map to the source.
// Where added code wraps the author's, as in `__tc.ret(x)` or braces around an arrow's body, those tokens are ours.
import type { ts } from "ts-morph";
import type { Edit } from "../../engine/transform/define.js";
import { parseSource } from "../../engine/transform/parse.js";
import { typescript } from "../../engine/transform/typescript.js";

/** For each offset of the traced code, the offset in the source, or -1 for what was added. */
function sourceOffsets(length: number, sortedEdits: readonly Edit[]): Int32Array {
  const offsets = new Int32Array(length).fill(-1);
  let at = 0;
  let source = 0;
  for (const { start, end, text } of sortedEdits) {
    while (source < start) offsets[at++] = source++;
    at += text.length;
    source = end;
  }
  while (at < length) offsets[at++] = source++;
  return offsets;
}

/** The added tokens that stand for the start or the end of the author's code, each with its offset in the source. */
export function anchorsOf(path: string, code: string, sortedEdits: readonly Edit[]): Map<number, number> {
  const ts = typescript();
  const file = parseSource(path, code, { parents: false });
  const offsets = sourceOffsets(code.length, sortedEdits);
  const anchors = new Map<number, number>();
  const isAdded = (offset: number): boolean => offsets[offset] === -1;

  /** Gives the first and last offsets of the author's code in a node. */
  const visit = (node: ts.Node, parent?: ts.Node): [first?: number, last?: number] => {
    let first: number | undefined;
    let last: number | undefined;
    node.forEachChild((child) => {
      const [childFirst, childLast] = visit(child, node);
      first ??= childFirst;
      last = childLast ?? last;
    });
    const start = node.getStart(file);
    const end = node.end - 1;
    // Compilers drop parentheses, and an empty node has no tokens.
    if (ts.isParenthesizedExpression(node) || end < start) return [first, last];
    if (!isAdded(start)) first = offsets[start];
    if (!isAdded(end)) last = offsets[end];
    // A `try` of ours is no statement of the author's, and nothing on its lines may say that it is.
    const isOurTry = (one?: ts.Node): boolean => !!one && ts.isTryStatement(one) && isAdded(one.getStart(file));
    if (first !== undefined && last !== undefined && !isOurTry(node) && !isOurTry(parent) && node !== file) {
      if (isAdded(start)) anchors.set(start, first);
      if (isAdded(end)) anchors.set(end, last);
    }
    return [first, last];
  };
  visit(file);
  return anchors;
}
