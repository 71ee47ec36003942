import type { LoadFnOutput } from "node:module";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { distFile } from "../dist-file.js";
import { CodemodError, isCodemodError } from "../errors.js";
import { shownPath, upwards } from "../files/paths.js";
import { readSource } from "../files/read.js";
import { isFile } from "../files/read-json.js";
import { positionAt } from "../position.js";
import { parseSource } from "./parse.js";
import { typescript } from "./typescript.js";

/** Where an import in a user's transform leads, when that is not where Node would look. */
export function redirect(specifier: string, parentURL: string | undefined): string | undefined {
  if (!parentURL?.startsWith("file:")) return undefined;
  const isPackaged = parentURL.includes("/node_modules/");
  // Node kinds are numbers that differ between versions, so a transform must get the ts-morph that made its nodes.
  const own = ownPackages.get(specifier);
  if (own) return isPackaged && isInstalledFor(specifier, parentURL) ? undefined : own;
  if (!/^\.\.?(?:\/|$)/.test(specifier) || (isPackaged && !/\.[cm]?tsx?$/.test(parentURL))) return undefined;
  if (isFile(new URL(specifier, parentURL))) return undefined;
  const endings = [".ts", ".tsx", ".js", "/index.ts", "/index.js"];
  const guesses = [specifier.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"), ...endings.map((ending) => specifier + ending)];
  return guesses.map((guess) => new URL(guess, parentURL)).find(isFile)?.href;
}

/** A package that brings its own copy keeps it. */
function isInstalledFor(name: string, parentURL: string): boolean {
  return [...upwards(dirname(fileURLToPath(parentURL)))].some((folder) =>
    isFile(join(folder, "node_modules", name, "package.json")),
  );
}

// Resolved before any hook is registered, since a hook would be asked about these too.
const ownPackages = new Map([
  ["ts-morph", pathToFileURL(createRequire(import.meta.url).resolve("ts-morph")).href],
  ["codemod-kit", new URL("index.js", pathToFileURL(distFile("cli.js"))).href],
]);

/**
 * Loads a user's TypeScript, and JavaScript whose package does not say that it is a module. The file's own syntax
 * decides between ESM and CommonJS, unless `require` asks for it. Gives `undefined` for what Node loads well by itself.
 */
export function compile(
  url: string,
  format: string | null | undefined,
  { commonJs = false } = {},
): LoadFnOutput | undefined {
  if (!url.startsWith("file:") || !isFile(new URL(url))) return undefined;
  const path = fileURLToPath(url);
  if (path.endsWith(".js") && format !== "module" && !url.includes("/node_modules/")) {
    const { text } = readSource(path);
    const isModule = /\b(?:import|export)\b/.test(text) && hasModuleSyntax(path, text);
    return isModule ? { format: "module", source: text, shortCircuit: true } : undefined;
  }
  if (!/\.(?:[cm]?ts|tsx)$/.test(path)) return undefined;
  const { text } = readSource(path);
  const isModule = hasModuleSyntax(path, text);
  const { transpileModule, ModuleKind, ScriptTarget, JsxEmit } = typescript();
  const isCommonJs = commonJs || path.endsWith(".cts") || (!isModule && /\b(?:require|exports)\b/.test(text));
  const compilerOptions = {
    module: isCommonJs ? ModuleKind.CommonJS : ModuleKind.ESNext,
    target: ScriptTarget.ES2022,
    jsx: JsxEmit.ReactJSX,
    inlineSourceMap: true,
    esModuleInterop: true,
  };
  const source = transpileModule(text, { fileName: path, compilerOptions }).outputText;
  return { format: isCommonJs ? "commonjs" : "module", source, shortCircuit: true };
}

/** Whether a file imports or exports. A syntax error is thrown with its place in the message, which crosses threads. */
export function hasModuleSyntax(path: string, text: string): boolean {
  try {
    return typescript().isExternalModule(parseSource(path, text, { parents: false }));
  } catch (error) {
    if (!isCodemodError(error)) throw error;
    const { line, column } = positionAt(text, error.offset ?? 0);
    throw new CodemodError(`${shownPath(path)}:${line}:${column}: ${error.message}`);
  }
}
