import type { Range } from "../../../src/engine/transform/define.js";
import { type Document, NONE, type Node, ROOT } from "./document.js";
import { type Gap, isBlank, type Line, readGap } from "./gap.js";

/** A comment inside the root value. */
export interface Comment extends Range {
  /** The innermost object or array around it. */
  container: Node;
  /** The field or item that it is about, or `NONE`. */
  owner: Node;
}

/** A field owns the comments inside it, beside it on its line, and on the lines straight above it. */
export function attachComments(document: Document): Comment[] {
  const attached: Comment[] = [];
  const skipped = document.comments.findIndex((comment) => comment.start > document.start(ROOT));
  const pendingBefore = (offset: number): boolean =>
    (document.comments[skipped + attached.length]?.start ?? offset) < offset;

  const attach = (container: Node, start: number, end: number, left: Node, right: Node): void => {
    if (!pendingBefore(end)) return;
    const gap = readGap(document, start, end);
    const lastBlank = gap.slice(0, -1).findLastIndex(isBlank);
    for (const [index, line] of gap.entries()) {
      for (const comment of line.comments) {
        const owner =
          index === 0 ? ownerOnFirstLine(gap, line, comment, left, right) : index > lastBlank ? right : NONE;
        attached.push({ start: comment.start, end: comment.end, container, owner });
      }
    }
  };

  const walk = (container: Node): void => {
    let left = NONE;
    let start = document.valueStart(container) + 1;
    for (const child of document.children(container)) {
      attach(container, start, document.start(child), left, child);
      while (pendingBefore(document.valueStart(child))) {
        attached.push({ ...(document.comments[skipped + attached.length] as Range), container, owner: child });
      }
      if (pendingBefore(document.end(child))) walk(child);
      left = child;
      start = document.end(child);
    }
    attach(container, start, document.end(container) - 1, left, NONE);
  };

  if (skipped >= 0 && pendingBefore(document.end(ROOT))) walk(ROOT);
  return attached;
}

/** Between two fields on one line, the comma says whose a comment is. */
function ownerOnFirstLine(gap: Gap, line: Line, comment: Range, left: Node, right: Node): Node {
  return gap.length === 1 && right !== NONE && comment.start > line.comma ? right : left;
}
