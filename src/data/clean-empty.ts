import { addEntry, containerKind, openContainer } from "./containers.js";
import { chosenKinds, type EmptyKind } from "./empty-kinds.js";
import { PathMatcher } from "./path-pattern.js";
import { remap } from "./remap.js";

/** What counts as empty, and what stays although it is. */
export interface CleanEmptyOptions {
  /** Default: `["null", "array", "object"]`. */
  empty?: readonly EmptyKind[];
  /** Paths to leave alone with all that is under them, such as `files`, `tasks.*` or `**.args`. */
  keep?: readonly string[];
  /** Leaves the items of arrays in place. */
  keepElements?: boolean;
}

/**
 * Copies data without its empty values, bottom up, so that a container that becomes empty goes too. The root stays.
 * `undefined` counts as `null`, a Set as an array and a Map as an object.
 */
export function cleanEmpty<Result = unknown>(value: unknown, options: CleanEmptyOptions = {}): Result {
  const kinds = chosenKinds(options.empty);
  const kept = keptKeys(value, PathMatcher.of(options.keep ?? [], "loose"));
  // Only a finished copy is known to be empty: one that a cycle points back to is still unfilled.
  const emptied = new Set<unknown>();
  const isEmpty = (item: unknown): boolean =>
    item === null || item === undefined ? kinds.has("null") : item === "" ? kinds.has("string") : emptied.has(item);

  return remap(value, {
    exit(_path, _key, original, copy, items): object {
      const sort = containerKind(original);
      const isList = sort === "array" || sort === "set";
      const keys = kept.get(original);
      const left =
        isList && options.keepElements ? items : items.filter(([key, item]) => !isEmpty(item) || keys?.has(key));
      for (const [key, item] of left) addEntry(copy, key, item);
      if (left.length === 0 && kinds.has(isList ? "array" : "object")) emptied.add(copy);
      return copy;
    },
  });
}

/** The keys to keep in each container. A shared container is copied once, so it keeps what any path to it asks for. */
function keptKeys(root: unknown, start: PathMatcher): Map<unknown, Set<unknown>> {
  const kept = new Map<unknown, Set<unknown>>();
  const seen = new Map<PathMatcher, Set<unknown>>();
  const pending: [unknown, PathMatcher][] = start.live ? [[root, start]] : [];
  for (const [container, matcher] of pending) {
    if (!addTo(seen, matcher, container)) continue;
    for (const [key, item] of openContainer(container)?.[1] ?? []) {
      const next = matcher.step(key);
      if (next.matches.length > 0) addTo(kept, container, key);
      if (next.live && containerKind(item)) pending.push([item, next]);
    }
  }
  return kept;
}

/** Gives `false` if the item was there already. */
function addTo<Key>(sets: Map<Key, Set<unknown>>, key: Key, item: unknown): boolean {
  const set = sets.get(key) ?? new Set();
  if (set.has(item)) return false;
  sets.set(key, set.add(item));
  return true;
}
