import { closeGap, type Layout } from "./close-gap.js";
import { type Document, type Node, ROOT } from "./document.js";

/** What to take out of a document. */
export interface Removal {
  /** 1 for each node that goes. A node goes only if everything in it does. */
  nodes: Uint8Array;
  /** The starts of the comments that go. */
  comments: ReadonlySet<number>;
}

/** The text without those nodes and comments, and without the commas and lines that only they needed. */
export function removeFromText(document: Document, removal: Removal): string {
  const { text } = document;
  const opening = text.slice(0, 4096);
  const layout: Layout = {
    document,
    dropped: removal.comments,
    eol: /\r\n?|\n/.exec(opening)?.[0] ?? "\n",
    indentStep: /^(?:\t| {2,8})/m.exec(opening)?.[0] ?? "  ",
  };
  const parts: string[] = [];
  let copied = 0;

  const walk = (container: Node): void => {
    const after = document.after(container);
    let start = document.valueStart(container) + 1;
    for (let child = container + 1; child < after; ) {
      if (removal.nodes[child] === 0) {
        if (document.after(child) > child + 1) walk(child);
        start = document.end(child);
        child = document.after(child);
        continue;
      }
      const isFirst = child === container + 1;
      const items: Node[] = [];
      for (; child < after && removal.nodes[child] === 1; child = document.after(child)) items.push(child);
      const isLast = child === after;
      const end = isLast ? document.end(container) - 1 : document.start(child);
      parts.push(text.slice(copied, start), closeGap({ start, end, items, container, isFirst, isLast }, layout));
      copied = end;
    }
  };

  walk(ROOT);
  parts.push(text.slice(copied));
  return parts.join("");
}
