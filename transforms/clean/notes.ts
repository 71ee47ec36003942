import type { EmptyKind } from "../../src/data/empty-kinds.js";
import { formatPath } from "../../src/data/path-pattern.js";
import { shownPath } from "../../src/engine/files/paths.js";
import { shellWord } from "../../src/engine/find/shell-word.js";
import { positionsIn } from "../../src/engine/position.js";
import { fileCount } from "../../src/engine/report/report.js";
import type { ReportOptions } from "../../src/engine/transform/define.js";
import type { Cleaned, Skipped } from "./cleaner.js";
import type { Node } from "./jsonc/document.js";
import { repeatedKeys } from "./jsonc/duplicates.js";
import { pathFinder } from "./jsonc/paths.js";
import { KEPT_OVER_REMOVE, removedNodes } from "./plan.js";
import { isLockFile, profileOf } from "./profiles/index.js";

type Note = [message: string, options: ReportOptions];
type Report = (...note: Note) => void;

/** The notes on single fields, and what each counts. */
const RULES = {
  "removed-empty": "empty values",
  "kept-empty": "kept values",
  "duplicate-key": "duplicate keys",
  "left-comment": "comments of removed values",
};

/** Of each kind of note, how many a run shows for each profile without `--verbose`, and how many a file gets at all. */
const SHOWN_PER_RUN = 10;
const LISTED_PER_FILE = 1000;
const LONGEST_KEY = 200;

const SPELLING: Record<EmptyKind, string> = { null: "null", array: "[]", object: "{}", string: '""' };

/** Words what happened to each file of a run, and keeps the totals. */
export class Notes {
  private removed = 0;
  private kept = 0;
  private skipped = 0;
  private hidden = 0;
  private readonly shown = new Map<string, number>();

  /** For the summary line. */
  summary(): string {
    const more = `${count(this.hidden)} more ${this.hidden === 1 ? "note" : "notes"}`;
    const counts = [
      this.removed > 0 && `${count(this.removed)} empty ${this.removed === 1 ? "value" : "values"}`,
      this.kept > 0 &&
        `${count(this.kept)} ${this.removed > 0 ? "more" : `empty ${this.kept === 1 ? "value" : "values"}`} kept`,
      // A check that passes shows no notes, so then this line must tell what was passed over.
      this.removed === 0 && this.skipped > 0 && `${fileCount(this.skipped)} skipped`,
      this.hidden > 0 && `--verbose shows ${this.removed === 0 ? "every note" : more}`,
    ];
    return counts.filter(Boolean).join(", ");
  }

  add(outcome: Cleaned | Skipped, path: string, report: Report): void {
    const limited: Report = (message, options) => report(message, this.withinLimit(options, path));
    if (!("skipped" in outcome)) this.addFields(outcome, path, limited);
    else {
      const { skipped, isFault, hint } = outcome;
      if (!isLockFile(path)) this.skipped++;
      limited(`Skipped: ${skipped}`, { level: isFault ? "warning" : "info", rule: "skipped", hint });
    }
  }

  private addFields(cleaned: Cleaned, path: string, report: Report): void {
    const { document, kept, orphans } = cleaned;
    const pathOf = pathFinder(document);
    const name = (node: Node): string => formatPath(pathOf(node).map(shortened));
    const field = (node: Node): string => `${name(node)} (${SPELLING[document.emptyKind(node) as EmptyKind]})`;
    // Without the file, the flag would hit every config of the repository.
    const command = `codemod clean ${shellWord(shownPath(path).replace(/^[-!]/, "./$&"))}`;
    const list = <Item>(
      rule: keyof typeof RULES,
      items: Item[],
      word: (item: Item) => Note,
      total = items.length,
    ): void => {
      for (const item of items.slice(0, LISTED_PER_FILE)) {
        const [message, options] = word(item);
        report(message, Object.assign(options, { rule }));
      }
      const rest = total - LISTED_PER_FILE;
      if (rest > 0)
        report(`${count(rest)} more ${RULES[rule]} are not listed`, { level: "detail", rule: "not-listed" });
    };

    if (cleaned.isUnknownKind && cleaned.removedCount > 0) {
      report("No profile knows this file, so its empty values go whether or not they mean something", {
        rule: "no-profile",
        hint: "Protect those that do with --keep or --schema. --profile generic turns this note off.",
      });
    }
    const removal = (node: Node): Note => [`Remove ${field(node)}`, { at: document.start(node), level: "detail" }];
    list("removed-empty", removedNodes(cleaned, LISTED_PER_FILE), removal, cleaned.removedCount);
    list("kept-empty", kept, ({ node, why }) => [
      `Kept ${field(node)}: ${why.reason}`,
      {
        at: document.start(node),
        level: why.by === "profile" || why.by === "schema" || why === KEPT_OVER_REMOVE ? "info" : "detail",
        hint: why.by === "profile" ? `To remove it anyway: ${command} --remove ${shellWord(name(node))}` : undefined,
      },
    ]);
    list("duplicate-key", repeatedKeys(cleaned.duplicates), (node) => [
      `Duplicate key ${name(node)}: all its values are left alone`,
      { at: document.start(node), level: "warning" },
    ]);
    const inNewText = positionsIn(orphans.length > 0 ? cleaned.text : "");
    list("left-comment", orphans, ({ comment, offset }) => [
      `A comment of ${name(comment.owner)} is left on line ${inNewText(offset).line} of the result`,
      { at: comment.start, level: "info" },
    ]);
    this.removed += cleaned.removedCount;
    this.kept += kept.length;
  }

  /** A monorepo has the same note in every package, so after the first few it becomes a detail. */
  private withinLimit(options: ReportOptions, path: string): ReportOptions {
    if (options.level === "detail") return options;
    const kind = `${options.rule} ${options.level} ${profileOf(path)?.name}`;
    const shown = this.shown.get(kind) ?? 0;
    this.shown.set(kind, shown + 1);
    if (shown < SHOWN_PER_RUN) return options;
    this.hidden++;
    return { ...options, level: "detail" };
  }
}

/** `toLocaleString` would load the locale data, which takes longer than cleaning a small file. */
function count(number: number): string {
  return String(number).replace(/\B(?=(?:\d{3})+$)/g, ",");
}

function shortened(key: string | number): string | number {
  return typeof key === "string" && key.length > LONGEST_KEY ? `${key.slice(0, LONGEST_KEY)}…` : key;
}
