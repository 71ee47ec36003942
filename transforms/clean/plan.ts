import type { EmptyKind } from "../../src/data/empty-kinds.js";
import type { PathMatcher } from "../../src/data/path-pattern.js";
import { memoized } from "../../src/engine/memoized.js";
import type { Comment } from "./jsonc/comments.js";
import { type Document, NONE, type Node, ROOT } from "./jsonc/document.js";
import type { CleanSettings } from "./options.js";
import type { ProfileJudge } from "./profiles/judge.js";

/** Why an empty value stays. */
export interface KeepReason {
  by: "profile" | "schema" | "option" | "comment" | "duplicate";
  reason: string;
}

/** The fate of every empty value of a document. */
export interface RemovalPlan {
  /** 1 for each node that goes. */
  removed: Uint8Array;
  removedCount: number;
  /** In the order of the text. */
  kept: { node: Node; why: KeepReason }[];
}

/** What is known of a document before any value is judged. */
export interface Facts {
  document: Document;
  comments: readonly Comment[];
  duplicates: ReadonlyMap<Node, Node>;
}

const KEEP_COMMENT = /^\/[/*][\s*]*codemod-keep(?![\w-])/;

const DUPLICATE: KeepReason = { by: "duplicate", reason: "a key is used twice" };
const MARKED: KeepReason = { by: "comment", reason: "it has a codemod-keep comment" };
const COMMENTED: KeepReason = { by: "comment", reason: "it has a comment" };
const HOLDS_COMMENTS: KeepReason = { by: "comment", reason: "it holds comments" };
const KEPT_PATH: KeepReason = { by: "option", reason: "its path is to be kept" };
export const KEPT_OVER_REMOVE: KeepReason = {
  by: "option",
  reason: "keep, as a flag or a stored option, wins over remove",
};
const KEPT_ELEMENT: KeepReason = { by: "option", reason: "array items are to be kept" };

/** Decides, bottom up, which values go. Without a judge every empty value is inert. */
export function planRemovals(facts: Facts, settings: CleanSettings, judge: ProfileJudge | undefined): RemovalPlan {
  const { document } = facts;
  const { kinds, keepCount, keepElements } = settings;
  const { shields, pinned } = protections(facts, settings);
  const plan: RemovalPlan = { removed: new Uint8Array(document.size), removedCount: 0, kept: [] };
  const byProfile = memoized((reason: string): KeepReason => ({ by: "profile", reason }));

  const reasonToKeep = (
    node: Node,
    kind: EmptyKind,
    user: PathMatcher,
    rules?: PathMatcher,
  ): KeepReason | undefined => {
    const [pattern] = user.matches;
    if (pattern !== undefined && pattern >= keepCount) return undefined;
    if (pattern !== undefined) return user.matches.some((other) => other >= keepCount) ? KEPT_OVER_REMOVE : KEPT_PATH;
    if (keepElements && !document.hasKey(node)) return KEPT_ELEMENT;
    const reason = rules && judge?.reasonToKeep(node, kind, rules.matches);
    return reason ? byProfile(reason) : undefined;
  };

  /** Gives whether the container is left empty. */
  const walk = (container: Node, shield: KeepReason | undefined, user: PathMatcher, rules?: PathMatcher): boolean => {
    const needsKeys = user.live || rules?.live;
    const after = document.after(container);
    let isEmptied = true;
    for (let node = container + 1, position = 0; node < after; node = document.after(node), position++) {
      const kind = document.emptyKind(node);
      if (kind === undefined) {
        isEmptied = false;
        continue;
      }
      const key = needsKeys && document.hasKey(node) ? document.key(node) : position;
      const userHere = user.step(key);
      const rulesHere = rules?.step(key);
      const shieldHere = shield ?? shields.get(node);
      const isBare = document.after(node) === node + 1 || walk(node, shieldHere, userHere, rulesHere);
      if (isBare && kinds.has(kind)) {
        const why = shieldHere ?? pinned.get(node) ?? reasonToKeep(node, kind, userHere, rulesHere);
        if (why) plan.kept.push({ node, why });
        else {
          plan.removed[node] = 1;
          plan.removedCount++;
        }
      }
      if (plan.removed[node] === 0) isEmptied = false;
    }
    return isEmptied;
  };

  walk(ROOT, undefined, settings.paths, judge?.matcher);
  return plan;
}

/** The nodes that go, or the first of them, in the order of the text. */
export function removedNodes({ removed }: RemovalPlan, limit: number = removed.length): Node[] {
  const nodes: Node[] = [];
  for (let node = 0; node < removed.length && nodes.length < limit; node++) if (removed[node] === 1) nodes.push(node);
  return nodes;
}

/** What the text itself protects: `shields` cover all that is inside a node, and `pinned` only the node. */
function protections(
  facts: Facts,
  settings: CleanSettings,
): { shields: Map<Node, KeepReason>; pinned: Map<Node, KeepReason> } {
  const shields = new Map<Node, KeepReason>();
  const pinned = new Map<Node, KeepReason>();
  for (const { start, end, owner, container } of facts.comments) {
    if (owner === NONE || settings.comments !== "drop") pinned.set(container, HOLDS_COMMENTS);
    if (owner === NONE) continue;
    if (settings.comments === "protect") pinned.set(owner, COMMENTED);
    if (KEEP_COMMENT.test(facts.document.text.slice(start, end))) shields.set(owner, MARKED);
  }
  for (const node of facts.duplicates.keys()) shields.set(node, DUPLICATE);
  return { shields, pinned };
}
