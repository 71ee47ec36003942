import { dirname, resolve } from "node:path";
import { textOf } from "./text-of.js";

const LOAD = /(?:await\s+)?(?:import|require)\s*\(?\s*["']([^"'\n]+)["']\s*\)?/g;
const NO_CODE = /^#!.*|\/\*[\s\S]*?\*\/|^\s*\/\/.*|["']use strict["']/gm;
/** The launcher may be hooked already. */
const HOOKS = /__hooks\d*\(\s*["']codemod hooks[^)]*\)|^function __hooks\d*\(.*/gms;
const LONGEST_LAUNCHER = 4000;

/**
 * The files that a launcher runs, such as a bin/cli.js that holds only `import "../dist/cli.js"`. Hooks in the launcher
 * would be armed once the program is over. A file with any other code is no launcher, and gives none.
 */
export function launchedBy(path: string): string[] {
  const text = textOf(path).replace(HOOKS, "");
  const code = text.length > LONGEST_LAUNCHER ? "" : text.replace(NO_CODE, "");
  const specifiers = /^[\s;]*$/.test(code.replace(LOAD, "")) ? [...code.matchAll(LOAD)] : [];
  return specifiers.flatMap(([, name = ""]) => (name.startsWith(".") ? [resolve(dirname(path), name)] : []));
}
