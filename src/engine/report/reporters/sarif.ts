import { version } from "../../version.js";
import type { Report } from "../report.js";
import { type Finding, findingsOf, fullMessage } from "./findings.js";
import type { Display, Reporter } from "./reporter.js";

const LEVELS = { error: "error", warning: "warning", info: "note", detail: "note" };

/** GitHub rejects a log with more results, or a rule with a longer description. */
const MOST_RESULTS = 25_000;
const LONGEST_DESCRIPTION = 1024;

/** SARIF 2.1.0, for code scanning. What has no file goes with the invocation, since a result needs a location. */
export const sarifReporter: Reporter = async (report: Report, { verbose }: Display) => {
  const { ruleText } = await import("./rules.js");
  const findings = findingsOf(report, verbose);
  const located = findings.filter(({ path }) => path !== undefined);
  const notifications = findings.filter(({ path }) => path === undefined);
  if (located.length > MOST_RESULTS) {
    const message = `${located.length - MOST_RESULTS} of the least severe results are left out, as GitHub takes only ${MOST_RESULTS}`;
    notifications.push({ level: "warning", message, hint: "--reporter json has them all." });
  }
  const listed = located.length > MOST_RESULTS ? mostSevere(located) : located;
  const ruleOf = ({ rule, level }: Finding): string => rule || level;
  const rules = [...new Set(listed.map(ruleOf))].sort().map((rule) => {
    const { short, full, help } = ruleText(report.command, rule);
    const [shortDescription, fullDescription] = [short, full].map((text) => plain(text.slice(0, LONGEST_DESCRIPTION)));
    return { id: `${report.command}/${rule}`, shortDescription, fullDescription, help: plain(help) };
  });
  const results = listed.map((finding) => ({
    ruleId: `${report.command}/${ruleOf(finding)}`,
    ...describe(finding),
    locations: [locationOf(finding)],
  }));
  const invocation = {
    executionSuccessful: !report.notes.some(({ level }) => level === "error"),
    toolExecutionNotifications: notifications.map(describe),
  };
  const tool = { driver: { name: "codemod-kit", version: version(), rules } };
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool, invocations: [invocation], columnKind: "utf16CodeUnits", results }],
  };
  return { stdout: `${JSON.stringify(log, null, 2)}\n`, stderr: "" };
};

function mostSevere(findings: Finding[]): Finding[] {
  return Object.keys(LEVELS)
    .flatMap((wanted) => findings.filter(({ level }) => level === wanted))
    .slice(0, MOST_RESULTS);
}

/** A message that holds neither a placeholder, `{0}`, nor a link, `[text](address)`. */
function plain(text: string): { text: string } {
  const unlinked = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return { text: unlinked.replace(/[{}]/g, "$&$&") };
}

const describe = (finding: Finding): object => ({
  level: LEVELS[finding.level],
  message: plain(fullMessage(finding) || "(no message)"),
});

function locationOf({ path = "", line = 1, column = 1, endColumn = column }: Finding): object {
  const uri = path.split("/").map(encodeURIComponent).join("/");
  const region = { startLine: line, startColumn: column, endLine: line, endColumn: Math.max(column, endColumn) };
  return { physicalLocation: { artifactLocation: { uri }, region } };
}
