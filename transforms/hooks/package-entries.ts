import { join, relative, resolve } from "node:path";
import { isWithin } from "../../src/engine/files/paths.js";
import { isFile } from "../../src/engine/files/read-json.js";
import { isDeclaration, isScript } from "../../src/engine/transform/parse.js";
import { type Fields, fieldsOf, readJsonFile, stringsIn } from "./json-file.js";
import { launchedBy } from "./launchers.js";
import { type BuildLayout, readLayouts } from "./layouts.js";
import { nestEntries } from "./nest.js";
import { startedFiles } from "./scripts.js";

const SOURCE_ENDINGS: Record<string, string[]> = {
  ".js": [".ts", ".tsx", ".js", ".jsx"],
  ".mjs": [".mts", ".mjs", ".ts"],
  ".cjs": [".cts", ".cjs", ".ts"],
};

/** What a package's manifest and tsconfig files say about where its programs start. */
export class PackageEntries {
  /** What could not be read, each to be said once. */
  readonly complaints: string[] = [];
  /** The source files of the package's programs. */
  readonly programs: Set<string>;
  /** The source of `main`, unless the manifest describes a library. It may still be one. */
  readonly mains: Set<string> = new Set();
  /** For each file that a launcher runs, that launcher. */
  readonly launchers: Map<string, string> = new Map();
  readonly root: string;
  readonly #layouts: BuildLayout[];

  /** `named` are files that the user calls programs. They replace those of the manifest. */
  constructor(root: string, named: readonly string[]) {
    const complain = (message: string): void => void this.complaints.push(message);
    const read = (name: string): Fields | undefined =>
      isFile(join(root, name)) ? readJsonFile(join(root, name), complain) : undefined;
    const manifest = named.length > 0 ? undefined : read("package.json");
    this.root = root;
    this.#layouts = readLayouts(root, complain);
    this.programs = new Set(named);
    if (manifest) {
      const { bin, main = "index.js", scripts, exports, types, typings } = manifest;
      const started = startedFiles(fieldsOf(scripts), stringsIn(main)[0] ?? "index.js");
      const nest = nestEntries(manifest, read("nest-cli.json"));
      this.programs = new Set(this.#sourcesOf([bin, started, nest]));
      if (!(exports || types || typings)) this.mains = new Set(this.#sourcesOf(main));
    }
    for (const launcher of this.programs) {
      for (const path of this.#sourcesOf(launchedBy(launcher))) this.launchers.set(path, launcher);
    }
  }

  /** The sources of paths that may be built. A built file stands for itself only if it has no source. */
  #sourcesOf(paths: unknown): string[] {
    return stringsIn(paths)
      .filter((path) => !/\*|\0/.test(path) && !isDeclaration(path))
      .map((path) => resolve(this.root, path))
      .flatMap((target) => {
        const sources = this.#layouts.flatMap((layout) => compiledFrom(target, layout) ?? []);
        return sources.length > 0 ? sources : (this.#bundledFrom(target) ?? sourceOf(target) ?? []);
      });
  }

  /** A bundler says nothing in tsconfig, but `dist/cli.js` from `src/cli.ts` is the custom. */
  #bundledFrom(target: string): string | undefined {
    const inside = /^(?:dist|build|out)[\\/](?:(?:esm|cjs)[\\/])?(.+)/.exec(relative(this.root, target))?.[1];
    return inside === undefined ? undefined : sourceOf(join(this.root, "src", inside));
  }
}

function compiledFrom(target: string, { outDir, roots }: BuildLayout): string | undefined {
  if (!isWithin(outDir, target)) return undefined;
  return roots.map((root) => sourceOf(join(root, relative(outDir, target)))).find(Boolean);
}

/** The source file for a path, which may have a compiled ending, or none, or be a folder. */
function sourceOf(path: string): string | undefined {
  const ending = /\.[cm]?js$/.exec(path)?.[0];
  const stems = ending ? [path.slice(0, -ending.length)] : [path, join(path, "index")];
  const candidates = stems.flatMap((stem) => SOURCE_ENDINGS[ending ?? ".js"]?.map((other) => stem + other) ?? []);
  return (!ending && isScript(path) ? [path] : candidates).find(isFile);
}
