import { resolve } from "node:path";
import type { EmptyKind } from "../../src/data/empty-kinds.js";
import { CodemodError, isCodemodError } from "../../src/engine/errors.js";
import { positionAt, positionsIn } from "../../src/engine/position.js";
import { type Cleaned, Cleaner, type Skipped } from "./cleaner.js";
import type { Node } from "./jsonc/document.js";
import { repeatedKeys } from "./jsonc/duplicates.js";
import { pathFinder } from "./jsonc/paths.js";
import type { CleanOptions } from "./options.js";
import { type KeepReason, removedNodes } from "./plan.js";

/** The options of {@link cleanJsonc}. */
export interface CleanJsoncOptions extends CleanOptions {
  /** Where the text belongs. Its name picks the profile, and `extends` and `$schema` are read from its folder. */
  path?: string;
}

/** A field or an array item, and where it starts in the text that was given. Lines and columns count from 1. */
export interface CleanField {
  path: (string | number)[];
  line: number;
  column: number;
}

/** What {@link cleanJsonc} did. Each list is in the order of the text. */
export interface CleanJsoncResult {
  text: string;
  /** The values that went, with the containers that became empty. */
  removed: (CleanField & { kind: EmptyKind })[];
  /** The empty values that stay, with what kept them and why. */
  kept: (CleanField & { kind: EmptyKind } & KeepReason)[];
  /** Each later use of a key in one object. All its uses are left alone. */
  duplicates: CleanField[];
  /** The comments of removed fields, each with its field's path and its own place in the new text. */
  leftComments: CleanField[];
  /** Why the whole text was left alone, if it was. */
  skipped?: string;
}

/**
 * Removes empty values from JSON with comments, or from JSON5 if `path` or `profile` calls for it, and
 * changes no other byte. It writes nothing.
 * Text that does not parse is a `CodemodError`, whose message has the line and column.
 */
export function cleanJsonc(text: string, options: CleanJsoncOptions = {}): CleanJsoncResult {
  const outcome = clean(text, options);
  if ("skipped" in outcome) {
    return { text, removed: [], kept: [], duplicates: [], leftComments: [], skipped: outcome.skipped };
  }
  const { document, kept, orphans } = outcome;
  const pathOf = pathFinder(document);
  const [before, after] = [positionsIn(text), positionsIn(orphans.length > 0 ? outcome.text : "")];
  const field = (node: Node): CleanField => ({ path: pathOf(node), ...before(document.start(node)) });
  const empty = (node: Node): CleanField & { kind: EmptyKind } =>
    Object.assign(field(node), { kind: document.emptyKind(node) as EmptyKind });
  return {
    text: outcome.text,
    removed: removedNodes(outcome).map(empty),
    kept: kept.map(({ node, why }) => ({ ...empty(node), ...why })),
    duplicates: repeatedKeys(outcome.duplicates).map(field),
    leftComments: orphans.map(({ comment, offset }) => ({ path: pathOf(comment.owner), ...after(offset) })),
  };
}

function clean(text: string, options: CleanJsoncOptions): Cleaned | Skipped {
  if (typeof text !== "string") throw new TypeError("cleanJsonc takes a string. For a value, use cleanEmpty.");
  try {
    return new Cleaner(options).clean(text, options.path === undefined ? undefined : resolve(options.path));
  } catch (error) {
    if (!isCodemodError(error) || error.offset === undefined) throw error;
    const { message, offset, hint } = error;
    const { line, column } = positionAt(text, offset);
    throw new CodemodError(`${options.path ? `${options.path}:` : ""}${line}:${column}: ${message}`, { offset, hint });
  }
}
