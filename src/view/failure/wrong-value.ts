import type { Captured } from "../../runtime/events.js";
import { formatValue } from "../../runtime/format.js";
import { type Calls, childrenOf, Status, valueAt } from "../calls.js";
import { isOpen } from "../change.js";
import { parsed, testError } from "./test-error.js";

/** What a failed assertion got. */
export interface WrongValue {
  whole: Captured;
  /** The part of it that is not as expected. */
  part: Captured;
  /** The last of the test's own calls that returned it. */
  root: number;
}

export function wrongValueOf(calls: Calls, test: number): WrongValue | undefined {
  const error = testError(calls, test);
  if (error.actual === undefined) return undefined;
  const roots = childrenOf(calls, test);
  const given = [error.actual, error.expected];
  // Some runners hand over the two values as text.
  for (const [whole = null, expected] of [given, given.map(parsed)]) {
    const part = wrongPart(whole, expected);
    const root =
      roots.findLast((call) => gives(calls, call, whole)) ?? roots.findLast((call) => gives(calls, call, part));
    if (root !== undefined) return { whole, part, root };
  }
  return undefined;
}

export const gives = (calls: Calls, call: number, value: Captured): boolean =>
  calls.status(call) === Status.returned && holds(calls, calls.output(call), value);

/** Whether the value at an index is this one or has it inside. `true` or `0` is inside almost anything, so it must be it. */
export function holds(calls: Calls, index: number, value: Captured): boolean {
  return index !== 0 && (isCommon(value) ? isSame : contains)(valueAt(calls, index), value);
}

const isCommon = (value: Captured): boolean =>
  /^(true|false|null|undefined|0|1|""|\[\]|\{\})$/.test(formatValue(value));
const isSame = (a: Captured | undefined, b: Captured | undefined): boolean => JSON.stringify(a) === JSON.stringify(b);

const contains = (whole: Captured, part: Captured): boolean =>
  isSame(whole, part) || (isOpen(whole) && Object.values(whole).some((item) => contains(item, part)));

/** The first part of a value that is not as expected, as small as it can be while it is still distinctive. */
function wrongPart(actual: Captured, expected: Captured | undefined): Captured {
  if (!isOpen(actual) || !isOpen(expected)) return actual;
  const [key, item] =
    Object.entries(actual).find(([own, value]) => !own.startsWith("$") && !isSame(value, expected[own])) ?? [];
  return key === undefined || item === undefined || isCommon(item) ? actual : wrongPart(item, expected[key]);
}
