import { dirname, join } from "node:path";
import { realPath } from "../../../src/engine/files/paths.js";
import { type JsonObject, readObject } from "../../../src/engine/files/read-json.js";
import { packageName, resolveBase } from "../../../src/engine/files/tsconfig-base.js";
import { memoized } from "../../../src/engine/memoized.js";
import { findConfigs, projectFinder } from "./neighbours.js";

/** One config of a chain. */
export interface Config {
  /** The file, or the `extends` entry if no file was found for it. */
  name: string;
  /** `undefined` if it could not be read, so that it may hold anything. */
  json: JsonObject | undefined;
}

/** A project that a config takes part in: the configs that are applied before it, and those that come after. */
export interface Use {
  before: Config[];
  after: Config[];
}

interface Index {
  uses: Map<string, Use[]>;
  /** The packages that a config extends but that are not installed. They may be in this very repository. */
  missingPackages: Set<string>;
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
        chain.push({ name: file ?? String(entry), json: base });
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
    for (let folder = dirname(real); index.missingPackages.size > 0; folder = dirname(folder)) {
      const name = this.read(join(folder, "package.json"))?.name;
      if (typeof name === "string" && index.missingPackages.has(name)) return undefined;
      if (name !== undefined || folder === root) break;
    }
    return index.uses.get(real) ?? [];
  }

  private buildIndex(root: string): Index | undefined {
    const paths = findConfigs(root);
    if (!paths) return undefined;
    const index: Index = { uses: new Map(), missingPackages: new Set() };
    const real = memoized(realPath);
    for (const path of paths) {
      const json = this.read(path);
      const bases = json ? this.basesOf(json, path) : [];
      for (const [position, base] of bases.entries()) {
        const missing = base.json ? undefined : packageName(base.name);
        if (missing) index.missingPackages.add(missing);
        const uses = index.uses.get(real(base.name)) ?? [];
        uses.push({ before: bases.slice(0, position), after: [...bases.slice(position + 1), { name: path, json }] });
        index.uses.set(real(base.name), uses);
      }
    }
    return index;
  }
}
