import type { Node, ts } from "ts-morph";
import type { Capture, Match } from "../define.js";
import type { Captured } from "./match.js";
import { captures } from "./part.js";
import type { Found } from "./search.js";

/** Gives the ts-morph node that stands where a node of the searched tree does. */
export type Wrap = (node: ts.Node) => Node;

/** The search result behind each match that a transform was given. */
export const foundBy = new WeakMap<object, Found>();

/** What a transform sees of the results of one search. */
export function publicMatches(all: Found[], text: string, wrap: Wrap): Match[] {
  let wrapped: Map<ts.Node, Node> | undefined;
  // All at once, since an edit through one node would move the offsets of the others.
  const nodeOf = (node: ts.Node): Node => {
    wrapped ??= new Map(
      all
        .flatMap((found) => [found.node, ...found.captured.flatMap(({ nodes }) => nodes)])
        .map((one) => [one, wrap(one)]),
    );
    return wrapped.get(node) as Node;
  };
  return all.map((found) => {
    const named = found.captured.filter(({ hole }) => captures(hole)).reverse();
    const match = Object.assign(new Span(found, [found.node], text, nodeOf), {
      captures: Object.fromEntries(named.map((one) => [one.hole.name, new Span(one, one.nodes, text, nodeOf)])),
    });
    foundBy.set(match, found);
    return match;
  });
}

class Span implements Capture {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly count: number;
  readonly #nodes: readonly ts.Node[];
  readonly #wrap: Wrap;

  constructor({ start, end }: Pick<Captured, "start" | "end">, nodes: readonly ts.Node[], text: string, wrap: Wrap) {
    this.start = start;
    this.end = end;
    this.text = text.slice(start, end);
    this.count = nodes.length;
    this.#nodes = nodes;
    this.#wrap = wrap;
  }

  get node(): Node {
    const [only] = this.#nodes;
    if (!only || this.count > 1) throw new TypeError(`This capture holds ${this.count} nodes. Use its "nodes"`);
    return this.#wrap(only);
  }

  get nodes(): Node[] {
    return this.#nodes.map((node) => this.#wrap(node));
  }

  toString(): string {
    return this.text;
  }
}
