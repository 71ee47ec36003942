import { basename, dirname, join, relative, resolve } from "node:path";
import { isWithin } from "../../src/engine/files/paths.js";
import { isFile } from "../../src/engine/files/read-json.js";
import { isDeclaration, isScript } from "../../src/engine/transform/parse.js";
import { type Fields, fieldsOf, readJsonFile, stringsIn } from "./json-file.js";
import { type BuildLayout, readLayouts } from "./layouts.js";

const SOURCE_ENDINGS: Record<string, string[]> = {
  ".js": [".ts", ".tsx", ".js", ".jsx"],
  ".mjs": [".mts", ".mjs", ".ts"],
  ".cjs": [".cts", ".cjs", ".ts"],
};

/** Flags of node and its launchers whose value is a file, but not the one to run. */
const PRELOAD_FLAG = /^(-r|-c|--require|--import|--(experimental-)?loader|--config|--env-file|--watch-path|--ignore)$/;

/** What a package's manifest and tsconfig files say about where it starts. */
export class PackageEntries {
  /** What could not be read, each to be said once. */
  readonly complaints: string[] = [];
  readonly isModule: boolean;
  readonly #root: string;
  readonly #layouts: BuildLayout[];
  readonly #entries = new Set<string>();
  /** For each layout, the roots through which the manifest's paths did lead to source files. */
  readonly #provenRoots = new Map<BuildLayout, Set<string>>();

  constructor(root: string) {
    const complain = (message: string): void => void this.complaints.push(message);
    const path = join(root, "package.json");
    const manifest = isFile(path) ? readJsonFile(path, complain) : undefined;
    this.#root = root;
    this.isModule = manifest?.type === "module";
    this.#layouts = readLayouts(root, complain);
    for (const target of manifest ? targetsOf(manifest) : []) this.#add(resolve(root, target));
  }

  has(path: string): boolean {
    return this.#entries.has(path);
  }

  /** Whether a compiled copy of a file will lie at another depth, from which its relative paths lead elsewhere. */
  moves(path: string): boolean {
    const wayUp = relative(dirname(path), this.#root);
    return this.#layouts.some((layout) => {
      if (isWithin(layout.outDir, path) || (/\.[cm]?jsx?$/.test(path) && !layout.allowJs)) return false;
      return [...(this.#provenRoots.get(layout) ?? layout.roots)]
        .filter((root) => isWithin(root, path))
        .some((root) => resolve(layout.outDir, relative(root, dirname(path)), wayUp) !== this.#root);
    });
  }

  /** Adds the source of a path that may be built. The built file is an entry only if it has no source. */
  #add(target: string): void {
    const built = this.#layouts.filter(({ outDir }) => isWithin(outDir, target));
    let mapped = false;
    for (const layout of built) {
      for (const root of layout.roots) {
        const source = sourceOf(join(root, relative(layout.outDir, target)));
        if (!source) continue;
        mapped = true;
        this.#entries.add(source);
        this.#provenRoots.set(layout, (this.#provenRoots.get(layout) ?? new Set<string>()).add(root));
        break;
      }
    }
    const source = mapped ? undefined : (this.#bundledFrom(target) ?? sourceOf(target));
    if (source) this.#entries.add(source);
  }

  /** A bundler says nothing in tsconfig, but `dist/cli.js` from `src/cli.ts` is the custom. */
  #bundledFrom(target: string): string | undefined {
    const inside = /^(?:dist|build|out)[\\/](?:(?:esm|cjs)[\\/])?(.+)/.exec(relative(this.#root, target))?.[1];
    return inside === undefined ? undefined : sourceOf(join(this.#root, "src", inside));
  }
}

/** The paths that a manifest runs or exports. */
function targetsOf({ bin, main, exports, scripts }: Fields): string[] {
  const started = scriptTargets(fieldsOf(scripts), "start", []).map((word) =>
    word === "." || word === "./" ? (stringsIn(main)[0] ?? "index.js") : word,
  );
  // Node and npm have defaults for `main` and for the start script.
  const defaults = [main === undefined && exports === undefined && "index.js", !fieldsOf(scripts).start && "server.js"];
  return stringsIn([bin, main, exports, started, defaults]).filter(
    (path) => !/\*|\0/.test(path) && !isDeclaration(path),
  );
}

/** The file that each command of a script runs, through any scripts that it calls. */
function scriptTargets(scripts: Fields, name: string, above: string[]): string[] {
  const script = scripts[name];
  if (typeof script !== "string" || above.includes(name)) return [];
  return script.split(/&&|\|\||[;|&]/).flatMap((command) => {
    const words = (command.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word) => word.replace(/^(["'])(.*)\1$/, "$2"));
    const called = /^\s*(?:npm|pnpm|yarn) (?:run )?(?:-\S+ )*(\S+)/.exec(command)?.[1];
    // What comes before the last command, such as `npm run build`, only prepares the start.
    if (called && called in scripts)
      return script.endsWith(command) ? scriptTargets(scripts, called, [...above, name]) : [];
    const launcher = words.findIndex((word) => /^(node(mon)?|tsx|ts-node(-\w+)?|node-dev|bun)$/.test(basename(word)));
    const rest = words.slice(launcher + 1);
    const operands = rest.filter((word, at) => !word.startsWith("-") && !PRELOAD_FLAG.test(rest[at - 1] ?? ""));
    if (launcher < 0) return operands.slice(0, 1).filter(isScript);
    const file = operands.find(isScript) ?? operands.find((word) => word !== "watch");
    return file === undefined ? [] : [file];
  });
}

/** The source file for a path, which may have a compiled ending, or none, or be a folder. */
function sourceOf(path: string): string | undefined {
  const ending = /\.[cm]?js$/.exec(path)?.[0];
  const stems = ending ? [path.slice(0, -ending.length)] : [path, join(path, "index")];
  const candidates = stems.flatMap((stem) => SOURCE_ENDINGS[ending ?? ".js"]?.map((other) => stem + other) ?? []);
  return (!ending && isScript(path) ? [path] : candidates).find(isFile);
}
