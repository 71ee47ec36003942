import type { ts } from "ts-morph";
import type { Draft } from "../draft.js";
import { Planner, type ProbedBody } from "./planner.js";

type Insertion = [offset: number, text: string];

/**
 * Puts the probes of `--lines` into guarded functions, on the lines that are there. They are planned for a whole
 * function, and inserted as the instrumenter walks it, so that they nest with the guard's own edits.
 */
export class LineProbes {
  readonly #draft: Draft;
  readonly #planned = new Map<ts.Node, { before: Insertion[]; after: Insertion[] }>();

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  /** Call this before the function's body is visited. */
  plan(fn: ts.FunctionLikeDeclaration, guarded: ProbedBody): void {
    if (!fn.body) return;
    const planner = new Planner(fn.body, guarded, this.#draft, (node, where, before, after) => {
      const [start, end] =
        where === "around" ? [this.#draft.start(node), node.end] : [(node as ts.Block).statements.pos, node.end - 1];
      const planned = this.#planned.get(node) ?? { before: [], after: [] };
      this.#planned.set(node, planned);
      planned.before.push([start, before]);
      if (after) planned.after.unshift([end, after]);
    });
    planner.plan(fn, fn.body, guarded.leading);
  }

  enter(node: ts.Node): void {
    for (const [offset, text] of this.#planned.get(node)?.before ?? []) this.#draft.insert(offset, text);
  }

  leave(node: ts.Node): void {
    for (const [offset, text] of this.#planned.get(node)?.after ?? []) this.#draft.insert(offset, text);
  }
}
