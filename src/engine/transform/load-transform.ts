import { existsSync, statSync } from "node:fs";
import module from "node:module";
import { pathToFileURL } from "node:url";
import { distFile } from "../dist-file.js";
import { CodemodError } from "../errors.js";
import { shownPath } from "../files/paths.js";
import { readSource } from "../files/read.js";
import { codeOf } from "../files/system-errors.js";
import { hasModuleSyntax } from "./compile-module.js";
import type { Transform } from "./define.js";
import * as hooks from "./loader-hooks.js";
import { isScript } from "./parse.js";

let registered = false;

/** Imports the transform that a TypeScript or JavaScript file exports by default. */
export async function loadTransform(path: string): Promise<Transform> {
  const name = shownPath(path);
  if (!existsSync(path)) throw new CodemodError(`There is no transform at ${name}`);
  if (!isScript(path) || !statSync(path).isFile()) {
    throw new CodemodError(`${name} is not a JavaScript or TypeScript file`, {
      hint: "The transform comes first, then the paths: codemod run ./my-transform.ts src",
    });
  }
  // Importing runs the file, and with the arguments swapped that would be the user's program.
  if (!/\bdefault\b|\bexports\b|\bexport\s*=/.test(readSource(path).text)) throw noTransform(name);
  if (!registered) registerHooks();
  registered = true;
  let exported: unknown;
  try {
    exported = (await import(pathToFileURL(path).href)).default;
  } catch (error) {
    // Node's own error for a module that does not parse names no place.
    if (error instanceof SyntaxError) hasModuleSyntax(path, readSource(path).text);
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

function registerHooks(): void {
  process.setSourceMapsEnabled(true);
  // `register` is all that Node 20 has, and later versions warn about it.
  const inThread = (module as { registerHooks?(hooks: object): unknown }).registerHooks;
  if (inThread) inThread({ resolve: hooks.resolve, load: hooks.load });
  else module.register(pathToFileURL(distFile("loader-hooks.js")));
}
