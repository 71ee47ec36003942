import type { Node, ts } from "ts-morph";
import type { Capture, Match } from "../define.js";
import type { CapturedNodes } from "./match.js";
import { captures } from "./part.js";
import type { FoundMatch } from "./search.js";

/** Gives the ts-morph node that stands where a node of the searched tree does. */
export type Wrap = (node: ts.Node) => Node;

/** The search result behind a match that a transform was given. */
export const foundBy = (match: unknown): FoundMatch | undefined => PublicMatch.foundBy(match);

/** What a transform sees of the results of one search. */
export function publicMatches(all: FoundMatch[], text: string, wrap: Wrap): Match[] {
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
  return all.map((found) => new PublicMatch(found, text, nodeOf));
}

class Span implements Capture {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly count: number;
  readonly #nodes: readonly ts.Node[];
  readonly #wrap: Wrap;

  constructor(
    { start, end }: Pick<CapturedNodes, "start" | "end">,
    nodes: readonly ts.Node[],
    text: string,
    wrap: Wrap,
  ) {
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

class PublicMatch extends Span implements Match {
  readonly captures: Record<string, Capture> = {};
  // In a WeakMap, it would keep each syntax tree alive until a full garbage collection.
  readonly #found: FoundMatch;

  constructor(found: FoundMatch, text: string, wrap: Wrap) {
    super(found, [found.node], text, wrap);
    this.#found = found;
    for (const one of found.captured) {
      const { name } = one.hole;
      if (captures(one.hole) && one.start < (this.captures[name]?.start ?? Infinity))
        this.captures[name] = new Span(one, one.nodes, text, wrap);
    }
  }

  static foundBy(match: unknown): FoundMatch | undefined {
    return match instanceof PublicMatch ? match.#found : undefined;
  }
}
