import type { TraceEvent } from "./events.js";
import type { Site } from "./site.js";
import { type LiveEvent, shielded, state } from "./tracer.js";
import { selector } from "./wildcard.js";

/** Chooses what is recorded. The calls below one that is left out attach to the nearest recorded call. */
export interface TraceFilter {
  /** Patterns for `Class`, `Class.member` or a label, as in `Cart.*,!Cart.total`. */
  match?: string;
  /** How many levels of calls to record. `1` is the outermost calls alone. */
  depth?: number;
  /** Sees the event that opens each call, and each field event, with the real values. */
  when?: (event: TraceEvent<unknown>) => boolean;
}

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
  fitsNames = selector((next.match ?? "").split(/[\s,]+/).filter(Boolean));
}

/** Whether a member, called now, passes the name and depth filters. */
export function admits(site: Site): boolean {
  if (site.judgedBy !== filter) {
    site.judgedBy = filter;
    site.passes = fitsNames(site.class, `${site.class}.${site.member}`, ...(site.label ? [site.label] : []));
  }
  return site.passes && (filter.depth === undefined || (state.scope?.depthBelow ?? 0) < filter.depth);
}

/** Whether an event passes the condition. */
export function meetsCondition(event: LiveEvent): boolean {
  return !filter.when || Boolean(shielded(filter.when, { ...event, args: event.args?.slice() }));
}
