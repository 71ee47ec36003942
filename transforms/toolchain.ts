import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { upwards } from "../src/engine/files/paths.js";
import { isFile, readObject } from "../src/engine/files/read-json.js";
import { memoized } from "../src/engine/memoized.js";
import { textOf } from "./hooks/text-of.js";

/** The tools that read a package's source, as far as a glance at its files tells. Added code is fitted to them. */
export interface Toolchain {
  /** Whether there is a tsconfig or jsconfig, which may come to check JavaScript through one that it extends. */
  hasCompiler: boolean;
  compilesJavaScript: boolean;
  /** ESLint, or a linter that obeys its comments. */
  eslint: boolean;
  biome: boolean;
  angular: boolean;
  reactCompiler: boolean;
  deno: boolean;
  /** Whether package.json says `"type": "module"`. */
  isModule: boolean;
  /** Whether package.json lets bundlers drop an import that is there for its effect. */
  limitsSideEffects: boolean;
  /** A bundler of this package, or of another in its workspace, that may not follow `require`. */
  bundler: "vite" | "webpack" | undefined;
  /** Whether the package is an app of a framework whose bundler reads all its source, such as Next. */
  alwaysBundles: boolean;
  /** Whether a compiler may write the files to another folder, with no tsconfig to say which. */
  movesFiles: boolean;
  /** Whether a tool turns ES modules into CommonJS or a script, where `import.meta` is a syntax error. */
  lowersModules: boolean;
}

const CONFIG = /^(package\.json|[jt]sconfig([.-].+)?\.json|(vite|next)\.config\.\w+)$/;
const VITE_CONFIG = /^\/(vite|astro|nuxt)\.config\.\w+$/m;
const LOWERS = /\bjest\b(?!-dom)|ts-node|@babel\/register|@swc-node|react-native|"expo"|"module"\s*:\s*"commonjs"/i;

/** The toolchain of the package in a folder. */
export const toolchainOf: (root: string) => Toolchain = memoized((root: string): Toolchain => {
  const folders = packagesAbove(root);
  const signs = folders.map(signsIn).join("\n");
  const workspace = folders.find((folder) => /^\/pnpm-workspace\.yaml$|"workspaces"/m.test(signsIn(folder)));
  const neighbours = workspace && !bundlerIn(signsIn(root)) ? membersOf(workspace).map(signsIn) : [];
  const bundlers = [...folders.map(signsIn), ...neighbours].map(bundlerIn);
  const manifest = readObject(join(root, "package.json"));
  return {
    hasCompiler: /^\/[jt]sconfig.*\.json$/m.test(signs),
    compilesJavaScript: /^\/jsconfig\.json$|^[^/\n]*"(allow|check)Js"\s*:\s*true/m.test(signsIn(root)),
    eslint: /eslint|oxlint|"(xo|standard)"/.test(signs),
    biome: /^\/biome\.jsonc?$|@biomejs\/biome/m.test(signs),
    angular: /@angular\/core|angularCompilerOptions|^\/angular\.json$/m.test(signs),
    reactCompiler: /(?<!eslint-plugin)-react-compiler|reactCompiler(?!"?\s*:\s*false)/.test(signs),
    deno: !manifest || /\bdeno\b/.test(signs),
    isModule: manifest?.type === "module",
    limitsSideEffects: manifest?.sideEffects !== undefined && manifest.sideEffects !== true,
    bundler: bundlers.includes("vite") ? "vite" : bundlers.find(Boolean),
    alwaysBundles: /^\/(next\.config\.\w+|metro\.config\.\w+|angular\.json)$|"next"\s*:/m.test(signsIn(root)),
    movesFiles: /babel|swc|tsc |gulp|grunt/.test(signs),
    lowersModules: [signs, ...neighbours].some((text) => LOWERS.test(text)),
  };
});

function bundlerIn(signs: string): Toolchain["bundler"] {
  if (VITE_CONFIG.test(signs) || (/^\/index\.html$/m.test(signs) && /"vite\b/.test(signs))) return "vite";
  return /webpack|rspack|rsbuild/.test(signs) ? "webpack" : undefined;
}

/** The folder itself, and those above it that are a package or the root of the repository. */
function packagesAbove(root: string): string[] {
  const found: string[] = [];
  for (const folder of upwards(root)) {
    const isTop = existsSync(join(folder, ".git"));
    if (folder === root || isTop || isFile(join(folder, "package.json"))) found.push(folder);
    if (isTop) break;
  }
  return found;
}

/** The packages one or two levels under a workspace's root, where nearly all of them are. */
const membersOf = memoized((root: string): string[] => {
  const below = (folder: string): string[] =>
    namesIn(folder).flatMap((name) => (/^\.|^node_modules$/.test(name) ? [] : join(folder, name)));
  return below(root)
    .flatMap((folder) => (isFile(join(folder, "package.json")) ? folder : below(folder)))
    .filter((folder) => isFile(join(folder, "package.json")));
});

/** The names in a folder, each on a line after a slash, and the text of its configs. */
const signsIn = memoized((folder: string): string => {
  const names = namesIn(folder);
  const configs = names.filter((name) => CONFIG.test(name)).map((name) => textOf(join(folder, name)));
  return [...names.map((name) => `/${name}`), ...configs].join("\n");
});

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
