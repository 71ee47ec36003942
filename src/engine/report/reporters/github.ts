import { printable } from "../../../runtime/format.js";
import { type Report, summaryOf } from "../report.js";
import { findingsOf, fullMessage } from "./findings.js";
import type { Display, Reporter } from "./reporter.js";
import { placeOf } from "./text.js";

const COMMANDS = { error: "error", warning: "warning", info: "notice", detail: "notice" };

/** How many of each level the runner turns into annotations in one step. */
const MOST_ANNOTATIONS = 10;

const escapeData = (text: string): string => text.replaceAll("%", "%25").split("\n").map(printable).join("%0A");
const escapeProperty = (text: string): string => escapeData(text).replaceAll(":", "%3A").replaceAll(",", "%2C");

/** Workflow commands, which GitHub Actions shows as annotations. Its log has only their messages, so each names its place. */
export const githubReporter: Reporter = async (report: Report, { verbose }: Display) => {
  const counts = new Map<string, number>();
  let stdout = "";
  for (const finding of findingsOf(report, verbose)) {
    const { path, line, column, rule, level } = finding;
    const title = `codemod ${report.command}${rule ? ` (${rule})` : ""}`;
    const properties = Object.entries({ file: path, line, col: column, title })
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    const command = COMMANDS[level];
    counts.set(command, (counts.get(command) ?? 0) + 1);
    stdout += `::${command} ${properties.join(",")}::${escapeData(placeOf(finding, path) + fullMessage(finding))}\n`;
  }
  if ([...counts.values()].some((count) => count > MOST_ANNOTATIONS)) {
    stdout += `GitHub annotates only the first ${MOST_ANNOTATIONS} findings of each level. This log has them all.\n`;
  }
  // The runner takes `##[` anywhere in a plain line for a command.
  if (!report.stopped) stdout += `${printable(summaryOf(report)).replaceAll("##[", "## [")}\n`;
  return { stdout, stderr: "" };
};
