import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, sep } from "node:path";
import type { Ignore } from "ignore";
import { decode } from "../files/encoding.js";
import { slashed, upwards } from "../files/paths.js";

/** The ignore files that apply in one folder, the innermost first. `skip` is the length of their folder's path. */
export type IgnoreRules = readonly { skip: number; matcher: Ignore }[];

let ignore: ((options: { ignorecase: boolean; allowRelativePaths: boolean }) => Ignore) | undefined;

function newMatcher(): Ignore {
  ignore ??= createRequire(import.meta.url)("ignore") as NonNullable<typeof ignore>;
  return ignore({ ignorecase: false, allowRelativePaths: true });
}

/** Whether git would ignore this entry of the folder that the rules belong to. */
export function isIgnored(rules: IgnoreRules, path: string, isFolder: boolean): boolean {
  for (const { skip, matcher } of rules) {
    const { ignored, unignored } = matcher.test(slashed(path.slice(skip)) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The rules inside a folder, given those of its parent. `has` tells whether it holds an entry of some name. */
export function rulesInside(outer: IgnoreRules, folder: string, has: (name: string) => boolean): IgnoreRules {
  let rules = has(".git") ? withFile([], folder, ".git/info/exclude") : readmit(outer, folder);
  if (has(".gitignore")) rules = withFile(rules, folder, ".gitignore");
  return rules;
}

/** The rules that reach a folder from above. Whoever names an ignored folder wants its files, so then there are none. */
export function rulesAbove(folder: string): IgnoreRules {
  const chain: string[] = [];
  for (const above of upwards(folder)) {
    chain.unshift(above);
    if (existsSync(join(above, ".git"))) break;
  }
  let rules: IgnoreRules = [];
  for (const current of chain) {
    if (isIgnored(rules, current, true)) rules = [];
    if (current !== folder) rules = rulesInside(rules, current, (name) => existsSync(join(current, name)));
  }
  return rules;
}

/** An inner file can take back a folder that an outer one ignores. The outer one must then stop ignoring its content. */
function readmit(rules: IgnoreRules, folder: string): IgnoreRules {
  if (rules.length < 2) return rules;
  return rules.map(({ skip, matcher }) => {
    const name = `${slashed(folder.slice(skip))}/`;
    if (!matcher.ignores(name)) return { skip, matcher };
    return {
      skip,
      matcher: newMatcher()
        .add(matcher)
        .add(`!/${name.replace(/[\\*?[\]]/g, "\\$&")}`),
    };
  });
}

function withFile(rules: IgnoreRules, folder: string, name: string): IgnoreRules {
  let text: string;
  try {
    text = decode(readFileSync(join(folder, name))).text;
  } catch {
    // As in git, an ignore file that cannot be read ignores nothing.
    return rules;
  }
  if (!/^[^#\s]/m.test(text)) return rules;
  return [{ skip: folder.length + (folder.endsWith(sep) ? 0 : 1), matcher: newMatcher().add(text) }, ...rules];
}
