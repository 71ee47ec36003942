import { version } from "../../version.js";
import type { Report } from "../report.js";
import { type Finding, findingsOf, fullMessage } from "./findings.js";
import type { Reporter } from "./reporter.js";

const LEVELS = { error: "error", warning: "warning", info: "note", detail: "note" };

/** SARIF 2.1.0, for code scanning. What has no file goes with the invocation, since a result needs a location. */
export const sarifReporter: Reporter = async (report: Report) => {
  const findings = findingsOf(report);
  const results = findings.flatMap((finding) =>
    finding.path === undefined
      ? []
      : [
          {
            ruleId: `${report.command}/${finding.rule ?? finding.level}`,
            ...describe(finding),
            locations: [locationOf(finding.path, finding)],
          },
        ],
  );
  const rules = [...new Set(results.map(({ ruleId }) => ruleId))].sort().map((id) => ({ id }));
  const invocation = {
    executionSuccessful: !report.notes.some(({ level }) => level === "error"),
    toolExecutionNotifications: findings.filter(({ path }) => path === undefined).map(describe),
  };
  const tool = { driver: { name: "codemod-kit", version: version(), rules } };
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool, invocations: [invocation], columnKind: "utf16CodeUnits", results }],
  };
  return { stdout: `${JSON.stringify(log, null, 2)}\n`, stderr: "" };
};

const describe = (finding: Finding): object => ({
  level: LEVELS[finding.level],
  message: { text: fullMessage(finding) },
});

function locationOf(path: string, { line = 1, column = 1 }: Finding): object {
  const uri = path.split("/").map(encodeURIComponent).join("/");
  return { physicalLocation: { artifactLocation: { uri }, region: { startLine: line, startColumn: column } } };
}
