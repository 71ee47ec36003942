import { closeGap, type GapLayout, type RemovedRun } from "./close-gap.js";
import { type Document, type Node, ROOT } from "./document.js";
import { TextBuilder } from "./text-builder.js";

/** What to take out of a document. */
export interface Removal {
  /** 1 for each node that goes. A node goes only if everything in it does. */
  nodes: Uint8Array;
  /** The starts of the comments that go. */
  comments: ReadonlySet<number>;
}

const MOST_SHAPES = 1000;

/** The text without those nodes and comments, and without the commas and lines that only they needed. */
export function removeFromText(document: Document, removal: Removal): string {
  const { text } = document;
  const opening = text.slice(0, 4096);
  const layout: GapLayout = {
    document,
    dropped: removal.comments,
    eol: /\r\n?|\n/.exec(opening)?.[0] ?? "\n",
    indentStep: /^(?:\t| {2,8})/m.exec(opening)?.[0] ?? "  ",
  };
  const close = gapCloser(layout);
  const result = new TextBuilder(text);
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
      result.add(text.slice(copied, start));
      result.add(close({ start, end, items, container, isFirst, isLast }));
      copied = end;
    }
  };

  walk(ROOT);
  result.add(text.slice(copied));
  return result.finish();
}

/** A large file has the same few runs many times over. Without comments, their spacing alone decides the result. */
function gapCloser(layout: GapLayout): (run: RemovedRun) => string {
  const { document } = layout;
  const { text } = document;
  const known = Array.from({ length: 4 }, () => new Map<string, string>());
  return (run) => {
    const { start, end, items } = run;
    if (document.comments.length > 0 && text.slice(start, end).includes("/")) return closeGap(run, layout);
    const item = items[0] as Node;
    const shape =
      items.length > 1
        ? text.slice(start, end)
        : `${text.slice(start, document.start(item))}0${text.slice(document.end(item), end)}`;
    const shapes = known[Number(run.isFirst) + 2 * Number(run.isLast)] as Map<string, string>;
    let closed = shapes.get(shape);
    if (closed === undefined) {
      closed = closeGap(run, layout);
      if (shapes.size < MOST_SHAPES) shapes.set(shape, closed);
    }
    return closed;
  };
}
