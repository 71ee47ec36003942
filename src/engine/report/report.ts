import type { Note } from "./note.js";

/** `dry-run` and `check` write nothing. */
export type Mode = "write" | "dry-run" | "check";

/** What became of one file or, in a mode that writes nothing, what would. */
export interface FileReport {
  /** From the working folder, with forward slashes. */
  path: string;
  status: "changed" | "unchanged" | "skipped" | "failed" | "created" | "updated" | "removed";
  /** Where a moved file was. Its status is `changed`. */
  from?: string | undefined;
  /** Whether the command added or removed it beside the files that it edits. */
  support?: true;
  notes: Note[];
  /** The whole text before and after, for a changed file. */
  change?: { before: string; after: string; git?: GitHeader } | undefined;
}

/** What git's own form of a diff says beside the lines. Its paths start at the root of the repository. */
export interface GitHeader {
  /** A new file has none, unless it is a copy of a binary one. */
  from: string | undefined;
  /** A deleted file has none. */
  to: string | undefined;
  executable: boolean;
  /** Git's id of the content, for a file that is not text. */
  blob?: string | undefined;
}

/** All that a run has to tell. */
export interface Report {
  command: string;
  mode: Mode;
  verb: string;
  files: FileReport[];
  /** Notes on the run as a whole. */
  notes: Note[];
  /** The job's own part of the summary line. */
  detail?: string | undefined;
  /** Whether an error ended the run before any file was written. */
  stopped?: boolean;
  /** The signal that ended it early. */
  signal?: NodeJS.Signals | undefined;
}

/** Whether the file differs after the run, or would. */
export const differs = ({ status }: FileReport): boolean =>
  status !== "unchanged" && status !== "skipped" && status !== "failed";

/** 2 after any error, 1 when `--check` found a change, and otherwise 0. */
export function exitCodeOf({ files, notes, mode }: Report): number {
  if (files.some(({ status }) => status === "failed") || notes.some(({ level }) => level === "error")) return 2;
  return mode === "check" && files.some(differs) ? 1 : 0;
}

/** How many of the edited files ended in each way. */
export function countsOf({ files }: Report): Record<"changed" | "unchanged" | "skipped" | "failed", number> {
  const count = (wanted: FileReport["status"]): number => files.filter(({ status }) => status === wanted).length;
  return {
    changed: files.filter((file) => differs(file) && !file.support).length,
    unchanged: count("unchanged"),
    skipped: count("skipped"),
    failed: count("failed"),
  };
}

/** As in "1 file" and "2 files". */
export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

export const fileCount = (count: number): string => counted(count, "file");

/** As in "3 files traced (12 members in 4 classes), 2 unchanged, 1 failed". */
export function summaryOf(report: Report): string {
  const { changed, ...others } = countsOf(report);
  const verb = report.mode === "write" ? report.verb : `would be ${report.verb}`;
  const rest = Object.entries(others).flatMap(([status, count]) => (count > 0 ? [`${count} ${status}`] : []));
  const detail = report.detail ?? layoutChanges(report);
  return [`${fileCount(changed)} ${verb}${detail ? ` (${detail})` : ""}`, ...rest].join(", ");
}

/** As in "1 created, 2 moved". */
function layoutChanges({ files }: Report): string {
  const fates = files.flatMap(({ support, from, status }) => (support ? [] : [from ? "moved" : status]));
  return ["created", "moved", "removed"]
    .filter((fate) => fates.includes(fate))
    .map((fate) => `${fates.filter((one) => one === fate).length} ${fate}`)
    .join(", ");
}
