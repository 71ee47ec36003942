import { printable } from "../../../runtime/format.js";
import { type Report, summaryOf } from "../report.js";
import { findingsOf, fullMessage } from "./findings.js";
import type { Reporter } from "./reporter.js";

const COMMANDS = { error: "error", warning: "warning", info: "notice", detail: "notice" };

const escapeData = (text: string): string => text.replaceAll("%", "%25").split("\n").map(printable).join("%0A");
const escapeProperty = (text: string): string => escapeData(text).replaceAll(":", "%3A").replaceAll(",", "%2C");

/** Workflow commands, which GitHub Actions shows as annotations. */
export const githubReporter: Reporter = async (report: Report) => {
  let stdout = "";
  for (const finding of findingsOf(report)) {
    const { path, line, column, rule, level } = finding;
    const title = `codemod ${report.command}${rule ? ` (${rule})` : ""}`;
    const properties = Object.entries({ file: path, line, col: column, title })
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    stdout += `::${COMMANDS[level]} ${properties.join(",")}::${escapeData(fullMessage(finding))}\n`;
  }
  if (!report.stopped) stdout += `${printable(summaryOf(report))}\n`;
  return { stdout, stderr: "" };
};
