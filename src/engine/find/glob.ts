import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve, sep } from "node:path";
import type picomatch from "picomatch";
import { isWithin, shownPath, slashed } from "../files/paths.js";

/** A glob, split into the folder that it starts in and a test of absolute paths under that folder. */
export interface Glob {
  base: string;
  /** Whether a folder that matches takes in all that is under it. */
  takesFolder(path: string): boolean;
  /** How many levels under `base` a match can lie. */
  depth: number;
  matches(path: string): boolean;
}

let library: typeof picomatch | undefined;

/** A test of a text with forward slashes against a glob. */
export function matcher(glob: string): (path: string) => boolean {
  library ??= createRequire(import.meta.url)("picomatch") as typeof picomatch;
  return library(glob, { dot: true, posix: true, nonegate: true });
}

/** Whether a pattern has any of the marks of a glob. */
export const isGlob = (pattern: string): boolean => /[*?[{]|[!@+]\(/.test(pattern);

/** Turns Windows separators into slashes. In a pattern that also has slashes, a backslash may escape a bracket. */
export function withSlashes(pattern: string): string {
  return pattern.replace(pattern.includes("/") && sep === "/" ? /\\(?![[\](){}])/g : /\\/g, "/");
}

const withoutLastSlash = (pattern: string): string => withSlashes(pattern).replace(/(?<=.)\/+$/, "");

/** Leading folders that exist are taken literally, so that `app/[id]/*.tsx` means what it looks like. */
export function parseGlob(pattern: string, cwd: string): Glob {
  const parts = withoutLastSlash(pattern).split("/");
  let base = cwd;
  while (parts.length > 1) {
    const part = parts[0] as string;
    const next = resolve(base, `${part}/`);
    if (part === "" && base !== cwd) parts.shift();
    else if (isGlob(part) && !existsSync(next)) break;
    else {
      base = next;
      parts.shift();
    }
  }
  // Parentheses that follow no extglob mark are part of a name, as in `app/*/(shop)/page.tsx`.
  const rest = parts.join("/").replace(/(?<![\\!@+*?])\(([^()|]*)\)/g, "\\($1\\)");
  const test = matcher(rest);
  const prefix = base.endsWith(sep) ? base : base + sep;
  const fits = (path: string): boolean => path.startsWith(prefix) && test(slashed(path.slice(prefix.length)));
  const onlyFolders = /[\\/]$/.test(pattern);
  // `src/**` reaches the files itself, and a folder named `chart.js` is not what `*.js` asks for.
  const onlyFiles = !onlyFolders && /(?:^|\/)\*\*(?:\/\*)?$|\*\.[^/]*$/.test(rest);
  return {
    base,
    takesFolder: (path: string): boolean => !onlyFiles && fits(path),
    depth: rest.includes("**") ? Infinity : parts.length,
    matches: (path: string): boolean => !onlyFolders && fits(path),
  };
}

/**
 * A test of absolute paths against a path or a glob, which also covers what lies under a folder that it matches.
 * A pattern with a slash counts from `cwd`, and one without matches a name at any depth.
 */
export function fileMatcher(written: string, cwd: string): (path: string) => boolean {
  const pattern = withoutLastSlash(written);
  if (!/[\\/]|^\.{0,2}$/.test(written)) {
    const test = isGlob(pattern) ? matcher(pattern) : undefined;
    return (path) =>
      shownPath(path, cwd)
        .split("/")
        .some((name) => name !== ".." && (name === pattern || test?.(name)));
  }
  const literal = resolve(cwd, pattern);
  if (!isGlob(pattern) || existsSync(literal)) return (path) => isWithin(literal, path);
  const globs = [parseGlob(pattern, cwd), parseGlob(`${pattern}/**/*`, cwd)];
  const covers = (path: string): boolean => globs.some((glob) => glob.matches(path)) || isWithin(literal, path);
  if (!pattern.startsWith("**/")) return covers;
  // "At any depth" also holds for files outside the working folder.
  return (path) => covers(resolve(cwd, shownPath(path, cwd).replace(/^(?:\.\.\/)+/, "")));
}

/** Whether any pattern covers a path, by {@link fileMatcher}. As in .gitignore, `dist/` is a name at any depth. */
export function exclusion(patterns: readonly string[], cwd: string): (path: string) => boolean {
  const tests = patterns.filter(Boolean).map((pattern) => fileMatcher(withoutLastSlash(pattern), cwd));
  return (path: string): boolean => tests.some((test) => test(path));
}
