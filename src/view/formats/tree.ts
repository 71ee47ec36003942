import { printable } from "../../runtime/format.js";
import { type Calls, durationOf, isLate, memberOf, rootsByThread, Status } from "../calls.js";
import { formatMicroseconds, outcomeText, startText, threadName, writerText } from "../describe.js";
import { foldText, walker } from "../fold.js";
import type { FormatOptions } from "./format.js";

/** Below this level a line gives its level as a number, or a deep recursion would be mostly spaces. */
const DEEPEST_INDENT = 32;
const LONGEST_VALUE = 60;

/** One line a call, under its caller. */
export function* tree(calls: Calls, options: FormatOptions): Generator<string> {
  const { fold, paint } = options;
  const walk = walker(calls, fold);
  const threads = rootsByThread(calls);
  for (const [index, roots] of threads.entries()) {
    if (threads.length > 1) yield `${index > 0 ? "\n" : ""}${paint("bold", threadName(calls, roots[0] as number))}\n`;
    for (const step of walk(roots)) {
      if (step.type === "enter") {
        yield `${indent(calls.level(step.call))}${callLine(calls, step.call, step.previous, options)}\n`;
      } else if (step.type === "fold") {
        const time = step.hidden.reduce((sum, call) => sum + durationOf(calls, call), 0);
        const isTimed = step.hidden.some((call) => hasEnded(calls, call));
        const text = `… ${foldText(step)}${isTimed ? `  ${formatMicroseconds(time)}` : ""}`;
        yield `${indent(calls.level(step.hidden[0] as number))}${paint("dim", text)}\n`;
      }
    }
  }
}

function indent(level: number): string {
  return level <= DEEPEST_INDENT ? "  ".repeat(level) : `${"  ".repeat(DEEPEST_INDENT)}[${level}] `;
}

const hasEnded = (calls: Calls, call: number): boolean =>
  calls.status(call) === Status.returned || calls.status(call) === Status.raised;

function callLine(calls: Calls, call: number, previous: number | undefined, { wide, paint }: FormatOptions): string {
  const longest = wide ? Infinity : LONGEST_VALUE;
  const status = calls.status(call);
  const { label } = memberOf(calls, call);
  const outcome = outcomeText(calls, call, longest);
  const style = status === Status.raised ? "red" : status === Status.unfinished ? "yellow" : "green";
  const overlaps = previous !== undefined && hasEnded(calls, previous) && calls.start(call) < calls.end(previous);
  const notes = [
    hasEnded(calls, call) ? formatMicroseconds(durationOf(calls, call)) : "",
    isLate(calls, call) ? "(after its caller ended)" : overlaps ? "(concurrent)" : "",
    writerText(calls, call) && `by ${writerText(calls, call)}`,
  ].filter(Boolean);
  return (
    (label && paint("dim", `[${printable(label)}] `)) +
    startText(calls, call, longest) +
    (outcome && ` ${paint(style, outcome)}`) +
    (notes.length > 0 ? `  ${paint("dim", notes.join(" "))}` : "")
  );
}
