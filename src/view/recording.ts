// What `codemod record` does with a trace once its command has ended.
import { closeSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { realPath } from "../engine/files/paths.js";
import { explainSystemError } from "../engine/files/system-errors.js";
import { paint } from "../engine/report/paint.js";
import { counted, type Warn } from "./calls.js";
import { raisedForTests } from "./failure/crash.js";
import type { Explanation } from "./failure/explain.js";
import { eventOf, forEachRawLine, idOn, isOfCall, opensCall } from "./read/glance.js";
import { surveyTrace, testsWith } from "./read/survey.js";
import { outcomesText } from "./scope.js";

export interface RecordingSummary extends Explanation {
  calls: number;
  tests: { passed: number; failed: number; skipped: number };
  /** The size limit in bytes, if the file reached it. */
  limit: number | undefined;
}

export interface SummarySettings {
  colour: boolean;
  commandFailed: boolean;
  /** Whether a signal ended it, as when it hung. */
  interrupted?: boolean;
  /** The terminal's, which the lines are cut to. */
  width?: number;
}

/** The counts, and a few lines on each failure. A run that went well is not parsed, only counted. */
export async function summarizeRecording(path: string, settings: SummarySettings): Promise<RecordingSummary> {
  const survey = surveyTrace(path);
  const [passed, failed, skipped] = [
    testsWith(survey, "passed"),
    testsWith(survey, "failed"),
    testsWith(survey, "skipped"),
  ];
  const inTests = survey.tests.size > 0 ? ` in ${counted(survey.tests.size, "test")}: ${outcomesText(survey)}` : "";
  const counts = `${paint(settings.colour, "bold", `Recorded ${counted(survey.calls, "call")}${inTests}`)}\n`;
  const isUnexplained = settings.commandFailed && !settings.interrupted && survey.tests.size > 0 && failed.length === 0;
  let explanation: Explanation = { text: "", next: [{ args: [], why: "the calls" }] };
  if (failed.length > 0 || (settings.commandFailed && survey.calls > 0)) {
    const { explainFailures } = await import("./failure/explain.js");
    explanation = (await explainFailures(path, survey, settings)) ?? explanation;
  }
  if (isUnexplained && !explanation.next.some(({ args }) => args.includes("--raised"))) {
    explanation.next.push({ args: ["--raised"], why: "the calls that raised, also where nothing handled it" });
  }
  return {
    ...explanation,
    text: counts + (isUnexplained ? "No recorded test failed, but the command did.\n" : "") + explanation.text,
    next: [...explanation.next, { args: ["--open"], why: "a page with the source and a timeline" }],
    calls: survey.calls,
    tests: { passed: passed.length, failed: failed.length, skipped: skipped.length },
    limit: survey.limit,
  };
}

/** Leaves only the tests that failed or never ended in a trace file, with their calls and those that raised their errors. */
export async function keepFailedTests(trace: string): Promise<void> {
  const path = realPath(trace);
  const survey = surveyTrace(path);
  const hasFailed = (id: string | undefined): boolean => survey.tests.get(id ?? "")?.outcome === "failed";
  const causes = new Set([...raisedForTests(path).values()].flatMap((ids) => [...ids]));
  /** The calls whose lines may still come, which name no test. */
  const running = new Set<string | undefined>();
  const keeps = (line: string): boolean => {
    const event = eventOf(line);
    if (event === "test" || event === "test-end") return hasFailed(idOn(line, "id"));
    if (event === "line" || event === "locals") return running.has(idOn(line, "id"));
    if (!isOfCall(event)) return true;
    if (!hasFailed(idOn(line, "test")) && !causes.has(idOn(line, "id") ?? "")) return false;
    running[opensCall(event) ? "add" : "delete"](idOn(line, "id"));
    return true;
  };

  const draft = `${path}.${process.pid}.tmp`;
  try {
    const descriptor = openSync(draft, "w");
    let batch = "";
    const flush = (): void => {
      writeFileSync(descriptor, batch, "latin1");
      batch = "";
    };
    try {
      forEachRawLine(path, (line) => {
        if (keeps(line)) batch += `${line}\n`;
        if (batch.length > 2 ** 16) flush();
      });
      flush();
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw explainSystemError(`Cannot write ${trace}`, error);
  }
}

/** Makes the page of a trace and shows it in the browser. Gives the page's path. */
export async function openPage(path: string, warn: Warn): Promise<string> {
  const { showPage } = await import("./view.js");
  return showPage(path, { filters: {}, out: undefined, colour: false, warn });
}
