import { countsOf, exitCodeOf, type Report } from "../report.js";
import type { Display, Reporter } from "./reporter.js";

/** For programs: one object, with every file and every note. */
export const jsonReporter: Reporter = async (report: Report, display: Display) => {
  const { command, mode, notes } = report;
  const diff = display.diff ? (await import("../diff.js")).fileDiff : undefined;
  const files = report.files.map((file) => ({ ...file, change: undefined, diff: diff?.(file) }));
  const whole = { version: 1, command, mode, exitCode: exitCodeOf(report), summary: countsOf(report), files, notes };
  return { stdout: `${JSON.stringify(whole, null, 2)}\n`, stderr: "" };
};
