import { abridge } from "../abridge.js";
import { type Calls, counted, durationOf, isTest, type RanLine, rootsByThread } from "../calls.js";
import { formatMicroseconds, threadName } from "../describe.js";
import { type Fold, foldText, type Step, walker } from "../fold.js";
import { callLine, hasEnded, type LineStyle, lineWriter, testLines } from "./call-line.js";
import type { FormatOptions } from "./format.js";

/** Below this level a line gives its level as a number, or a deep recursion would be mostly spaces. */
const DEEPEST_INDENT = 32;
const LONGEST_VALUE = 60;

/** One line a call, under its caller or its test, and among the lines of source that made it. */
export function* tree(calls: Calls, { fold, wide, paint, abridged }: FormatOptions): Generator<string> {
  const style = { longest: wide ? Infinity : LONGEST_VALUE, paint };
  const shown = abridged ? abridge(calls) : undefined;
  const isShown = (call: number): boolean => shown?.has(call) ?? true;
  const opens = (call: number): boolean => {
    if (!shown) return true;
    if (!shown.has(call)) return false;
    for (let child = call + 1; child < calls.after(call); child = calls.after(child)) if (shown.has(child)) return true;
    return calls.lines(call).length > 0;
  };
  const walk = walker(calls, { fold, lines: true, opens });
  const threads = rootsByThread(calls);
  // Where all calls belong to tests, it does not matter which worker ran them.
  const namesThreads = threads.length > 1 && threads.flat().some((root) => !isTest(calls, root));
  for (const [index, roots] of threads.entries()) {
    if (namesThreads) yield `${index > 0 ? "\n" : ""}${paint("bold", threadName(calls, roots[0] as number))}\n`;
    for (const line of rows(calls, walk(roots), style, isShown, opens)) yield `${line}\n`;
  }
}

function* rows(
  calls: Calls,
  steps: Iterable<Step>,
  style: LineStyle,
  isShown: (call: number) => boolean,
  opens: (call: number) => boolean,
): Generator<string> {
  const dim = (text: string): string => style.paint("dim", text);
  /** The calls being written with their lines. What a line calls stands further in than its number. */
  const withLines: { call: number; write: (ran: RanLine) => string }[] = [];
  const margin = (call: number): string => indent(calls.level(call), withLines.length);
  const hidden = { count: 0, margin: "" };
  function* afterHidden(): Generator<string> {
    if (hidden.count > 0) yield hidden.margin + dim(`… ${counted(hidden.count, "call")}`);
    hidden.count = 0;
  }

  for (const step of steps) {
    if (step.type === "leave") {
      if (isShown(step.call)) yield* afterHidden();
      if (withLines.at(-1)?.call === step.call) withLines.pop();
      continue;
    }
    const covered = step.type === "fold" ? step.hidden : [step.call];
    const call = covered[0] as number;
    if (step.type === "fold" ? hidden.count > 0 : !isShown(call)) {
      hidden.count += covered.reduce((sum, one) => sum + calls.after(one) - one, 0);
      hidden.margin = margin(call);
      continue;
    }
    yield* afterHidden();
    if (step.type === "line") {
      if (withLines.at(-1)?.call !== call) withLines.push({ call, write: lineWriter(calls, call, style) });
      yield indent(calls.level(call) + 1, withLines.length - 1) + withLines.at(-1)?.write(step.ran);
    } else if (step.type === "fold") yield margin(call) + dim(foldLine(calls, step));
    else if (isTest(calls, call)) yield* testLines(calls, call, style);
    else {
      const below = opens(call) ? 0 : calls.after(call) - call - 1;
      const note = below > 0 ? dim(` (${counted(below, "call")} below)`) : "";
      yield margin(call) + callLine(calls, call, step.previous, style) + note;
    }
  }
  yield* afterHidden();
}

function foldLine(calls: Calls, fold: Fold): string {
  const time = fold.hidden.reduce((sum, call) => sum + durationOf(calls, call), 0);
  const isTimed = fold.hidden.some((call) => hasEnded(calls, call));
  return `… ${foldText(fold)}${isTimed ? `  ${formatMicroseconds(time)}` : ""}`;
}

function indent(level: number, listings: number): string {
  const steps = level + 3 * listings;
  return steps <= DEEPEST_INDENT ? "  ".repeat(steps) : `${"  ".repeat(DEEPEST_INDENT)}[${level}] `;
}
