import { type Calls, counted, type Warn } from "../calls.js";
import { arrange } from "./arrange.js";
import { choosesTests, type Filters, filtersCalls, nameTest, warnOfUnused } from "./filters.js";
import { canReread, eventOf, idOn, isOfCall } from "./glance.js";
import { sourceName } from "./lines.js";
import { readRecords } from "./records.js";
import { Rows } from "./rows.js";
import { attachSources } from "./sources.js";
import { type Survey, type SurveyedTest, surveyTrace } from "./survey.js";

/** How much of a trace to load. */
export interface LoadScope {
  survey?: Survey;
  /** Loads the calls of these tests alone. The other tests say how many of theirs were left out. */
  tests?: SurveyedTest[];
  /** Loads the calls with these ids alone. */
  ids?: Set<string>;
  /** Whether every call gets its source, and not only those whose lines were recorded. */
  allSources?: boolean;
  /** Whether a test stays when the filters leave none of its calls. */
  emptyTests?: boolean;
}

/** Reads a trace, and keeps a few numbers for each call and the distinct values that may be shown. */
export async function loadCalls(path: string, filters: Filters, warn: Warn, scope: LoadScope = {}): Promise<Calls> {
  const { depth = Infinity, minDuration = 0, raised = false, failed = false, values = true } = filters;
  const fits = nameTest(filters);
  // A test's outcome comes after its calls, so it takes a first pass to know which of them need not be kept.
  const survey = scope.survey ?? (choosesTests(filters) && canReread(path) ? surveyTrace(path) : undefined);
  const loaded = scope.tests ?? (survey && choosesTests(filters) ? chosenTests(survey, filters) : undefined);
  const rows = new Rows((member) => values && (!member || fits(member)));
  await readRecords(path, (record) => rows.add(record), warn, skipping(survey, loaded, scope.ids));
  const loadedIds = new Set(loaded?.map(({ id }) => id));
  for (const [id, row] of scope.tests ? rows.tests : []) {
    const member = rows.status.get(row) === 0 ? undefined : rows.members[rows.member.get(row)];
    if (member && !loadedIds.has(id)) member.omitted = survey?.tests.get(id)?.calls;
  }

  const name = sourceName(path);
  const selection = { members: rows.members.map(fits), depth, minDuration: Math.round(minDuration * 1000), raised };
  const ofTests = { failed, testsOnly: choosesTests(filters), emptyTests: scope.emptyTests ?? !filtersCalls(filters) };
  const calls = arrange(rows, { ...selection, ...ofTests }, name);
  if (values) await attachSources(calls, rows.texts, path, scope.allSources ?? false);

  const total = Math.max(rows.callCount, survey?.calls ?? 0);
  if (choosesTests(filters) && rows.tests.size === 0) {
    warn(`${name} holds no tests. They are recorded by codemod record, under node:test, Mocha, Jest and Vitest.`);
    return calls;
  }
  warnOfUnused(filters, rows.members, name, warn);
  if (calls.count > 0) return calls;
  if (failed && !filtersCalls(filters) && !filters.tests?.length) warn(`No test failed in ${name}.`);
  else if (total > 0) warn(`The filters leave none of the ${counted(total, "call")} in ${name}.`);
  return calls;
}

/** The tests that the filters ask for. */
export function chosenTests(survey: Survey, filters: Filters): SurveyedTest[] {
  const fits = nameTest(filters);
  return [...survey.tests.values()].filter(
    ({ name, outcome }) => (!filters.failed || outcome === "failed") && fits({ class: "", member: name, kind: "test" }),
  );
}

/** A test for the lines that need not be parsed. */
function skipping(
  survey: Survey | undefined,
  tests: SurveyedTest[] | undefined,
  ids: Set<string> | undefined,
): ((line: string) => boolean) | undefined {
  if (ids) return (line) => eventOf(line) !== "source" && !ids.has(idOn(line, "id") ?? "");
  if (!survey || !tests) return undefined;
  const kept = new Set(tests.map(({ id }) => id));
  return (line) => {
    if (!isOfCall(eventOf(line))) return false;
    const test = idOn(line, "test");
    // The survey misses a test whose lines are damaged or in another encoding.
    return test === undefined ? survey.tests.size > 0 : survey.tests.has(test) && !kept.has(test);
  };
}
