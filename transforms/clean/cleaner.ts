import { CodemodError, isCodemodError } from "../../src/engine/errors.js";
import { memoized } from "../../src/engine/memoized.js";
import { chooseRules, type Rules } from "./choose-rules.js";
import { attachComments, type Comment } from "./jsonc/comments.js";
import { type Document, NONE } from "./jsonc/document.js";
import { doubleByteReadings, mayBeDoubleByte, withBackslashes } from "./jsonc/double-byte.js";
import { findDuplicates } from "./jsonc/duplicates.js";
import { parse } from "./jsonc/parse.js";
import { removeFromText } from "./jsonc/remove.js";
import { verify } from "./jsonc/verify.js";
import { NpmLocks } from "./npm-locks.js";
import { type CleanOptions, type CleanSettings, settingsOf } from "./options.js";
import { type Facts, planRemovals, type RemovalPlan } from "./plan.js";
import { isJson5, isLockFile, mayBeYaml } from "./profiles/index.js";
import { createJudge, type Neighbours } from "./profiles/judge.js";
import type { Profile } from "./profiles/profile.js";
import { compileSchema, type Validator } from "./schema/compile.js";
import { keepValid } from "./schema/keep-valid.js";
import { Configs } from "./tsconfig/configs.js";

/** A file that is left as it is. */
export interface Skipped {
  skipped: string;
  /** Whether the cause is a fault that the user should mend. */
  isFault?: true;
  hint?: string;
}

interface Judged extends RemovalPlan {
  /** Whether the plain rule applied for want of a profile or a schema, and not by choice. */
  isUnknownKind?: boolean;
}

/** A file that was looked through. Its nodes and offsets are those of the text that was given. */
export interface Cleaned extends Facts, Judged {
  text: string;
  /** The comments that lost their field, each with its offset in the new text. */
  orphans: { comment: Comment; offset: number }[];
}

const FORCE = "To clean it anyway, use --profile generic.";

/** For a file whose schema cannot be read: only what the user names goes. */
const UNKNOWN: Profile = { name: "unknown", files: [], inert: [], reasons: { "**": "its schema is remote" } };

/** A view of the other files that has read none yet. */
export const newNeighbours = (): Neighbours => ({ configs: new Configs(), locks: new NpmLocks() });

/** Cleans texts with one set of options. It remembers the other files that it reads, so make one for each run. */
export class Cleaner {
  private readonly settings: CleanSettings;
  private readonly schema: Validator | undefined;
  private readonly ownSchema = memoized(compileOrExplain);

  constructor(
    private readonly options: CleanOptions,
    private readonly neighbours: Neighbours = newNeighbours(),
  ) {
    this.settings = settingsOf(options);
    this.schema = options.schema === undefined ? undefined : compileSchema(options.schema);
  }

  /** `path` is absolute. Throws a `CodemodError` for text that does not parse. */
  clean(text: string, path: string | undefined): Cleaned | Skipped {
    if (path !== undefined && !this.options.profile && isLockFile(path)) return { skipped: "it is a lock file" };

    let document: Document;
    try {
      document = parseAnyEncoding(text, isJson5(path, this.options.profile));
    } catch (error) {
      if (path !== undefined && mayBeYaml(path) && showsYaml(text, error)) return { skipped: "it is written in YAML" };
      throw error;
    }
    const facts: Facts = { document, comments: attachComments(document), duplicates: findDuplicates(document) };
    const plan = this.plan(facts, path);
    if ("skipped" in plan) return plan;
    if (plan.removedCount === 0) return { ...facts, ...plan, text, orphans: [] };

    const unowned = facts.comments.filter(({ owner }) => owner !== NONE && plan.removed[owner] === 1);
    const dropped = this.settings.comments === "drop" ? unowned : [];
    const removal = { nodes: plan.removed, comments: new Set(dropped.map((comment) => comment.start)) };
    const result = removeFromText(document, removal);
    const offsets = verify(document, removal, result);
    const orphans = dropped.length > 0 ? [] : locate(unowned, document, offsets);
    return { ...facts, ...plan, text: document.text === text ? result : withBackslashes(result), orphans };
  }

  private plan(facts: Facts, path: string | undefined): Judged | Skipped {
    const { document } = facts;
    if (document.size === 0) return { removed: new Uint8Array(), removedCount: 0, kept: [] };
    const rules = chooseRules(document, path, this.options, this.neighbours.configs);
    const profile = rules.profile ?? (rules.hasRemoteSchema ? UNKNOWN : undefined);
    if (profile === UNKNOWN && !this.options.remove?.length) {
      const hint = "Give a local copy with --schema, or use --profile generic.";
      return { skipped: "its $schema is remote, and nothing is downloaded", hint };
    }
    const plan = planRemovals(facts, this.settings, profile && createJudge(profile, document, path, this.neighbours));
    const isUnknownKind = !profile && !this.options.profile && !this.schema && !rules.ownSchema;
    return (plan.removedCount > 0 ? this.applySchema(document, plan, rules) : undefined) ?? { ...plan, isUnknownKind };
  }

  private applySchema(document: Document, plan: RemovalPlan, { profile, ownSchema }: Rules): Skipped | undefined {
    const validate = ownSchema === undefined ? this.schema : this.ownSchema(ownSchema);
    const invalid = typeof validate === "function" ? keepValid(document, plan, validate) : undefined;
    // A profile is safe by itself, and a known tool's schema is often in a package that is not installed yet.
    if (profile) return undefined;
    if (typeof validate === "string") return { skipped: validate, isFault: true, hint: FORCE };
    return invalid ? { skipped: `it does not match its schema: ${invalid}`, isFault: true } : undefined;
  }
}

/** Whether the text starts as YAML does, or stops being JSON at a bare word, single quotes or a `#` comment. */
function showsYaml(text: string, error: unknown): boolean {
  const offset = isCodemodError(error) ? error.offset : undefined;
  return /^\s*[\w#-]/.test(text) || (offset !== undefined && /^[\p{L}_$'#]/u.test(text.slice(offset, offset + 2)));
}

function parseAnyEncoding(text: string, json5: boolean): Document {
  try {
    return parse(text, json5);
  } catch (error) {
    if (!isCodemodError(error) || !mayBeDoubleByte(text)) throw error;
    for (const reading of doubleByteReadings(text)) {
      try {
        return parse(reading, json5);
      } catch {
        // The first fault is the one to show.
      }
    }
    const cause = "If the file is in Shift JIS, GBK or Big5, where a character can end in \\, save it as UTF-8.";
    throw new CodemodError(error.message, { offset: error.offset, hint: `${error.hint ?? ""} ${cause}`.trim() });
  }
}

function compileOrExplain(path: string): Validator | string {
  try {
    return compileSchema(path);
  } catch (error) {
    if (isCodemodError(error)) return error.message.replace(/^T/, "t");
    throw error;
  }
}

/** When none is dropped, the comments of the two texts pair up in order. */
function locate(comments: Comment[], before: Document, offsets: number[]): Cleaned["orphans"] {
  let index = 0;
  return comments.map((comment) => {
    while (before.comments[index]?.start !== comment.start) index++;
    return { comment, offset: offsets[index] as number };
  });
}
