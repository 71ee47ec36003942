import { resolve } from "node:path";
import { realPath, repositoryRoot, shownPath } from "../../files/paths.js";
import { memoized } from "../../memoized.js";
import { positionAt } from "../../position.js";
import type { Note } from "../note.js";
import { differs, type FileReport, type Report } from "../report.js";
import { isLeftAlone, isMinor, isQuiet } from "./reporter.js";
import { fateOf } from "./text.js";

/** A note with its file, whose path starts at the root of the repository, as code hosts expect. */
export interface Finding extends Note {
  path?: string;
  /** The column after the last character of its line, if the text is at hand. */
  endColumn?: number | undefined;
}

/** The report as a flat list. A change that was not written is a finding too, at the first place that differs. */
export function findingsOf(report: Report, verbose: boolean): Finding[] {
  const root = repositoryRoot(process.cwd());
  const quiet = isQuiet(report, verbose);
  const counts = (note: Note): boolean => verbose || !isMinor(note) || !(quiet || isLeftAlone(note));
  const findings = report.files.flatMap((file): Finding[] => {
    const isPending = report.mode !== "write" && differs(file);
    const notes = (isPending ? [pendingNote(file, report), ...file.notes] : file.notes).filter(counts);
    if (notes.length === 0) return [];
    // A host can show neither a link nor a file that is yet to be moved.
    const path = shownPath(realPath(resolve((isPending && file.from) || file.path)), root);
    const linesOf = memoized((text: string) => withoutMark(text).split(/\r\n?|\n/));
    return notes.map((note) => {
      const line = file.change && linesOf(file.change.before)[(note.line ?? 1) - 1];
      return { ...note, path, endColumn: line ? line.length + 1 : undefined };
    });
  });
  return findings.concat(report.notes.filter(counts));
}

/** The message, the hint and the stack, a line or more each. */
export const fullMessage = ({ message, hint, stack }: Note): string =>
  [message, hint, stack].filter(Boolean).join("\n");

const withoutMark = (text: string): string => text.replace(/^\ufeff+/, "");

function pendingNote(file: FileReport, report: Report): Note {
  const level = report.mode === "check" ? "error" : "warning";
  const fate = file.from ? `would be moved to ${file.path}` : fateOf(file, report);
  const note: Note = { level, rule: "would-change", message: `This file ${fate}` };
  if (!file.change || file.change.before === file.change.after) return note;
  const [before, after] = [withoutMark(file.change.before), withoutMark(file.change.after)];
  let offset = 0;
  while (offset < before.length && before[offset] === after[offset]) offset++;
  return { ...note, ...positionAt(before, offset) };
}
