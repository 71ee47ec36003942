// A suite's trace is too long for a terminal and can be too big for a page. These choose its part before it is loaded.
import { counted, formatCount } from "./calls.js";
import { MOST_CALLS } from "./formats/html.js";
import { type Filters, filtersCalls } from "./read/filters.js";
import { chosenTests, type LoadScope } from "./read/load.js";
import { type Survey, type SurveyedTest, testsWith } from "./read/survey.js";

/** A trace of up to this many calls is printed whole. */
const LONGEST_WHOLE = 500;
const MOST_OPENED = 10;

/** What to load, and what to tell the reader of the rest. */
export interface Excerpt extends LoadScope {
  filters: Filters;
  note: string;
}

const callsIn = (tests: SurveyedTest[]): number => tests.reduce((sum, test) => sum + test.calls, 0);

/** `2 failed, 543 passed`. */
export function outcomesText(survey: Survey): string {
  return (["failed", "passed", "skipped"] as const)
    .map((outcome) => [testsWith(survey, outcome).length, outcome] as const)
    .flatMap(([count, outcome]) => (count > 0 ? `${formatCount(count)} ${outcome}` : []))
    .join(", ");
}

/** For a long trace that no filter narrows: its failing tests in short, or else a list of its tests. */
export function treeExcerpt(survey: Survey, filters: Filters): Excerpt | undefined {
  if (filtersCalls(filters) || filters.tests?.length || Number.isFinite(filters.depth)) return undefined;
  const failing = testsWith(survey, "failed");
  if ((filters.failed ? callsIn(failing) : survey.calls) <= LONGEST_WHOLE) return undefined;
  const whole = `Shortened from ${counted(survey.calls, "call")}`;
  if (survey.tests.size === 0) {
    return { survey, filters, note: `${whole}. --function NAME or --depth N narrows it, and --no-fold shows all.` };
  }
  return {
    survey,
    tests: failing.slice(0, MOST_OPENED),
    filters: { ...filters, failed: filters.failed || failing.length > 0 },
    note: `${whole} in ${counted(survey.tests.size, "test")}: ${outcomesText(survey)}. --test NAME shows a test whole, and --test '*' all of them.`,
  };
}

/** For a suite with more calls than a page holds: the failing tests first, then as many others as fit. */
export function pageExcerpt(survey: Survey, filters: Filters): Excerpt | undefined {
  const chosen = chosenTests(survey, filters);
  const isNarrowed = filtersCalls(filters) || Number.isFinite(filters.depth);
  const total = chosen.length === survey.tests.size ? survey.calls : callsIn(chosen);
  if (isNarrowed || chosen.length < 2 || total + chosen.length <= MOST_CALLS) return undefined;
  let room = MOST_CALLS - chosen.length;
  const tests = chosen
    .sort((a, b) => Number(b.outcome === "failed") - Number(a.outcome === "failed"))
    .filter((test) => {
      if (test.calls > room) return false;
      room -= test.calls;
      return true;
    });
  const note = `The page holds the calls of ${formatCount(tests.length)} of ${counted(chosen.length, "test")}, the failing ones first. Choose others with --test NAME.`;
  return { survey, tests, filters, note };
}
