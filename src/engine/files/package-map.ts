// The `exports` and `imports` of a package.json, as TypeScript reads them when it looks for a config.
import { isObject } from "./read-json.js";

/** A file; `undefined` to look further; or `null` where the search ends, or TypeScript's versions differ. */
export type Lookup = string | undefined | null;

const CONDITIONS = new Set(["require", "types", "node", "default"]);

/** The first answer that is not "look further". */
export function firstOf<Item>(items: Iterable<Item>, look: (item: Item) => Lookup): Lookup {
  for (const item of items) {
    const found = look(item);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Tries with `load` each target that `exports` offers for a subpath such as `.` or `./strict`. */
export function followExports(exports: unknown, subpath: string, load: (target: string) => Lookup): Lookup {
  const keys = isObject(exports) ? Object.keys(exports) : [];
  const subpaths = keys.filter((key) => key.startsWith("."));
  const inPackage = (target: string): Lookup => (target.startsWith("./") ? load(target) : undefined);
  if (subpath !== ".") return subpaths.length === keys.length ? followMap(exports, subpath, inPackage) : undefined;
  const main = subpaths.length > 0 ? (exports as Record<string, unknown>)["."] : exports;
  return main ? followTarget(main, "", false, inPackage) : undefined;
}

/** Tries with `load` each target of the one key that fits a name best. */
export function followMap(map: unknown, name: string, load: (target: string) => Lookup): Lookup {
  if (!isObject(map)) return undefined;
  if (!/\/$|\*/.test(name) && Object.hasOwn(map, name)) return followTarget(map[name], "", false, load);
  const fixedPart = (key: string): number => key.indexOf("*") + 1 || key.length;
  const keys = Object.keys(map)
    .filter((key) => /^[^*]*(?:\*[^*]*|\/)$/.test(key))
    .sort((a, b) => fixedPart(b) - fixedPart(a) || +b.includes("*") - +a.includes("*") || b.length - a.length);
  for (const key of keys) {
    const [before = "", after] = key.split("*");
    if (!name.startsWith(before) || !name.endsWith(after ?? "")) continue;
    const rest = name.substring(before.length, name.length - (after?.length ?? 0));
    return followTarget(map[key], rest, after !== undefined, load);
  }
  return undefined;
}

function followTarget(target: unknown, rest: string, isPattern: boolean, load: (target: string) => Lookup): Lookup {
  const follow = (inner: unknown): Lookup => followTarget(inner, rest, isPattern, load);
  // TypeScript 6 stops at a null, and earlier versions go on.
  if (target === null) return null;
  if (Array.isArray(target)) return firstOf(target, follow);
  if (isObject(target)) {
    return firstOf(Object.keys(target), (key) =>
      key.startsWith("types@") ? null : CONDITIONS.has(key) ? follow(target[key]) : undefined,
    );
  }
  if (typeof target !== "string" || (!isPattern && rest !== "" && !target.endsWith("/"))) return undefined;
  const leaves = (path: string): boolean => /(?:^|\/)(?:\.\.?|node_modules)(?:\/|$)/.test(path);
  if (target.startsWith("./") && (leaves(target.slice(2)) || leaves(rest))) return undefined;
  return load(isPattern ? target.split("*").join(rest) : target + rest);
}
