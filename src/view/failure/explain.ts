import { paint } from "../../engine/report/paint.js";
import { printable, shownName } from "../../runtime/format.js";
import { type Calls, childrenOf, counted, formatCount, memberOf, Status, testsOf } from "../calls.js";
import { clip } from "../clip.js";
import { memberName, outcomeText, resultText, startText } from "../describe.js";
import type { Paint } from "../formats/format.js";
import { loadCalls } from "../read/load.js";
import { type Survey, testsWith } from "../read/survey.js";
import { lastWords } from "./crash.js";
import { type Suspect, suspectsIn } from "./suspects.js";
import { REASONS, type Trail, trailOf } from "./trail.js";
import { gives, wrongValueOf } from "./wrong-value.js";

export interface Explanation {
  text: string;
  /** Arguments for `codemod view`, and what each shows. */
  next: { args: string[]; why: string }[];
  /** The functions or members whose lines are most worth recording, as a value for `--lines`. */
  suspect?: string;
}

const MOST_EXPLAINED = 3;
const LONGEST_TRAIL = 5;
const MOST_SUSPECTS = 3;

interface Pen {
  paint: Paint;
  width: number;
}

/** A few lines on each of the first failing tests, or else on how the program itself ended. */
export async function explainFailures(
  path: string,
  survey: Survey,
  colour: boolean,
  width: number,
): Promise<Explanation | undefined> {
  const pen: Pen = { paint: (style, text) => paint(colour, style, text), width };
  // `view` tells of damage in the file, and `record` of its size limit.
  const quiet = (): void => {};
  const failed = testsWith(survey, "failed");
  if (failed.length === 0) {
    const calls = await loadCalls(path, {}, quiet, { ids: lastWords(path) });
    const trail = trailOf(calls, -1);
    if (!trail) return undefined;
    const raised = trail.reason === "error";
    const next = [raised ? { args: ["--raised"], why: "the calls that raised" } : { args: [], why: "the calls" }];
    const heading = raised ? "The last error in traced code:" : "Still running at the end:";
    return { text: joined([heading, ...trailLines(calls, trail, pen)]), next, suspect: culpritOf(calls, trail) };
  }

  // The shortest failures are the easiest to follow.
  const tests = failed.toSorted((a, b) => (a.calls || Infinity) - (b.calls || Infinity) || 0).slice(0, MOST_EXPLAINED);
  const calls = await loadCalls(path, { failed: true }, quiet, { survey, tests });
  const explained = testsOf(calls)
    .filter((test) => memberOf(calls, test).omitted === undefined)
    .map((test) => ({ test, trail: trailOf(calls, test) }));
  const lines = explained.flatMap(({ test, trail }) => testLines(calls, test, trail, pen));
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

function testLines(calls: Calls, test: number, trail: Trail | undefined, pen: Pen): string[] {
  const { paint, width } = pen;
  const name = clip(memberName(memberOf(calls, test)), width - 2);
  const error = calls.status(test) === Status.unfinished ? "never ended" : resultText(calls, test, width - 2);
  const heading = [`${paint("red", "✗")} ${paint("bold", name)}`, `  ${paint("red", error)}`];
  if (!trail) return [...heading, paint("dim", "  It made no traced call.")];
  // With nothing to follow, what the test did last is the best lead.
  const earlier = trail.reason === "last" ? childrenOf(calls, test).slice(-3, -1) : [];
  return [...heading, ...earlier.map((call) => fitted(calls, call, "  ", pen)), ...trailLines(calls, trail, pen)];
}

function trailLines(calls: Calls, trail: Trail, pen: Pen): string[] {
  const skipped = trail.calls.length > LONGEST_TRAIL ? trail.calls.length - LONGEST_TRAIL + 1 : 0;
  const shown = skipped > 0 ? trail.calls.toSpliced(1, skipped, -1) : trail.calls;
  const lines = shown.map((call, level) => {
    const margin = "  ".repeat(level + 1);
    return call < 0 ? margin + pen.paint("dim", `… ${counted(skipped, "level")}`) : fitted(calls, call, margin, pen);
  });
  const { source } = memberOf(calls, trail.calls.at(-1) as number);
  const where = `${"  ".repeat(shown.length)}↑ ${REASONS[trail.reason]}${source && `: ${printable(source)}`}`;
  return [...lines, pen.paint("dim", where)];
}

/** A call on one line of the terminal. Its arguments and its outcome share the room. */
function fitted(calls: Calls, call: number, margin: string, { paint, width }: Pen): string {
  const room = Math.max(40, width - margin.length - 1);
  const [start, outcome] = [startText(calls, call, room / 2), outcomeText(calls, call)];
  const shownStart = clip(start, Math.max(Math.ceil(room / 2), room - outcome.length));
  const shownOutcome = clip(outcome, room - shownStart.length);
  const tone = calls.status(call) === Status.returned ? "green" : "red";
  return margin + shownStart + (outcome && ` ${paint(tone, shownOutcome)}`);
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
