import type { Captured } from "../runtime/events.js";
import { formatDuration, formatValue, printable, shownName } from "../runtime/format.js";
import { formatLocals } from "../runtime/lines-format.js";
import {
  type Calls,
  isTest,
  memberOf,
  type RanLine,
  Status,
  type Thread,
  type ViewedMember,
  valueAt,
} from "./calls.js";
import { clip } from "./clip.js";
import { testErrorText } from "./failure/test-error.js";

export const formatMicroseconds = (time: number): string => formatDuration(time / 1000);

/** `Cart.add`, `new Cart`, `get Cart.total`, `price`. */
export function memberName(member: ViewedMember): string {
  if (member.kind === "constructor") return printable(`new ${member.class}`);
  return printable(`${member.action === "call" ? "" : `${member.action} `}${shownName(member)}`);
}

export function threadName(calls: Calls, call: number): string {
  const { pid, thread } = calls.threads[calls.thread(call)] as Thread;
  return thread === 0 ? `process ${pid}` : `process ${pid}, worker ${thread}`;
}

/** The arguments of a call, or the one value that was written. Undefined when they were not recorded. */
export function inputOf(calls: Calls, call: number): Captured[] | undefined {
  return calls.input(call) === 0 ? undefined : (valueAt(calls, calls.input(call)) as Captured[]);
}

/** What follows the member's name: `(2, 3)`, ` = 3`, or nothing. Each value is cut to `longest` characters. */
export function inputText(calls: Calls, call: number, longest = Infinity): string {
  const { action, kind } = memberOf(calls, call);
  const input = inputOf(calls, call)
    ?.map((value) => clip(formatValue(value), longest))
    .join(", ");
  if (action === "set") return ` = ${input ?? "…"}`;
  return action === "call" && kind !== "accessor" && kind !== "test" ? `(${input ?? "…"})` : "";
}

export const startText = (calls: Calls, call: number, longest = Infinity): string =>
  memberName(memberOf(calls, call)) + inputText(calls, call, longest);

/** The result or the error. Empty when there is none to tell. */
export function outputText(calls: Calls, call: number): string {
  return calls.output(call) === 0 ? "" : formatValue(valueAt(calls, calls.output(call)));
}

/** The code that wrote or deleted a field, or nothing. */
export function writerText(calls: Calls, call: number): string {
  return calls.by(call) === 0 ? "" : printable(String(valueAt(calls, calls.by(call))));
}

/** The words for each `Status`. */
const ENDINGS = {
  call: ["", "returned", "raised", "never returned", "had no recorded end"],
  promise: ["", "resolved", "rejected", "never settled"],
  test: ["", "passed", "failed", "never ended", "skipped"],
};

/** How a call ended, in a word or two: `raised`, `never settled`, `passed`. */
export function endingOf(calls: Calls, call: number): string {
  return ENDINGS[isTest(calls, call) ? "test" : calls.promised(call) ? "promise" : "call"][calls.status(call)] ?? "";
}

/** The result or the error, after `resolved` or `rejected` if it came through a promise. */
export function resultText(calls: Calls, call: number, longest = Infinity): string {
  const output = clip(isTest(calls, call) ? testErrorText(calls, call) : outputText(calls, call), longest);
  if (calls.promised(call)) return `${endingOf(calls, call)}${output && ` ${output}`}`;
  return output || (calls.status(call) === Status.raised ? endingOf(calls, call) : "");
}

/** How a call ended: `→ 3`, `✗ RangeError: too many`, `never returned`, or nothing. An error may be twice as long. */
export function outcomeText(calls: Calls, call: number, longest = Infinity): string {
  const status = calls.status(call);
  if (status === Status.raised) return `✗ ${resultText(calls, call, longest * 2)}`;
  if (status === Status.unfinished || isTest(calls, call)) return endingOf(calls, call);
  const result = resultText(calls, call, longest);
  return result && `→ ${result}`;
}

/** The locals that a line changed, by name. */
export const changesOf = (calls: Calls, { changes }: RanLine): Record<string, Captured> =>
  changes === 0 ? {} : (valueAt(calls, changes) as Record<string, Captured>);

/** `total = 8, item = "tea"`. Each value is cut to `longest` characters. */
export const changesText = (calls: Calls, ran: RanLine, longest = Infinity): string =>
  formatLocals(changesOf(calls, ran), (value) => clip(formatValue(value), longest));

/** One of a call's times: a lower bound if it never returned, and nothing for an instant. */
export function timeText(calls: Calls, call: number, time: number): string {
  if (calls.status(call) === Status.instant) return "";
  return (calls.status(call) === Status.unfinished ? "≥ " : "") + formatMicroseconds(time);
}
