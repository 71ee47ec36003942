import { existsSync } from "node:fs";
import { shownPath } from "../files/paths.js";
import type { Job, Origin } from "../job.js";
import { errorNote, type Note } from "../report/note.js";
import { type FileReport, fileCount } from "../report/report.js";
import { type FindOptions, findFiles } from "./find.js";
import { isGlob } from "./glob.js";
import { shellWord } from "./shell-word.js";
import { findUnquotedGlobs, type UnquotedGlob } from "./unquoted-glob.js";

/** The user's choice of files. */
export interface FileChoice {
  patterns: readonly string[];
  /** Whether the patterns are the command's default, which may match nothing. */
  implied?: boolean;
  /** The command's arguments as typed, for showing a better command. */
  typed?: readonly string[];
}

/** The files to transform, reports on those that were passed over, and notes on the patterns. */
export function selectFiles(job: Job, selection: FileChoice): { paths: string[]; passed: FileReport[]; notes: Note[] } {
  const { patterns, implied, typed = patterns } = selection;
  const options = {
    selects: (path: string, origin: Origin): boolean => job.selects(path, origin),
    exclude: job.exclude,
  };
  const { files, declined, unmatched, unreadable } = findFiles(patterns, options);
  const failed = [...unreadable].map(
    ([path, error]): FileReport => ({ path: shownPath(path), status: "failed", notes: [errorNote(error)] }),
  );
  const notes = implied ? [] : unmatched.map((pattern) => unmatchedNote(pattern, options));
  const unquoted = findUnquotedGlobs(patterns, files, options);
  if (unquoted.length > 0) notes.push(unquotedNote(unquoted, typed));
  return { paths: files, passed: [...declined.map((path) => skipped(job, path)), ...failed], notes };
}

/** The report on a file that the user named and the command does not handle. */
export function skipped(job: Job, path: string): FileReport {
  const message = `Skipped: ${job.whySkipped?.(path) ?? "this command does not handle this kind of file"}`;
  return { path: shownPath(path), status: "skipped", notes: [{ level: "info", message, rule: "skipped" }] };
}

function unmatchedNote(pattern: string, options: FindOptions): Note {
  const note: Note = { level: "error", rule: "no-match", message: `No files match "${pattern}"` };
  if (!isGlob(pattern) && !existsSync(pattern)) return { ...note, hint: "There is no such file or folder." };
  const [ignored] = findFiles([pattern], { ...options, gitignore: false }).files;
  if (ignored)
    return { ...note, hint: `Git ignores those that would, such as ${shownPath(ignored)}. Name them by path.` };
  const [other] = findFiles([pattern]).files;
  return other ? { ...note, hint: `This command does not pick files such as ${shownPath(other)}.` } : note;
}

function unquotedNote(unquoted: UnquotedGlob[], typed: readonly string[]): Note {
  const globOf = new Map(unquoted.flatMap(({ glob, expansion }) => expansion.map((path) => [path, glob])));
  const words = typed.flatMap((word, index) => {
    const glob = globOf.get(word);
    return glob === undefined ? [word] : globOf.get(typed[index - 1] ?? "") === glob ? [] : [glob];
  });
  const missed = fileCount(unquoted.reduce((sum, one) => sum + one.missed, 0));
  return {
    level: "warning",
    rule: "unquoted-glob",
    message: `If you typed ${unquoted.map(({ glob }) => glob).join(" ")}, the shell read ** as * and missed ${missed}`,
    hint: `Quote it: codemod ${words.map(shellWord).join(" ")}`,
  };
}
