import type { Captured } from "../../runtime/events.js";
import { formatValue, printable } from "../../runtime/format.js";
import { type Calls, valueAt } from "../calls.js";
import { changeIn } from "../change.js";

/** The fields of what a test failed with. A thrown value that is no error is the `message`. */
export function testError(calls: Calls, test: number): Record<string, Captured | undefined> {
  if (calls.output(test) === 0) return {};
  const error = valueAt(calls, calls.output(test));
  const isError = typeof error === "object" && error !== null && "message" in error;
  if (!isError) return { message: typeof error === "string" ? error : formatValue(error) };
  // Jest keeps `actual` and `expected` there.
  const { matcherResult } = error;
  return typeof matcherResult === "object" && !Array.isArray(matcherResult) ? { ...matcherResult, ...error } : error;
}

/** Whether a call and a test failed with one message. A call's is cut shorter. */
export const isSameMessage = (ofCall: string, ofTest: string): boolean =>
  ofCall === ofTest || (ofCall.endsWith("…") && ofTest.startsWith(ofCall.slice(0, -1)));

/** The name and message of a test's error, over several lines and without the runner's colours. */
export function testErrorLines(calls: Calls, test: number): string[] {
  const { $error, message } = testError(calls, test);
  const text = [$error, message].filter((part) => typeof part === "string" && part !== "").join(": ");
  return text
    .replace(/\p{Cc}\[[\d;]*m/gu, "")
    .trim()
    .split(/\r?\n/)
    .map(printable);
}

/** The error on one line. Of a comparison that takes many, that is the first and the part that differs. */
export function testErrorText(calls: Calls, test: number): string {
  const [first = "", ...more] = testErrorLines(calls, test);
  const { actual, expected } = testError(calls, test);
  const compares = actual !== undefined && expected !== undefined && formatValue(actual) !== formatValue(expected);
  if (more.length === 0 || !compares) return [first, ...more].join(" ").replace(/ +/g, " ");
  return `${first.replace(/:$/, "")}: ${changeIn("actual", expected, actual)}`;
}

/** Vitest writes `Object {`, and a comma after the last item. */
const asJson = (text: string): string =>
  text.replace(/(^|: |^ +)(?:Object|Array) (?=[[{])/gm, "$1").replace(/,(\n\s*[\]}])/g, "$1");

/** A value that a runner handed over as text. */
export function parsed(value: Captured | undefined): Captured | undefined {
  try {
    return typeof value === "string" ? JSON.parse(asJson(value)) : value;
  } catch {
    return value === "undefined" || value === "NaN" ? { $text: value } : value;
  }
}
