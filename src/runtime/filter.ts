import type { TraceEvent } from "./events.js";
import { shownName } from "./format.js";
import { functionAliases } from "./function-names.js";
import type { Site } from "./site.js";
import { type LiveEvent, shielded, state } from "./tracer.js";
import { selector } from "./wildcard.js";

/** Chooses what is recorded. The calls below one that is left out attach to the nearest recorded call. */
export interface TraceFilter {
  /** Patterns for `Class`, `Class.member`, a function or a label, as in `Cart.*,!Cart.total`. */
  match?: string;
  /** How many levels of calls to record. `1` is the outermost calls alone. */
  depth?: number;
  /** Sees the event that opens each call, and each field event, with the real values. */
  when?: (event: TraceEvent<unknown>) => boolean;
}

/** Commas and spaces part patterns, except inside the quotes of a handler's name, as in `on("order placed")`. */
const PATTERN = /(?:"[^"]*"|[^\s,])+/g;

let filter: TraceFilter = {};
let fitsNames: (...names: string[]) => boolean = selector([]);

/** Lays the given settings over those in force, and returns a function that takes them off again. */
export function setFilter(changes: TraceFilter): () => void {
  const before = filter;
  use({ ...before, ...changes });
  return () => use(before);
}

function use(next: TraceFilter): void {
  filter = next;
  fitsNames = selector((next.match ?? "").match(PATTERN) ?? []);
}

/** Whether a member, called now, passes the name and depth filters. */
export function admits(site: Site): boolean {
  if (site.judgedBy !== filter) {
    site.judgedBy = filter;
    site.passes = fitsNames(...namesOf(site), ...(site.label ? [site.label] : []));
  }
  return site.passes && (filter.depth === undefined || (state.scope?.depthBelow ?? 0) < filter.depth);
}

/** Whether an event passes the condition. */
export function meetsCondition(event: LiveEvent): boolean {
  return !filter.when || Boolean(shielded(filter.when, { ...event, args: event.args?.slice() } as TraceEvent<unknown>));
}

/** The `orders` of `orders.find` counts as a class does. */
function namesOf(site: Site): string[] {
  if (site.class !== "") return [site.class, shownName(site)];
  return [site.member.replace(/\..*/s, ""), ...functionAliases(site.member)];
}
