import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { CodemodError } from "../../engine/errors.js";
import { realPath, slashed, upwards } from "../../engine/files/paths.js";
import { isGlob } from "../../engine/find/glob.js";
import { namesPackages } from "../in-memory/own-files.js";
import { projectTop } from "../project-top.js";

/**
 * The patterns for `--include`, which takes a package by its name too. Packages come beside the project's own files,
 * and paths in the project narrow those. Links are followed, as Node follows them.
 */
export function includedPatterns(root: string, given: readonly string[]): string[] {
  const patterns = given.map((pattern) => {
    if (pattern.startsWith("!") || (isGlob(pattern) && !existsSync(resolve(root, pattern)))) {
      return { pattern, narrows: !pattern.startsWith("!") && !namesPackages(pattern) };
    }
    const own = resolve(root, pattern);
    const path = [own, ...[...upwards(root)].map((folder) => join(folder, "node_modules", pattern))].find(existsSync);
    if (!path) throw new CodemodError(`--include ${pattern}: there is no such file, folder or installed package`);
    return { pattern: slashed(realPath(path)), narrows: !namesPackages(path) };
  });
  const isAdded = ({ pattern, narrows }: (typeof patterns)[number]): boolean => !narrows && !pattern.startsWith("!");
  const keepsOwnFiles = patterns.some(isAdded) && !patterns.some(({ narrows }) => narrows);
  return [...(keepsOwnFiles ? [slashed(projectTop(root))] : []), ...patterns.map(({ pattern }) => pattern)];
}
