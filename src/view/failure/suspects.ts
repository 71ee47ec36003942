import type { EventRecord } from "../../runtime/events.js";
import { shownName } from "../../runtime/format.js";
import { eventOf, forEachRawLine, idOn, opensCall, parseRawLine } from "../read/glance.js";
import { type Survey, testsWith } from "../read/survey.js";

/** A function or member, and how many tests of each outcome called it. */
export interface Suspect {
  record: EventRecord;
  failed: number;
  passed: number;
}

/** With fewer passing tests than this, their not calling something says little. */
const FEWEST_PASSED = 3;
const LEAST_SCORE = 0.3;
/** The part of a line that all calls of one member share. */
const NAMES = /"class":.*?(?=,"(?:pid|id|depth|test)":)/;

/**
 * What the failing tests call and the passing ones mostly do not, the likeliest first. A fault lies in code that ran,
 * so this finds it when nothing threw and the wrong value cannot be followed. The score is Ochiai's. The names that
 * are `involved`, as by returning the wrong value, come before others that score about the same.
 */
export function suspectsIn(path: string, survey: Survey, involved: Set<string>): Suspect[] {
  const [failed, passed] = [testsWith(survey, "failed").length, testsWith(survey, "passed").length];
  if (failed === 0 || passed < FEWEST_PASSED) return [];
  const members = new Map<string, { sample: string; tests: Set<{ outcome: string }> }>();
  forEachRawLine(path, (line) => {
    const test = opensCall(eventOf(line)) ? survey.tests.get(idOn(line, "test") ?? "") : undefined;
    const key = test && NAMES.exec(line)?.[0];
    if (!test || !key) return;
    const known = members.get(key);
    if (known) known.tests.add(test);
    // A slice of a line would keep the whole chunk that it was read in.
    else members.set(structuredClone(key), { sample: structuredClone(line), tests: new Set([test]) });
  });
  // A runner reads the getters of the error that a test threw.
  const thrown = new Set(testsWith(survey, "failed").map((test) => test.thrown));
  const score = (suspect: Suspect): number => suspect.failed / Math.sqrt(failed * (suspect.failed + suspect.passed));
  const standsOut = (suspect: Suspect): boolean =>
    score(suspect) >= LEAST_SCORE && suspect.failed / failed >= (2 * suspect.passed) / passed;
  // Most often one fault fails them all, so it counts again how many of them made the call.
  const rank = (suspect: Suspect): number =>
    score(suspect) * suspect.failed * (involved.has(shownName(suspect.record)) ? 2 : 1);
  return [...members.values()]
    .map(({ sample, tests }) => {
      const count = (outcome: string): number => [...tests].filter((test) => test.outcome === outcome).length;
      return { record: parseRawLine(sample) as EventRecord, failed: count("failed"), passed: count("passed") };
    })
    .filter((suspect) => suspect.record && !thrown.has(suspect.record.class) && standsOut(suspect))
    .sort((a, b) => rank(b) - rank(a) || b.record.depth - a.record.depth);
}
