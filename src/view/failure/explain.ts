import { paint } from "../../engine/report/paint.js";
import { printable, shownName } from "../../runtime/format.js";
import { type Calls, counted, formatCount, memberOf, testsOf } from "../calls.js";
import { loadCalls } from "../read/load.js";
import { type Survey, testsWith } from "../read/survey.js";
import { lastWords, raisedForTests } from "./crash.js";
import { type Suspect, suspectsIn } from "./suspects.js";
import { type Trail, trailOf } from "./trail.js";
import { type Pen, testHeading, testTrail, trailLines } from "./trail-text.js";
import { gives, wrongValueOf } from "./wrong-value.js";

export interface Explanation {
  text: string;
  /** Arguments for `codemod view`, and what each shows. */
  next: { args: string[]; why: string }[];
  /** The functions or members whose lines are most worth recording, as a value for `--lines`. */
  suspect?: string;
}

const MOST_EXPLAINED = 3;
const MOST_SUSPECTS = 3;

/** `view` tells of damage in the file, and `record` of its size limit. */
const quiet = (): void => {};

/** A few lines on each of the first failing tests, or else on how the program itself ended. */
export async function explainFailures(
  path: string,
  survey: Survey,
  { colour, width, interrupted }: { colour: boolean; width?: number; interrupted?: boolean },
): Promise<Explanation | undefined> {
  const pen: Pen = { paint: (style, text) => paint(colour, style, text), width: width || 120 };
  const failed = testsWith(survey, "failed");
  if (failed.length === 0) return explainEnding(path, interrupted === true, pen);

  // The shortest failures are the easiest to follow.
  const tests = failed.toSorted((a, b) => (a.calls || Infinity) - (b.calls || Infinity) || 0).slice(0, MOST_EXPLAINED);
  const calls = await loadCalls(path, { failed: true }, quiet, { survey, tests });
  const explained = testsOf(calls)
    .filter((test) => memberOf(calls, test).omitted === undefined)
    .map((test) => ({ test, trail: trailOf(calls, test) }));
  const lines: string[] = [];
  // It takes a pass over the whole file, and serves only a test that made no call.
  const raisedOutside = explained.some(({ trail }) => !trail) ? raisedForTests(path) : undefined;
  for (const { test, trail } of explained) {
    const id = tests.find(({ name }) => name === memberOf(calls, test).member)?.id;
    const cause = trail ? undefined : await trailAmong(path, raisedOutside?.get(id ?? ""));
    lines.push(...testHeading(calls, test, pen));
    if (cause) lines.push(pen.paint("dim", "  Raised outside the test:"), ...trailLines(cause.calls, cause.trail, pen));
    else lines.push(...testTrail(calls, test, trail, pen));
  }
  if (failed.length > tests.length) lines.push(`… and ${counted(failed.length - tests.length, "more failing test")}`);
  const involved = new Set(explained.flatMap(({ test }) => carriersIn(calls, test)));
  const suspects = suspectsIn(path, survey, involved).slice(0, MOST_SUSPECTS);
  if (suspects.length > 0) lines.push(...suspectLines(suspects, survey, pen));

  const firm = explained.find(({ trail }) => trail && trail.reason !== "last")?.trail;
  const first = explained[0] ? memberOf(calls, explained[0].test).member : "*";
  const hasNamesake = testsWith(survey, "passed").some(({ name }) => name === first);
  const args = ["--test", first.replace(/^[!-]/, "?"), ...(hasNamesake ? ["--failed"] : [])];
  const next = [{ args, why: "every call of this test; --wide shows values whole" }];
  if (failed.length > 1) next.push({ args: ["--failed"], why: "all failing tests" });
  // The fault often lies before the place where it shows, so every lead is worth its lines.
  const leads = new Set([culpritOf(calls, firm), ...suspects.map(({ record }) => shownName(record))].filter(Boolean));
  const suspect = [...leads].join(",") || culpritOf(calls, explained[0]?.trail);
  return { text: joined(lines), next, suspect };
}

/** The last error and what was still running. After a signal, that is the likelier cause and comes first. */
async function explainEnding(path: string, interrupted: boolean, pen: Pen): Promise<Explanation | undefined> {
  const { raised, running } = lastWords(path);
  const parts = [
    { ids: raised, heading: "The last error in traced code:", args: ["--raised"], why: "the calls that raised" },
    { ids: running, heading: "Still running at the end:", args: [], why: "the calls" },
  ];
  const explanation: Explanation = { text: "", next: [] };
  for (const { ids, heading, ...step } of interrupted ? parts.reverse() : parts) {
    const found = await trailAmong(path, ids);
    if (!found) continue;
    explanation.text += joined([heading, ...trailLines(found.calls, found.trail, pen)]);
    explanation.next.push(step);
    explanation.suspect ??= culpritOf(found.calls, found.trail);
  }
  return explanation.text ? explanation : undefined;
}

async function trailAmong(
  path: string,
  ids: Set<string> | undefined,
): Promise<{ calls: Calls; trail: Trail } | undefined> {
  const calls = ids?.size ? await loadCalls(path, {}, quiet, { ids }) : undefined;
  const trail = calls && trailOf(calls, -1);
  return calls && trail && { calls, trail };
}

const joined = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");

/** The names of the calls that returned the value that a test's assertion got. */
function carriersIn(calls: Calls, test: number): string[] {
  const wrong = wrongValueOf(calls, test);
  if (!wrong) return [];
  const names: string[] = [];
  for (let call = wrong.root; call < calls.after(wrong.root); call++) {
    if (gives(calls, call, wrong.part)) names.push(shownName(memberOf(calls, call)));
  }
  return names;
}

function culpritOf(calls: Calls, trail: Trail | undefined): string | undefined {
  const call = trail?.calls.findLast((one) => memberOf(calls, one).kind !== "field");
  return call === undefined ? undefined : shownName(memberOf(calls, call));
}

function suspectLines(suspects: Suspect[], survey: Survey, { paint }: Pen): string[] {
  const share = (count: number, outcome: "failed" | "passed"): string =>
    `${formatCount(count)} of ${formatCount(testsWith(survey, outcome).length)} ${outcome}`;
  const lines = suspects.map(({ record, failed, passed }) => {
    const place = record.file ? `  ${record.file}:${record.line}` : "";
    const note = printable(`${share(failed, "failed")}, ${share(passed, "passed")}${place}`);
    return `  ${printable(shownName(record))}  ${paint("dim", note)}`;
  });
  return ["Called by failing tests more than by others:", ...lines];
}
