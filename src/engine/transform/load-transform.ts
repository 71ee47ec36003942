import { existsSync, statSync } from "node:fs";
import module, { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { distFile } from "../dist-file.js";
import { CodemodError } from "../errors.js";
import { shownPath } from "../files/paths.js";
import { readSource } from "../files/read.js";
import { isFile } from "../files/read-json.js";
import { codeOf } from "../files/system-errors.js";
import { hasSoundHooks } from "../node-version.js";
import { hasModuleSyntax } from "./compile-module.js";
import type { Transform } from "./define.js";
import * as hooks from "./loader-hooks.js";
import { isScript } from "./parse.js";
import type { ProjectTransform } from "./project/define.js";
import { hookRequire } from "./require-hooks.js";
import { typescript } from "./typescript.js";

/** Finds a transform by its path or, if no file is there, as an import from the working folder would. */
export function locateTransform(written: string): { path: string; name: string } {
  const path = resolve(written);
  const isBare = !/^(?:\.\.?(?:[\\/]|$)|[\\/]|\w:)/.test(written);
  const packaged = isBare && !isFile(path) ? resolveImport(written) : undefined;
  return packaged ? { path: packaged, name: written } : { path, name: shownPath(path) };
}

function resolveImport(specifier: string): string | undefined {
  registerHooks();
  const require = createRequire(join(process.cwd(), "package.json"));
  const ways = [
    (): string => fileURLToPath(import.meta.resolve(hooks.FROM_WORKING_FOLDER + specifier)),
    // Packages without `exports` are written for `require`, which adds endings.
    ...["", ".ts", ".mjs", ".cjs"].map((ending) => (): string => require.resolve(specifier + ending)),
  ];
  for (const way of ways) {
    try {
      if (isFile(way())) return way();
    } catch (error) {
      if (way !== ways[0] && codeOf(error) === "ERR_PACKAGE_PATH_NOT_EXPORTED") {
        throw new CodemodError(`There is no transform at ${specifier}: its package does not export that path`);
      }
    }
  }
  return undefined;
}

/** Imports the transform that a TypeScript or JavaScript file exports by default. */
export async function loadTransform(path: string, name: string): Promise<Transform | ProjectTransform> {
  if (!existsSync(path)) throw new CodemodError(`There is no transform at ${name}`);
  if (!isScript(path) || !statSync(path).isFile()) {
    throw new CodemodError(`${name} is not a JavaScript or TypeScript file`, {
      hint: "The transform comes first, then the paths: codemod run ./my-transform.ts src",
    });
  }
  // Importing runs the file, and with the arguments swapped that would be the user's program.
  const { text } = readSource(path);
  if (!/\bdefault\b|\bexports\b|\bexport\s*=/.test(text)) throw noTransform(name);
  registerHooks();
  // Left to Node, the compiler would load without its bytecode.
  if (/^import (?!type\b)[^;]*?["']ts-morph["']|require\(["']ts-morph/m.test(text)) typescript();
  let exported: unknown;
  try {
    exported = (await import(pathToFileURL(path).href)).default;
  } catch (error) {
    // Node's own error for a module that does not parse names no place.
    if (error instanceof SyntaxError) hasModuleSyntax(path, text);
    if (!codeOf(error)?.endsWith("MODULE_NOT_FOUND")) throw error;
    throw new CodemodError(`Cannot load ${name}: ${(error as Error).message.split("\n")[0]}`, { cause: error });
  }
  // Compiled to CommonJS, `export default` lies one level down.
  const transform = asTransform(exported) ?? asTransform((exported as { default?: unknown } | undefined)?.default);
  if (!transform) throw noTransform(name);
  if (transform.run.length > 1) {
    throw new CodemodError(`${name} takes several parameters, as a jscodeshift transform does`, { hint: HOW_TO });
  }
  return { ...transform, name: transform.name ?? name, run: transform.run.bind(transform) };
}

const HOW_TO = "Write: export default defineTransform(({ sourceFile, edit }) => { … })";

const noTransform = (name: string): CodemodError =>
  new CodemodError(`${name} has no transform as its default export`, { hint: HOW_TO });

function asTransform(value: unknown): Transform | undefined {
  if (typeof value === "function") return { run: value as Transform["run"] };
  return typeof (value as Transform | undefined)?.run === "function" ? (value as Transform) : undefined;
}

let isRegistered = false;

function registerHooks(): void {
  if (isRegistered) return;
  isRegistered = true;
  process.setSourceMapsEnabled(true);
  hookRequire();
  // `register` is all that Node 20 has, and later versions warn about it.
  if (hasSoundHooks(process.versions.node)) {
    (module as unknown as { registerHooks(hooks: object): unknown }).registerHooks({
      resolve: hooks.resolve,
      load: hooks.load,
    });
  } else module.register(pathToFileURL(distFile("loader-hooks.js")));
}
