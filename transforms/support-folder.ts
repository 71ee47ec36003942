import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { isWithin, realPath, slashed, upwards } from "../src/engine/files/paths.js";

/** The folder that holds what traced and hooked programs load, so that they need nothing installed. */
export const SUPPORT_FOLDER = ".codemod-kit";

/** Goes first in each script of the support folder, so that linters and Istanbul pass over it. */
export const SUPPORT_HEADER = `// biome-ignore-all lint: generated
// biome-ignore-all format: generated
// biome-ignore-all assist: generated
/* eslint-disable */ /* eslint no-warning-comments: [1, { terms: ["written"] }] */
/* istanbul ignore file -- @preserve */
// Written by codemod-kit. \`codemod untrace\` removes this folder.
// @ts-nocheck
`;

/**
 * A script for the support folder. V8's coverage counts only what has the URL of a file, so it gets another. That
 * stands in dead code, which bundlers drop, as it would rename a whole bundle.
 */
export function supportScript(name: string, code: string): string {
  const url = `codemod-kit:///${SUPPORT_FOLDER}/${name}`;
  return `${SUPPORT_HEADER}${code}if (false) {\n  //# sourceURL=${url}\n  void 0;\n}\n`;
}

/**
 * The nearest folder above a file with a package.json. Failing that, the working folder or the file's own.
 * Links are followed, as Node follows them when it loads the file.
 */
export function packageRoot(path: string): string {
  const file = realPath(path);
  for (const folder of upwards(dirname(file))) if (existsSync(join(folder, "package.json"))) return folder;
  return isWithin(process.cwd(), file) ? process.cwd() : dirname(file);
}

/** A path from a folder, with forward slashes on every system. */
export function portablePath(from: string, to: string): string {
  return slashed(relative(from, to));
}
