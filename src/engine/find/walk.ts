import { type Dirent, readdirSync } from "node:fs";
import { sep } from "node:path";
import { explainSystemError } from "../files/system-errors.js";
import { type IgnoreRules, isIgnored, NO_RULES, rulesAbove, rulesFor, rulesInside } from "./git/ignore-rules.js";

/** `.codemod-kit` holds the runtime that is copied into users' projects. */
const ALWAYS_SKIPPED = new Set(["node_modules", ".git", ".codemod-kit"]);

/** What a walk asks and tells. `State` passes from a folder down to its entries. */
export interface Visitor<State> {
  gitignore: boolean;
  /** The state inside a folder, or `undefined` to stay out of it. */
  enter(path: string, outer: State): State | undefined;
  /** Asked before the ignore rules, which cost more. */
  wants(path: string, state: State): boolean;
  file(path: string, state: State, isLink: boolean): void;
  unreadable(path: string, error: unknown): void;
}

/** Visits the files under a folder. Like git, it does not follow links to folders. */
export function walk<State>(root: string, initial: State, visitor: Visitor<State>): void {
  const visit = (folder: string, outer: IgnoreRules, state: State): void => {
    let entries: Dirent[];
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      visitor.unreadable(folder, explainSystemError("Cannot read the folder", error));
      return;
    }
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const rules = visitor.gitignore ? rulesInside(outer, folder, has) : outer;
    const prefix = folder.endsWith(sep) ? folder : folder + sep;
    for (const entry of entries) {
      if (ALWAYS_SKIPPED.has(entry.name)) continue;
      const path = prefix + entry.name;
      if (entry.isDirectory()) {
        const inner = visitor.enter(path, state);
        const handed = inner === undefined ? undefined : rulesFor(rules, path);
        if (handed) visit(path, handed, inner as State);
      } else if (entry.isFile() || entry.isSymbolicLink()) {
        if (visitor.wants(path, state) && !isIgnored(rules, path)) visitor.file(path, state, !entry.isFile());
      }
    }
  };
  visit(root, visitor.gitignore ? rulesAbove(root) : NO_RULES, initial);
}
