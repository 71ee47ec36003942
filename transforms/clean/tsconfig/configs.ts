import { dirname, join } from "node:path";
import { realPath, upwards } from "../../../src/engine/files/paths.js";
import { isObject, type JsonObject, readObject } from "../../../src/engine/files/read-json.js";
import { packageName, resolveBase, resolveReference } from "../../../src/engine/files/tsconfig-base.js";
import { memoized } from "../../../src/engine/memoized.js";
import { findConfigs, projectFinder } from "./neighbours.js";

/** One config of a chain. */
export interface Config {
  /** The file, or the `extends` entry if no file was found for it. */
  name: string;
  /** `undefined` if it could not be read, so that it may hold anything. */
  json: JsonObject | undefined;
  /** Where a file that was not found may lie: the names and folders of packages. */
  places?: string[];
}

/** A project that a config takes part in: the configs that are applied before it, and those that come after. */
export interface Use {
  before: Config[];
  after: Config[];
}

interface Index {
  /** The configs that TypeScript may be started on. */
  projects: Set<string>;
  uses: Map<string, Use[]>;
  /** The names and folders of packages in which a base was not found. They may be in this very repository. */
  unfollowed: Set<string>;
}

/** A longer chain is a cycle, or grows without bound through shared bases. */
const LONGEST_CHAIN = 100;

/** The TypeScript configs on disk. Each file and folder is read once, so make one for each run. */
export class Configs {
  private readonly read = memoized(readObject);
  private readonly projectOf = projectFinder();
  private readonly indexOf = memoized((root: string) => this.buildIndex(root));

  /** Everything that a config extends, in the order in which TypeScript applies it. */
  basesOf(json: JsonObject, path: string | undefined): Config[] {
    const chain: Config[] = [];
    let visited = 0;
    const addBases = (config: JsonObject, from: string | undefined): void => {
      for (const entry of [config.extends ?? []].flat()) {
        const isFollowed = from !== undefined && typeof entry === "string" && visited++ < LONGEST_CHAIN;
        const file = isFollowed ? resolveBase(entry, dirname(from), this.read) : undefined;
        const base = file === undefined ? undefined : this.read(file);
        if (base) addBases(base, file);
        const name = file ?? String(entry);
        chain.push({ name, json: base, places: from && !file ? placesOf(name, dirname(from)) : [] });
      }
    };
    addBases(json, path);
    return chain;
  }

  /** How the other configs of its project extend this one, or `undefined` if that cannot be told. */
  usesOf(path: string): Use[] | undefined {
    const real = realPath(path);
    const root = this.projectOf(dirname(real));
    const index = this.indexOf(root);
    if (!index) return undefined;
    for (let folder = dirname(real); index.unfollowed.size > 0; folder = dirname(folder)) {
      const name = this.read(join(folder, "package.json"))?.name;
      if (index.unfollowed.has(folder) || (typeof name === "string" && index.unfollowed.has(name))) return undefined;
      if (folder === root) break;
    }
    return index.uses.get(real) ?? [];
  }

  /** Whether TypeScript may read this file, whatever its name: a config extends or references it. */
  mayBeConfig(path: string): boolean {
    const real = realPath(path);
    return this.usesOf(path)?.length !== 0 || this.indexOf(this.projectOf(dirname(real)))?.projects.has(real) === true;
  }

  private buildIndex(root: string): Index | undefined {
    const found = findConfigs(root);
    if (!found) return undefined;
    const index: Index = { projects: new Set(found), uses: new Map(), unfollowed: new Set() };
    const real = memoized(realPath);
    const add = (path: string, use: Use): void => {
      if (!index.uses.get(real(path))?.push(use)) index.uses.set(real(path), [use]);
    };
    // References add to the set while it is gone through.
    for (const path of index.projects) {
      const json = this.read(path);
      if (!json) continue;
      for (const reference of [json.references].flat()) {
        const written = isObject(reference) ? reference.path : undefined;
        if (typeof written === "string") index.projects.add(resolveReference(written, dirname(path)));
      }
      const bases = this.basesOf(json, path);
      // Through a link, the same text has other bases.
      if (real(path) !== path) add(path, { before: bases, after: [{ name: path, json: {} }] });
      for (const [position, base] of bases.entries()) {
        if (base.name.startsWith("#")) return undefined;
        for (const place of base.places ?? []) index.unfollowed.add(place);
        const after = [...bases.slice(position + 1), { name: path, json }];
        if (base.json) add(base.name, { before: bases.slice(0, position), after });
      }
    }
    return index;
  }
}

/** The name of the package that an entry names, and each folder that it is installed from. */
function placesOf(entry: string, folder: string): string[] {
  const name = packageName(entry);
  if (name === undefined) return [];
  return [name, ...[...upwards(folder)].map((above) => realPath(join(above, "node_modules", name)))];
}
