import { readdirSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { slashed } from "../files/paths.js";
import { type FindOptions, findFiles } from "./find.js";
import { isGlob } from "./glob.js";

/** Arguments that are exactly what a shell without `globstar` makes of an unquoted glob. */
export interface UnquotedGlob {
  glob: string;
  /** The arguments that the shell put in its place. */
  expansion: string[];
  /** How many files the glob would have added. */
  missed: number;
}

/** sh and bash read `**` as `*`, and so silently pass only the files that lie exactly one folder down. */
export function findUnquotedGlobs(
  patterns: readonly string[],
  found: readonly string[],
  options: FindOptions,
): UnquotedGlob[] {
  const groups = new Map<string, string[]>();
  for (const pattern of patterns) {
    if (!extname(pattern) || dirname(pattern) === "." || /^!|\*/.test(pattern)) continue;
    const key = join(dirname(dirname(pattern)), `*${extname(pattern)}`);
    if (!groups.get(key)?.push(pattern)) groups.set(key, [pattern]);
  }
  const cwd = options.cwd ?? process.cwd();
  const negations = patterns.filter((pattern) => pattern.startsWith("!"));
  const known = new Set(found);
  return [...groups].flatMap(([key, expansion]) => {
    const root = dirname(key);
    // A single `src/a.ts` is far more often typed than left over from a bare `**`.
    if (root === "." && expansion.length === 1) return [];
    const given = new Set(expansion.map((pattern) => resolve(cwd, pattern)));
    const name = namePatterns(expansion).find((candidate) => expandsTo(resolve(cwd, root), candidate, given));
    if (name === undefined) return [];
    const glob = slashed(join(root, "**", name));
    const missed = findFiles([glob, ...negations], options).files.filter((path) => !known.has(path)).length;
    return missed > 0 ? [{ glob, expansion, missed }] : [];
  });
}

/** What the last part of the glob may have been: `*.ts`, `*.test.ts` or, given several files, `package.json`. */
function namePatterns(paths: string[]): string[] {
  const first = basename(paths[0] as string);
  const endings = [...first.matchAll(/\./g)].map(({ index }) => `*${first.slice(index)}`).reverse();
  const shared = endings.filter((ending) => paths.every((path) => path.endsWith(ending.slice(1))));
  const sameName = paths.length > 1 && !isGlob(first) && paths.every((path) => basename(path) === first);
  return sameName ? [first, ...shared] : shared;
}

function expandsTo(root: string, name: string, given: Set<string>): boolean {
  const fits = (entry: string): boolean => (name.startsWith("*") ? entry.endsWith(name.slice(1)) : entry === name);
  let count = 0;
  for (const folder of visibleEntries(root)) {
    for (const entry of visibleEntries(join(root, folder)).filter(fits)) {
      if (!given.has(join(root, folder, entry))) return false;
      count++;
    }
  }
  return count === given.size;
}

function visibleEntries(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !name.startsWith("."));
  } catch {
    return [];
  }
}
