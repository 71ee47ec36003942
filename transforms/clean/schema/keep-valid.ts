import { type Document, type Node, ROOT } from "../jsonc/document.js";
import { LiveValue } from "../jsonc/live-value.js";
import { type KeepReason, type RemovalPlan, removedNodes } from "../plan.js";
import type { Validator } from "./compile.js";

const NEEDED: KeepReason = { by: "schema", reason: "the schema needs it" };
const UNTRIED: KeepReason = { by: "schema", reason: "the schema may need it" };

/** How many values the search may validate in all. What is still untried after that is kept. */
const BUDGET = 20_000_000;
const FEWEST_TRIALS = 100;

/**
 * Takes out of a plan the removals that would make the document invalid.
 * If the document is invalid with or without them, it leaves the plan alone and gives the fault.
 */
export function keepValid(document: Document, plan: RemovalPlan, validate: Validator): string | undefined {
  const value = new LiveValue(document);
  let trialsLeft = Math.max(FEWEST_TRIALS, BUDGET / document.size);
  const tryRemoving = (nodes: Node[]): boolean => {
    if (trialsLeft-- <= 0) return false;
    value.setAbsent(nodes, true);
    if (validate(value.root) === undefined) return true;
    value.setAbsent(nodes, false);
    return false;
  };

  let level = removedNodes(plan).filter((node) => plan.removed[document.parent(node)] === 0);
  if (tryRemoving(level)) return undefined;
  const fault = validate(value.root);
  if (fault !== undefined) return fault;

  // Outer values come first, because an optional object can go whole although its own fields are required.
  let needed: Node[] = [];
  while (level.length > 0) {
    const refused = groupByKey(document, level).flatMap((group) => (tryRemoving(group) ? [] : group));
    needed = needed.concat(refused);
    level = refused.flatMap((node) => document.children(node));
  }
  // One removal can allow another, as when a key is required only while some other key is there.
  const isPresent = (node: Node): boolean => node === ROOT || (!value.absent[node] && isPresent(document.parent(node)));
  for (let count = Number.POSITIVE_INFINITY; needed.length < count; ) {
    count = needed.length;
    needed = groupByKey(document, needed)
      .flatMap((group) => removeByHalves(group, tryRemoving))
      .filter(isPresent);
  }

  for (const node of needed) plan.removed[node] = 0;
  plan.removedCount -= needed.length;
  for (const node of needed)
    if (isBare(document, plan, node)) plan.kept.push({ node, why: trialsLeft < 0 ? UNTRIED : NEEDED });
  plan.kept = plan.kept.filter(({ node }) => isBare(document, plan, node)).sort((a, b) => a.node - b.node);
  return undefined;
}

/** The nodes of one key tend to share a fate, so a few trials settle a long list of like records. */
function groupByKey(document: Document, nodes: Node[]): Node[][] {
  const groups = new Map<string | false, Node[]>();
  for (const node of nodes) {
    const key = document.hasKey(node) && document.key(node);
    const group = groups.get(key) ?? [];
    group.push(node);
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** Gives the nodes that must stay. The later half goes first, so that the items which stay keep their place. */
function removeByHalves(nodes: Node[], tryRemoving: (nodes: Node[]) => boolean): Node[] {
  if (tryRemoving(nodes)) return [];
  if (nodes.length === 1) return nodes;
  const later = removeByHalves(nodes.slice(nodes.length >> 1), tryRemoving);
  return removeByHalves(nodes.slice(0, nodes.length >> 1), tryRemoving).concat(later);
}

function isBare(document: Document, plan: RemovalPlan, node: Node): boolean {
  return document.children(node).every((child) => plan.removed[child] === 1);
}
