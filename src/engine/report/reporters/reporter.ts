import type { Note } from "../note.js";
import { exitCodeOf, type Report } from "../report.js";

/** How a report is to be shown. */
export interface Display {
  verbose: boolean;
  /** Whether to show each change as a diff. */
  diff: boolean;
  colour: { stdout: boolean; stderr: boolean };
}

/** Turns a report into the text for each stream. */
export type Reporter = (report: Report, display: Display) => Promise<{ stdout: string; stderr: string }>;

/** Whether a note is less than a warning. */
export const isMinor = ({ level }: Note): boolean => level === "info" || level === "detail";

/** Whether a note is about what stays as it is. It asks nothing of anyone, and would crowd out the notes that do. */
export const isLeftAlone = ({ rule }: Note): boolean => rule === "kept-empty" || rule === "skipped";

/** Whether minor notes are left out: a check that passes is one line. Those of a user's transform may be its result. */
export const isQuiet = (report: Report, verbose: boolean): boolean =>
  !verbose && report.mode === "check" && report.command !== "run" && exitCodeOf(report) === 0;

/** The values of `--reporter`. */
export const reporterNames = ["text", "json", "github", "sarif"] as const;

/** The name of a reporter. */
export type ReporterName = (typeof reporterNames)[number];
