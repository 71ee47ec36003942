import { dirname } from "node:path";
import { isWithin } from "../../src/engine/files/paths.js";
import { memoized } from "../../src/engine/memoized.js";
import { isComponent } from "../../src/engine/transform/component.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { RUNTIME_KEY } from "../../src/runtime/table.js";
import { readLayouts } from "../hooks/layouts.js";
import { SUPPORT_FOLDER } from "../support-folder.js";
import type { Draft } from "./draft.js";
import { quote } from "./parameters.js";
import { declaredIn } from "./scope.js";

export const RUNTIME_FILE = "trace.cjs";

/** How a file gets the package's copy of the runtime. */
export interface Loader {
  /** Statements that a bundler or CommonJS follows. Each may throw, and may lack types. */
  attempts: string[];
  /** Lines that look for the runtime from wherever the code has come to run. They never throw. */
  search: string[];
  /** An import, where nothing else would do. */
  imported: string | undefined;
}

const outDirsOf = memoized((root: string): string[] => readLayouts(root, () => {}).map(({ outDir }) => outDir));

/**
 * An import would fail without the support folder, or from a build at another depth, so it is the last resort.
 * Vite and webpack follow no `require` in an ES module, but each has a form of `import.meta` that may match nothing.
 * `name` is the file's path from `root`.
 */
export function loaderFor(path: string, root: string, name: string, draft: Draft): Loader {
  const { bundler, isModule, lowersModules } = draft.toolchain;
  const runtime = `${"../".repeat(name.split("/").length - 1) || "./"}${SUPPORT_FOLDER}/${RUNTIME_FILE}`;
  const isBundled = isComponent(path);
  const hasImports = isBundled || (typescript().isExternalModule(draft.file) && !/\.c[jt]s$/.test(path));
  const staysModule = hasImports && !lowersModules && (isModule || /\.m[jt]s$/.test(path));
  // A component's footer is one line, with no room for `@ts-ignore`.
  const meta = isBundled && draft.isTypeScript ? "(import.meta as any)" : "import.meta";

  const attempts = isBundled || declaredIn(draft.file).has("require") ? [] : [`require(${quote(runtime)});`];
  if (bundler === "vite" && staysModule) attempts.push(`${meta}.glob(${quote(runtime)}, { eager: true });`);
  else if (bundler === "webpack" && staysModule && !isBundled) {
    const context = `${meta}.webpackContext(${quote(dirname(runtime))}, { regExp: /trace\\.cjs$/ })`;
    attempts.push(`${context}("./${RUNTIME_FILE}");`);
  }
  const missesRequire = bundler === "vite" || (bundler === "webpack" && (isModule || /\.mjs$/.test(path)));
  const needsImport = isBundled
    ? attempts.length === 0
    : hasImports && missesRequire && !staysModule && outDirsOf(root).length === 0;
  return {
    attempts,
    search: isBundled || requireSuffices(path, root, draft) ? [] : searchLines(root, draft),
    imported: needsImport ? `import ${quote(runtime)};` : undefined,
  };
}

/** Whether the file is sure to run in place as CommonJS, or through a bundler that follows `require`. */
function requireSuffices(path: string, root: string, { file, toolchain }: Draft): boolean {
  const { isModule, deno, movesFiles, alwaysBundles } = toolchain;
  const isWrittenSo = !typescript().isExternalModule(file) && /\brequire\(|\bmodule\.exports\b/.test(file.text);
  const isCommonJs = /\.c[jt]s$/.test(path) || (!isModule && !/\.m[jt]s$/.test(path) && (alwaysBundles || isWrittenSo));
  return isCommonJs && !deno && !movesFiles && outDirsOf(root).length === 0 && !declaredIn(file).has("require");
}

/** Looks upward from the running file, and from the working folder too if the package is built outside itself. */
function searchLines(root: string, draft: Draft): string[] {
  const starts = [String.raw`/(file:|\w:|\/).*(?=:\d+:\d)/.exec(new host.Error().stack)?.[0]`];
  if (!outDirsOf(root).every((outDir) => isWithin(root, outDir))) starts.push('host.process.cwd() + "/"');
  const wouldPrompt = 'host.Deno?.permissions.querySync({ name: "read", path: "." }).state === "prompt"';
  return starts.flatMap((start) => [
    `for (let up = "./"; !host.${RUNTIME_KEY} && up.length < 60; up += "../") try {`,
    ...(draft.toolchain.deno ? [`  if (${wouldPrompt}) break;`] : []),
    `  const here = ${start};`,
    `  host.process.getBuiltinModule("module").createRequire(here)(up + "${SUPPORT_FOLDER}/${RUNTIME_FILE}"); } catch {}`,
  ]);
}
