import type { Captured } from "../runtime/events.js";
import { formatDuration, formatValue, printable } from "../runtime/format.js";
import { type Calls, memberOf, Status, type Thread, type ViewedMember, valueAt } from "./calls.js";

export const formatMicroseconds = (time: number): string => formatDuration(time / 1000);

/** `Cart.add`, `new Cart`, `get Cart.total`. */
export function memberName(member: ViewedMember): string {
  if (member.kind === "constructor") return printable(`new ${member.class}`);
  return printable(`${member.action === "call" ? "" : `${member.action} `}${member.class}.${member.member}`);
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
  return action === "call" && kind !== "accessor" ? `(${input ?? "…"})` : "";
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

/** How a call ended: `→ 3`, `✗ RangeError: too many`, `never returned`, or nothing. An error may be twice as long. */
export function outcomeText(calls: Calls, call: number, longest = Infinity): string {
  const status = calls.status(call);
  if (status === Status.unfinished) return "never returned";
  const output = outputText(calls, call);
  if (status === Status.raised) return `✗ ${clip(output, longest * 2) || "raised"}`;
  return output && `→ ${clip(output, longest)}`;
}

/** One of a call's times: a lower bound if it never returned, and nothing for an instant. */
export function timeText(calls: Calls, call: number, time: number): string {
  if (calls.status(call) === Status.instant) return "";
  return (calls.status(call) === Status.unfinished ? "≥ " : "") + formatMicroseconds(time);
}

/** Cuts text to a length, between characters. */
export function clip(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
