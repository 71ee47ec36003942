import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, sep } from "node:path";
import type { Ignore } from "ignore";
import { slashed, upwards } from "../../files/paths.js";
import { readGitText } from "./read.js";
import { Repository } from "./repository.js";

/** What decides in one folder which of its entries git ignores. */
export interface IgnoreRules {
  /** The ignore files, the innermost first. `skip` is the length of their folder's path. */
  files: readonly { skip: number; matcher: Ignore }[];
  repository?: Repository | undefined;
  /** Whether the folder itself is ignored, so that only what is tracked counts. */
  onlyTracked?: boolean;
}

/** Rules that ignore nothing. */
export const NO_RULES: IgnoreRules = { files: [] };

let ignore: ((options: { ignorecase: boolean; allowRelativePaths: boolean }) => Ignore) | undefined;

function newMatcher({ repository }: IgnoreRules): Ignore {
  ignore ??= createRequire(import.meta.url)("ignore") as NonNullable<typeof ignore>;
  return ignore({ ignorecase: repository?.ignoresCase === true, allowRelativePaths: true });
}

/** Whether git would ignore this file of the folder that the rules belong to. A tracked one it never does. */
export function isIgnored(rules: IgnoreRules, path: string): boolean {
  return matches(rules, path, false) && !rules.repository?.tracks(path, false);
}

/** The rules that a folder hands to one of its subfolders, or `undefined` if git would ignore all of that. */
export function rulesFor(rules: IgnoreRules, subfolder: string): IgnoreRules | undefined {
  if (!matches(rules, subfolder, true)) return rules;
  const { repository } = rules;
  return repository?.tracks(subfolder, true) ? { files: [], repository, onlyTracked: true } : undefined;
}

/** The rules inside a folder, given those that it was handed. `has` tells whether it holds an entry of some name. */
export function rulesInside(outer: IgnoreRules, folder: string, has: (name: string) => boolean): IgnoreRules {
  const rules = has(".git") ? rulesOfRepository(folder) : readmit(outer, folder);
  return has(".gitignore") && !rules.onlyTracked ? withFile(rules, folder, join(folder, ".gitignore")) : rules;
}

/** The rules that reach a folder from above. Whoever names an ignored folder wants its files, so then there are none. */
export function rulesAbove(folder: string): IgnoreRules {
  const chain: string[] = [];
  for (const above of upwards(folder)) {
    chain.unshift(above);
    if (existsSync(join(above, ".git"))) break;
  }
  let rules = NO_RULES;
  for (const current of chain) {
    if (matches(rules, current, true)) rules = { ...rules, files: [] };
    if (current !== folder) rules = rulesInside(rules, current, (name) => existsSync(join(current, name)));
  }
  return rules;
}

function matches({ files, onlyTracked = false }: IgnoreRules, path: string, isFolder: boolean): boolean {
  for (const { skip, matcher } of files) {
    const { ignored, unignored } = matcher.test(slashed(path.slice(skip)) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return onlyTracked;
}

function rulesOfRepository(root: string): IgnoreRules {
  const repository = new Repository(root);
  return repository.excludeFiles.reduce<IgnoreRules>((rules, path) => withFile(rules, root, path), {
    files: [],
    repository,
  });
}

/** An inner file can take back a folder that an outer one ignores. The outer one must then stop ignoring its content. */
function readmit(rules: IgnoreRules, folder: string): IgnoreRules {
  if (rules.files.length < 2) return rules;
  const files = rules.files.map(({ skip, matcher }) => {
    const name = `${slashed(folder.slice(skip))}/`;
    if (!matcher.ignores(name)) return { skip, matcher };
    const exception = `!/${name.replace(/[\\*?[\]]/g, "\\$&")}`;
    return { skip, matcher: newMatcher(rules).add(matcher).add(exception) };
  });
  return { ...rules, files };
}

function withFile(rules: IgnoreRules, folder: string, path: string): IgnoreRules {
  const text = readGitText(path);
  if (!/^(?!#) *\S/m.test(text)) return rules;
  const file = { skip: folder.length + (folder.endsWith(sep) ? 0 : 1), matcher: newMatcher(rules).add(text) };
  return { ...rules, files: [file, ...rules.files] };
}
