import type { Captured } from "../../runtime/events.js";
import { formatValue } from "../../runtime/format.js";
import { type Calls, callersOf, childrenOf, hasFailed, isTest, memberOf, Status, valueAt } from "../calls.js";
import { isOpen } from "../change.js";
import { parsed, testError } from "./test-error.js";

/** The calls that led to a failure, each the caller of the next, and why the last is the place to look. */
export interface Trail {
  calls: number[];
  reason: keyof typeof REASONS;
}

export const REASONS = {
  error: "the error starts here",
  hang: "it got no further",
  value: "the wrong value first shows here",
  last: "the last call before it failed",
};

/** Where a test went wrong, as far as its calls can tell. For -1, where the whole run did. */
export function trailOf(calls: Calls, test: number): Trail | undefined {
  const roots = childrenOf(calls, test);
  const last = lastOwnCall(calls, roots);
  if (last === undefined) return undefined;
  const error = test < 0 ? {} : testError(calls, test);
  const leadingTo = (call: number | undefined, reason: Trail["reason"]): Trail | undefined =>
    call === undefined
      ? undefined
      : { reason, calls: [...callersOf(calls, call), call].filter((one) => !isTest(calls, one)) };
  const findLast = (fits: (call: number) => boolean): number | undefined => {
    for (let call = calls.after(roots.at(-1) ?? last) - 1; call > test; call--) if (fits(call)) return call;
    return undefined;
  };
  const hangs = (call: number): boolean => calls.status(call) === Status.unfinished;
  const hung = test < 0 || hangs(test) || /time(d )?out/i.test(String(error.message));
  return (
    leadingTo(
      findLast((call) => raises(calls, call, error.message)),
      "error",
    ) ??
    leadingTo(hung ? findLast(hangs) : undefined, "hang") ??
    leadingTo(originOfValue(calls, roots, error), "value") ??
    (calls.status(last) === Status.raised
      ? leadingTo(
          descend(calls, last, (call) => calls.output(call) === calls.output(last) && hasFailed(calls, call)),
          "error",
        )
      : leadingTo(last, "last"))
  );
}

/** A runner reads the getters of the error that a test threw, and those calls are not the test's own doing. */
function lastOwnCall(calls: Calls, roots: number[]): number | undefined {
  const raised = roots.findLast((call) => calls.status(call) === Status.raised);
  const thrown = raised === undefined ? undefined : testError(calls, raised).$error;
  return roots.findLast((call) => call === raised || memberOf(calls, call).class !== thrown);
}

/** Follows the last child that fits, as far as there is one. */
function descend(calls: Calls, from: number, fits: (call: number) => boolean): number {
  for (let call = from; ; ) {
    const child = childrenOf(calls, call).findLast(fits);
    if (child === undefined) return call;
    call = child;
  }
}

/** A call's error is cut shorter than a test's. */
function raises(calls: Calls, call: number, message: Captured | undefined): boolean {
  if (calls.status(call) !== Status.raised || calls.output(call) === 0 || typeof message !== "string") return false;
  const own = testError(calls, call).message;
  return typeof own === "string" && (own === message || (own.endsWith("…") && message.startsWith(own.slice(0, -1))));
}

/** The deepest call that returned what an assertion got, without having been given it. */
function originOfValue(calls: Calls, roots: number[], error: Record<string, Captured | undefined>): number | undefined {
  if (error.actual === undefined) return undefined;
  // Some runners hand over the two values as text.
  const readings = [[error.actual, error.expected], [error.actual, error.expected].map(parsed)];
  for (const [actual = null, expected] of readings) {
    const part = wrongPart(actual, expected);
    const holds = (index: number, value: Captured): boolean => {
      if (index === 0) return false;
      // `true` or `0` is found in almost any object, and tells nothing there.
      const held = valueAt(calls, index);
      return isCommon(value) ? isSame(held, value) : contains(held, value);
    };
    const gives = (call: number, value: Captured): boolean =>
      calls.status(call) === Status.returned && holds(calls.output(call), value);
    const root = roots.findLast((call) => gives(call, actual)) ?? roots.findLast((call) => gives(call, part));
    if (root === undefined) continue;
    const makes = (value: Captured) => (call: number) => gives(call, value) && !holds(calls.input(call), value);
    // The test may have passed on the value from an earlier call.
    const first = makes(part)(root) ? root : (roots.findLast((call) => call < root && makes(part)(call)) ?? root);
    return descend(calls, first, (call) => makes(actual)(call) || makes(part)(call));
  }
  return undefined;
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
