import type { CleanEmptyOptions } from "../../src/data/clean-empty.js";
import { chosenKinds, type EmptyKind } from "../../src/data/empty-kinds.js";
import { PathMatcher } from "../../src/data/path-pattern.js";
import { CodemodError } from "../../src/engine/errors.js";
import { PROFILE_NAMES, type ProfileName } from "./profiles/index.js";

const COMMENT_MODES = ["keep", "drop", "protect"] as const;

/** The options of `codemod clean`. */
export interface CleanOptions extends CleanEmptyOptions {
  /** The kind of file. Default: the kind that the file's name shows, or else `generic`. */
  profile?: ProfileName;
  /** Paths whose empty values go even if the profile would keep them. `keep` wins over it. */
  remove?: readonly string[];
  /** An empty field's comments stay behind (`keep`, the default), go with it (`drop`) or make it stay (`protect`). */
  comments?: (typeof COMMENT_MODES)[number];
  /** A JSON Schema, or the path of one, that the result must still match. */
  schema?: string | object;
}

/** Options that are checked, with their defaults filled in. */
export interface CleanSettings {
  kinds: ReadonlySet<EmptyKind>;
  /** The `keep` patterns, of which there are `keepCount`, and then the `remove` patterns. */
  paths: PathMatcher;
  keepCount: number;
  keepElements: boolean;
  comments: (typeof COMMENT_MODES)[number];
}

export function settingsOf(options: CleanOptions): CleanSettings {
  const { keep = [], remove = [], keepElements = false, comments = "keep", profile = "generic" } = options;
  checkChoice(profile, PROFILE_NAMES, "a profile");
  checkChoice(comments, COMMENT_MODES, "a way to treat comments");
  const paths = PathMatcher.of(keep.concat(remove), "loose");
  return { kinds: chosenKinds(options.empty), paths, keepCount: keep.length, keepElements, comments };
}

function checkChoice(value: string, choices: readonly string[], what: string): void {
  if (choices.includes(value)) return;
  throw new CodemodError(`${JSON.stringify(value)} is not ${what}`, { hint: `Choose from ${choices.join(", ")}.` });
}
