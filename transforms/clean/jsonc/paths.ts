import { type Document, type Node, ROOT } from "./document.js";

/** The keys and array positions from the root to a value. */
export type JsonPath = (string | number)[];

/** Gives the path of a node. For nodes in the order of the text, each array is counted through only once. */
export function pathFinder(document: Document): (node: Node) => JsonPath {
  const cursors = new Map<Node, { item: Node; position: number }>();
  const positionOf = (item: Node): number => {
    const array = document.parent(item);
    let cursor = cursors.get(array);
    if (!cursor || cursor.item > item) cursor = { item: array + 1, position: 0 };
    for (; cursor.item < item; cursor.position++) cursor.item = document.after(cursor.item);
    cursors.set(array, cursor);
    return cursor.position;
  };
  return (node) => {
    const path: JsonPath = [];
    for (let at = node; at !== ROOT; at = document.parent(at)) {
      path.push(document.hasKey(at) ? document.key(at) : positionOf(at));
    }
    return path.reverse();
  };
}
