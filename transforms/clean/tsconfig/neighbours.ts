import { type Dirent, existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { memoized } from "../../../src/engine/memoized.js";

const CONFIG_NAME = /[tj]sconfig.*\.json$/i;
const MOST_FOLDERS = 100_000;

/**
 * Gives the folder to search for configs that extend a file in the given one: the git repository around it, or else
 * the outermost folder above it that is the working directory or holds a package.json or tsconfig.json.
 */
export function projectFinder(): (folder: string) => string {
  const cwd = process.cwd();
  const outermost: (folder: string) => string | undefined = memoized((folder) => {
    if (basename(folder) === "node_modules") return undefined;
    if (existsSync(join(folder, ".git"))) return folder;
    const parent = dirname(folder);
    if (parent === folder) return undefined;
    const holds = (name: string): boolean => existsSync(join(folder, name));
    return (
      outermost(parent) ?? (folder === cwd || holds("package.json") || holds("tsconfig.json") ? folder : undefined)
    );
  });
  return (folder) => outermost(folder) ?? folder;
}

/** Every TypeScript config under a folder, or `undefined` if it is too large to search. */
export function findConfigs(root: string): string[] | undefined {
  const configs: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    if (folders.length > MOST_FOLDERS) return undefined;
    for (const entry of entriesOf(folder)) {
      if (!entry.isDirectory()) {
        if (CONFIG_NAME.test(entry.name)) configs.push(join(folder, entry.name));
      } else if (entry.name !== "node_modules" && entry.name !== ".git") folders.push(join(folder, entry.name));
    }
  }
  return configs;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
