import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readSource } from "../../../src/engine/files/read.js";
import { isFile } from "../../../src/engine/files/read-json.js";
import { readGitText } from "../../../src/engine/find/git/read.js";
import { Repository } from "../../../src/engine/find/git/repository.js";
import { memoized } from "../../../src/engine/memoized.js";

const CONFIG_NAME = /[tj]sconfig.*\.json$/i;
const MOST_FOLDERS = 100_000;
const LARGEST_CONFIG = 100_000;

/**
 * Gives the folder to search for configs that extend a file in the given one: the git repository around it, or else
 * the outermost folder above it that is the working directory or holds a package.json or tsconfig.json.
 */
export function projectFinder(): (folder: string) => string {
  const cwd = process.cwd();
  const outermost: (folder: string) => string | undefined = memoized((folder) => {
    if (basename(folder) === "node_modules") return undefined;
    const parent = dirname(folder);
    if (existsSync(join(folder, ".git"))) return (isSubmodule(folder) && outermost(parent)) || folder;
    if (parent === folder) return undefined;
    const holds = (name: string): boolean => existsSync(join(folder, name));
    return (
      outermost(parent) ?? (folder === cwd || holds("package.json") || holds("tsconfig.json") ? folder : undefined)
    );
  });
  return (folder) => outermost(folder) ?? folder;
}

function isSubmodule(folder: string): boolean {
  const dotGit = join(folder, ".git");
  return isFile(dotGit) && /[\\/]modules[\\/]/.test(readGitText(dotGit));
}

/** Every TypeScript config under a folder, or `undefined` if it is too large to search or some are not checked out. */
export function findConfigs(root: string): string[] | undefined {
  if (existsSync(join(root, ".git")) && new Repository(root).leavesOut(CONFIG_NAME)) return undefined;
  const configs: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    if (folders.length > MOST_FOLDERS) return undefined;
    const names: string[] = [];
    for (const entry of entriesOf(folder)) {
      if (!entry.isDirectory()) names.push(entry.name);
      else if (entry.name !== "node_modules" && entry.name !== ".git") folders.push(join(folder, entry.name));
    }
    // `tsc -p build.json` takes any name. Folders of data are too large to read, but a project's own is not.
    if (!names.some((name) => name === "package.json" || CONFIG_NAME.test(name))) continue;
    for (const name of names) {
      const path = join(folder, name);
      if (CONFIG_NAME.test(name) || (/^(?!package[.-]).*\.jsonc?$/.test(name) && looksLikeConfig(path))) {
        configs.push(path);
      }
    }
  }
  return configs;
}

function looksLikeConfig(path: string): boolean {
  try {
    const text = statSync(path).size > LARGEST_CONFIG ? "" : readSource(path).text;
    return /"extends"\s*:/.test(text) && /"compilerOptions"|"extends"\s*:[^:]*[tj]sconfig/.test(text);
  } catch {
    return false;
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
