import type { Report } from "../report.js";

/** How a report is to be shown. */
export interface Display {
  verbose: boolean;
  /** Whether to show each change as a diff. */
  diff: boolean;
  colour: { stdout: boolean; stderr: boolean };
}

/** Turns a report into the text for each stream. */
export type Reporter = (report: Report, display: Display) => Promise<{ stdout: string; stderr: string }>;

/** The values of `--reporter`. */
export const reporterNames = ["text", "json", "github", "sarif"] as const;

/** The name of a reporter. */
export type ReporterName = (typeof reporterNames)[number];
