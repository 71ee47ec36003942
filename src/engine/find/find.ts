import { lstatSync, type Stats, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { realPath } from "../files/paths.js";
import { codeOf } from "../files/system-errors.js";
import type { Origin } from "../job.js";
import { exclusion, type Glob, isGlob, parseGlob, withSlashes } from "./glob.js";
import { walk } from "./walk.js";

/** What to look for, beside the patterns. */
export interface FindOptions {
  /** What relative patterns start from. Default: the working folder. */
  cwd?: string;
  /** Default: every file. */
  selects?(path: string, origin: Origin): boolean;
  exclude?: readonly string[];
  /** `false` also finds what git ignores. */
  gitignore?: boolean;
}

/** What a search found. Paths are absolute. */
export interface Found {
  /** Sorted, and each file once however many patterns or links lead to it. */
  files: string[];
  /** Files that were named by their path, and that `selects` turned down. */
  declined: string[];
  /** Patterns that led to no file. */
  unmatched: string[];
  /** Folders that could not be listed. */
  unreadable: Map<string, unknown>;
}

/** `inFolder` is set once the pattern has matched a folder above, which takes in all that is under it. */
type Level = { depth: number; inFolder: boolean };

/**
 * Finds the files that paths, folders and globs name; a pattern that starts with `!` leaves files out. Folders and
 * globs skip node_modules, .git, .codemod-kit and what git ignores, but only below the folder that they start in.
 */
export function findFiles(patterns: readonly string[], options: FindOptions = {}): Found {
  const { cwd = process.cwd(), selects = (): boolean => true, exclude = [], gitignore = true } = options;
  const negations = patterns.filter((pattern) => pattern.startsWith("!") && !literalPath(pattern, cwd));
  const isExcluded = exclusion([...exclude, ...negations.map((pattern) => pattern.slice(1))], cwd);
  const byRealPath = new Map<string, string>();
  const declined = new Set<string>();
  const unreadable = new Map<string, unknown>();

  const add = (path: string, real: string): void => {
    if (!isExcluded(path) && (path === real || !byRealPath.has(real))) byRealPath.set(real, path);
  };

  const search = (base: string, glob?: Glob): boolean => {
    const realBase = realPath(base);
    let matched = false;
    walk<Level>(
      base,
      { depth: 1, inFolder: !glob },
      {
        gitignore,
        enter(path: string, outer: Level): Level | undefined {
          const inFolder = outer.inFolder || glob?.takesFolder(path) === true;
          return inFolder || outer.depth < (glob?.depth ?? 0) ? { depth: outer.depth + 1, inFolder } : undefined;
        },
        wants: (path: string, { inFolder }: Level): boolean =>
          inFolder ? selects(path, "folder") : glob?.matches(path) === true && selects(path, "glob"),
        file(path: string, _: Level, isLink: boolean): void {
          if (isLink && !leadsToFile(path)) return;
          matched = true;
          add(path, isLink ? realPath(path) : realBase === base ? path : join(realBase, path.slice(base.length)));
        },
        unreadable(path: string, error: unknown): void {
          matched = true;
          if (!isExcluded(path)) unreadable.set(path, error);
        },
      },
    );
    return matched;
  };

  const follow = (pattern: string): boolean => {
    const path = literalPath(pattern, cwd);
    if (path === undefined) {
      const glob = isGlob(pattern) ? parseGlob(pattern, cwd) : undefined;
      return glob !== undefined && statOf(glob.base)?.isDirectory() === true && search(glob.base, glob);
    }
    if (statOf(path)?.isDirectory()) return search(path);
    if (selects(path, "path")) add(path, realPath(path));
    else if (!isExcluded(path)) declined.add(path);
    return true;
  };

  const unmatched = [...new Set(patterns)].filter((pattern) => !negations.includes(pattern) && !follow(pattern));
  return { files: [...byRealPath.values()].sort(), declined: [...declined].sort(), unmatched, unreadable };
}

/** The path that a pattern spells, if something is there. What is wrong with it shows when it is read. */
function literalPath(pattern: string, cwd: string): string | undefined {
  if (pattern === "") return undefined;
  return [resolve(cwd, pattern), resolve(cwd, withSlashes(pattern))].find((path) => {
    try {
      return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
    } catch (error) {
      return !isGlob(pattern) && (codeOf(error) === "EACCES" || codeOf(error) === "ELOOP");
    }
  });
}

/** A dangling link, such as an editor's lock, is no file. A loop counts as one, so that it is reported. */
function leadsToFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch (error) {
    return codeOf(error) === "ELOOP";
  }
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
