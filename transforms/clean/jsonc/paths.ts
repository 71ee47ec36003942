import { type Document, type Node, ROOT } from "./document.js";

/** The keys and array positions from the root to a value. */
export type JsonPath = (string | number)[];

/** Gives the path of a node. An array's positions are counted once, when the first of them is needed. */
export function pathFinder(document: Document): (node: Node) => JsonPath {
  let positions: Int32Array | undefined;
  const positionOf = (item: Node): number => {
    positions ??= new Int32Array(document.size);
    if (positions[item] === 0) {
      for (const [index, child] of document.children(document.parent(item)).entries()) positions[child] = index + 1;
    }
    return (positions[item] as number) - 1;
  };
  return (node) => {
    const path: JsonPath = [];
    for (let at = node; at !== ROOT; at = document.parent(at)) {
      path.push(document.hasKey(at) ? document.key(at) : positionOf(at));
    }
    return path.reverse();
  };
}
