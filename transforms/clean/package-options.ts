import { dirname, join } from "node:path";
import { isWithin, realPath, upwards } from "../../src/engine/files/paths.js";
import { isFile } from "../../src/engine/files/read-json.js";
import type { FlagSources, StoredOptions } from "../../src/engine/find/stored-options.js";
import { memoized } from "../../src/engine/memoized.js";
import type { CleanOptions } from "./options.js";

type Values = Record<string, unknown>;

/**
 * Gives the options of the file at a path: the flags, over what the nearest package.json above the file stores.
 * Files with the same options get the same object.
 */
export function optionsFinder({ given, stored, storedAbove }: FlagSources): (path: string) => CleanOptions {
  const ofWorkingFolder = [stored];
  const merged = memoized((packages: StoredOptions[]): CleanOptions => {
    // `--keep` takes the place of what is stored here, but must not strip the other packages of their protection.
    const keeping = packages.filter(({ folder }) => !given.keep || !isWithin(folder, process.cwd()));
    const keep = [given, ...keeping.map(({ values }) => values)].flatMap((values) => values.keep ?? []);
    const inherited = packages.map(({ values }) => protectionsOf(values)).reverse();
    return optionsOf(Object.assign({}, ...inherited, packages[0]?.values, given, { keep }));
  });
  const ofFolder = memoized((folder: string): CleanOptions => {
    const packages = storedAbove(folder);
    if (packages.length > 0 || Object.keys(stored.values).length === 0) return merged(packages);
    const isOfOtherPackage = !isWithin(stored.folder, folder) && [...upwards(folder)].some(isPackage);
    return merged(isOfOtherPackage ? packages : ofWorkingFolder);
  });
  return (path) => ofFolder(dirname(realPath(path)));
}

const isPackage = (folder: string): boolean => isFile(join(folder, "package.json"));

/** What a package passes down to those inside it, beside `keep`: only what makes less go. */
function protectionsOf(values: Values): Values {
  const protects = ([name, value]: [string, unknown]): boolean =>
    name === "schema" || name === "keep-elements" || (name === "comments" && value === "protect");
  return Object.fromEntries(Object.entries(values).filter(protects));
}

/** The cleaner checks the names of the profile and the kinds, as it does for a caller of the library. */
function optionsOf({ "keep-elements": keepElements, empty, ...others }: Values): CleanOptions {
  const kinds = (empty as string[] | undefined)?.flatMap((list) => list.split(",")).map((kind) => kind.trim());
  return { ...others, keepElements, empty: kinds } as CleanOptions;
}
