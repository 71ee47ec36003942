import type { ts } from "ts-morph";
import { CodemodError, isCodemodError } from "../errors.js";
import { positionAt } from "../position.js";
import type { Edit } from "./define.js";
import { applyEdits, firstFrom } from "./edits.js";
import { parseSource } from "./parse.js";
import { ungrammatical } from "./pattern/grammar.js";
import { typescript } from "./typescript.js";

/** Throws unless a transform's output parses. A file that was broken already is reported as that. */
export function checkResult(name: string | undefined, path: string, before: string, after: string): void {
  try {
    parseSource(path, after, { parents: false });
  } catch (error) {
    parseSource(path, before, { parents: false });
    if (!isCodemodError(error) || error.offset === undefined) throw error;
    const { line, column } = positionAt(after, error.offset);
    const excerpt = after.slice(error.offset - Math.min(column - 1, 60), error.offset + 60).split(/[\r\n]/)[0];
    throw new CodemodError(`The output of ${name ?? "the transform"} does not parse. ${error.message}`, {
      hint: `At ${line}:${column} of the output: ${excerpt?.trim()}`,
    });
  }
}

/**
 * Whether edits surely leave a file that parses, without parsing all of it again. `false` proves nothing.
 * `isStrict` also looks for the mistakes that the parser lets pass.
 */
export function stillParses(file: ts.SourceFile, edits: readonly Edit[], isStrict: boolean): boolean {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const isApart = (edit: Edit, index: number): boolean =>
    edit.start > (sorted[index - 1]?.end ?? -1) && edit.end < (sorted[index + 1]?.start ?? Infinity);
  const isHarmless = (edit: Edit, index: number): boolean => isApart(edit, index) && onlyRenames(file.text, edit);
  const others = sorted.filter((edit, index) => !isHarmless(edit, index));
  return others.length === 0 || touchedPartsParse(file, others, isStrict);
}

const WORD = /[\w$]*/y;

/** Whether an edit only puts one plain name for another, at its start, which cannot change how anything parses. */
function onlyRenames(text: string, { start, end, text: fresh }: Edit): boolean {
  const nameAt = (within: string, offset: number): string => {
    WORD.lastIndex = offset;
    return WORD.exec(within)?.[0] ?? "";
  };
  const [old, name] = [nameAt(text, start), nameAt(fresh, 0)];
  if (start + old.length > end || text.slice(start + old.length, end) !== fresh.slice(name.length)) return false;
  // After these, a word may be the end of a number, an escape, the flags of a regular expression or a tag with a twin.
  const before = text.slice(Math.max(0, start - 100), start);
  return isPlainName(old) && isPlainName(name) && !/(?:[\w$\\]|\d\.|\\u\{|[</]\s*[\w$.:-]*)$/.test(before);
}

function isPlainName(word: string): boolean {
  const ts = typescript();
  return /^[A-Za-z_$]/.test(word) && ts.identifierToKeywordKind(ts.factory.createIdentifier(word)) === undefined;
}

/** Stands for statements that no edit touches. Like the keywords below, it cannot go on from the line before. */
const STAND_IN = "\ndebugger;";
const STARTS_AFRESH = /^(?:export|const|let|var|function|class|interface)\b/;

/**
 * Parses only the top-level statements that the edits touch. An edit that reaches beyond its statement, as an open
 * comment does, swallows a stand-in and so shows.
 */
function touchedPartsParse(file: ts.SourceFile, sorted: readonly Edit[], isStrict: boolean): boolean {
  const { text, fileName, statements } = file;
  const skipped: Edit[] = [];
  for (const statement of statements) {
    const { pos, end } = statement;
    const isTouched = (sorted[firstFrom(sorted, (edit) => edit.end >= pos)]?.start ?? Infinity) <= end;
    if (isTouched || !(text[end - 1] === ";" || text[end] === "\n" || text[end] === "\r")) continue;
    const previous = skipped.at(-1);
    if (previous?.end === pos) previous.end = end;
    else if (/^\r?\n/.test(text.slice(pos, pos + 2)) && STARTS_AFRESH.test(text.substr(statement.getStart(file), 10))) {
      skipped.push({ start: pos, end, text: STAND_IN });
    }
  }
  const all = [...sorted, ...skipped].sort((a, b) => a.start - b.start || a.end - b.end);
  try {
    const parsed = parseSource(fileName, applyEdits(text, all), { parents: false });
    if (isStrict && ungrammatical(parsed).length > 0) return false;
    const ends = new Set(parsed.statements.map(({ end }) => end));
    let shift = 0;
    const standIns = new Set(skipped);
    return all.every((edit) => {
      shift += edit.text.length - (edit.end - edit.start);
      return !standIns.has(edit) || ends.has(edit.end + shift);
    });
  } catch {
    return false;
  }
}
