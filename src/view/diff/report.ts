import type { Captured } from "../../runtime/events.js";
import { printable } from "../../runtime/format.js";
import { type Calls, callersOf, counted, isTest, memberOf, Status, valueAt } from "../calls.js";
import { changeIn } from "../change.js";
import { endingOf, inputOf, memberName, outcomeText, startText, threadName } from "../describe.js";
import type { Paint } from "../formats/format.js";
import type { Parting, Side } from "./parting.js";

/** A trace, and its name in the report. */
export interface ComparedRun {
  name: string;
  calls: Calls;
}

const CALLERS_SHOWN = 8;
const SIBLINGS_SHOWN = 3;
const LONGEST_VALUE = 60;

/** The first difference as a small diff: its callers, the calls just before it, and a line from each run. */
export function reportPartings(good: ComparedRun, bad: ComparedRun, partings: Parting[], paint: Paint): string {
  const [parting] = partings;
  if (!parting) return `No difference in ${counted(good.calls.count, "call")}.${cutValuesNote(bad.calls)}\n`;
  const lines = [...headers(good, bad, parting, paint), ...partingLines(good, bad, parting, paint)];
  if (partings.length > 1) lines.push(`They also differ in ${counted(partings.length - 1, "other thread")}.`);
  return `${lines.join("\n")}\n`;
}

/** The marks of what did not fit, in an object, an array and a string, and of an object that lies too deep. */
const CUT = /"\$more":|"… \d+ more"|…"|"\$text":"\[(?!Getter|Setter|Proxy|Circular|Promise)[A-Z][\w$]*\]"/;

/** A second line for "no difference", if some of these calls have values that were recorded only in part. */
export function cutValuesNote(calls: Calls, from = 0, to = calls.count): string {
  for (let call = from; call < to; call++) {
    if (![calls.input(call), calls.output(call)].some((index) => CUT.test(calls.values[index] ?? ""))) continue;
    return "\nSome values were cut short. To compare more of them, record with a higher CODEMOD_TRACE_VALUE_DEPTH or CODEMOD_TRACE_VALUE_WIDTH.";
  }
  return "";
}

/** Names the runs, and their threads that have the difference. */
export function headers(good: ComparedRun, bad: ComparedRun, parting: Parting | undefined, paint: Paint): string[] {
  const header = (mark: string, run: ComparedRun, side: Side | undefined): string => {
    const sibling = side?.siblings[0];
    const thread = sibling !== undefined && run.calls.threads.length > 1 ? ` (${threadName(run.calls, sibling)})` : "";
    return paint("bold", `${mark} ${run.name}${thread}`);
  };
  return [header("---", good, parting?.good), header("+++", bad, parting?.bad)];
}

export function partingLines(good: ComparedRun, bad: ComparedRun, parting: Parting, paint: Paint): string[] {
  const a = callAt(parting.good);
  const b = callAt(parting.bad);
  // What leads up to the difference is the same in both runs, so either can tell it.
  const [{ calls }, side] = b === undefined ? [good, parting.good] : [bad, parting.bad];
  const call = callAt(side) as number;
  if (isTest(calls, call) && a !== undefined && b !== undefined) {
    const [was, is] = [outcomeText(good.calls, a, 2 * LONGEST_VALUE), outcomeText(bad.calls, b, 2 * LONGEST_VALUE)];
    return [
      paint("red", `- ${was}`),
      paint("green", `+ ${is}`),
      `Its traced calls are the same.${cutValuesNote(calls, call + 1, calls.after(call))}`,
    ];
  }
  const callers = callersOf(calls, call).filter((caller) => !isTest(calls, caller));
  const shownCallers = callers.slice(-CALLERS_SHOWN);
  const margin = "  ".repeat(shownCallers.length);
  const skipped = (count: number, noun: string, indent: string): string[] =>
    count > 0 ? [paint("dim", `  ${indent}… ${counted(count, noun)}`)] : [];
  const sideText = (run: ComparedRun, own: number | undefined): string => {
    if (own !== undefined) return wholeText(run.calls, own);
    return side.index === 0 && calls.parent(call) < 0 ? "(no such thread)" : "(no further call)";
  };

  const { source } = memberOf(calls, call);
  return [
    ...skipped(callers.length - shownCallers.length, "outer call", ""),
    ...shownCallers.map((caller, level) => `  ${"  ".repeat(level)}${startText(calls, caller, LONGEST_VALUE)}`),
    ...skipped(side.index - SIBLINGS_SHOWN, "earlier call", margin),
    ...side.siblings
      .slice(Math.max(0, side.index - SIBLINGS_SHOWN), side.index)
      .map((sibling) => `  ${margin}${wholeText(calls, sibling)}`),
    paint("red", `- ${margin}${sideText(good, a)}`),
    paint("green", `+ ${margin}${sideText(bad, b)}`),
    "",
    `The runs part at ${memberName(memberOf(calls, call))}${source && ` (${printable(source)})`}: ${cause(good, a, bad, b, parting.at)}.`,
  ];
}

const callAt = ({ siblings, index }: Side): number | undefined => siblings[index];

const wholeText = (calls: Calls, call: number): string =>
  `${startText(calls, call, LONGEST_VALUE)} ${outcomeText(calls, call, LONGEST_VALUE)}`.trim();

function cause(
  good: ComparedRun,
  a: number | undefined,
  bad: ComparedRun,
  b: number | undefined,
  at: Parting["at"],
): string {
  if (a === undefined || b === undefined) return `only ${(a === undefined ? bad : good).name} makes this call`;
  if (at === "start") {
    const [before, after] = [memberOf(good.calls, a), memberOf(bad.calls, b)];
    if (memberName(before) !== memberName(after) || before.static !== after.static) {
      return `it comes in place of ${before.static ? "static " : ""}${memberName(before)}`;
    }
    const [was, is] = [inputOf(good.calls, a), inputOf(bad.calls, b)];
    return after.action === "set" ? changeIn("value", was?.[0], is?.[0]) : changeIn("arguments", was, is);
  }
  const [was, is] = [good.calls.status(a), bad.calls.status(b)];
  if (was !== is) return `it ${endingOf(bad.calls, b)}, where it ${endingOf(good.calls, a)} before`;
  const output = ({ calls }: ComparedRun, call: number): Captured | undefined =>
    calls.output(call) === 0 ? undefined : valueAt(calls, calls.output(call));
  return changeIn(is === Status.raised ? "error" : "result", output(good, a), output(bad, b));
}
