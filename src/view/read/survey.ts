import type { TestOutcome } from "../../runtime/events.js";
import { isOpen } from "../change.js";
import { eventOf, forEachRawLine, idOn, opensCall, parseRawLine } from "./glance.js";

export interface SurveyedTest {
  id: string;
  name: string;
  /** A test that never ended has `failed`. */
  outcome: TestOutcome;
  calls: number;
  /** The class of the error that it failed with. */
  thrown?: string;
}

/** What a quick pass over a trace file finds. It decides what is worth loading. */
export interface Survey {
  calls: number;
  /** By id, in the order of the file. */
  tests: Map<string, SurveyedTest>;
  /** The size limit in bytes, if the file reached it. */
  limit: number | undefined;
}

export function surveyTrace(path: string): Survey {
  const survey: Survey = { calls: 0, tests: new Map(), limit: undefined };
  forEachRawLine(path, (line) => {
    const event = eventOf(line);
    if (opensCall(event)) {
      survey.calls++;
      const test = survey.tests.size > 0 ? survey.tests.get(idOn(line, "test") ?? "") : undefined;
      if (test) test.calls++;
      return;
    }
    const record = event === "test" || event === "test-end" || event === "limit" ? parseRawLine(line) : undefined;
    if (record?.event === "limit") survey.limit = record.bytes;
    if (record?.event !== "test" && record?.event !== "test-end") return;
    const { id, name } = record;
    const outcome = record.event === "test" ? "failed" : record.outcome;
    const thrown = record.event === "test-end" && isOpen(record.error) ? String(record.error.$error) : undefined;
    survey.tests.set(id, { id, name, outcome, thrown, calls: survey.tests.get(id)?.calls ?? 0 });
  });
  return survey;
}

export const testsWith = ({ tests }: Survey, outcome: TestOutcome): SurveyedTest[] =>
  [...tests.values()].filter((test) => test.outcome === outcome);
