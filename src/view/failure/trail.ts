import type { Captured } from "../../runtime/events.js";
import { type Calls, callersOf, childrenOf, hasFailed, isTest, memberOf, Status } from "../calls.js";
import { isSameMessage, testError } from "./test-error.js";
import { gives, holds, wrongValueOf } from "./wrong-value.js";

/** The calls that led to a failure, each the caller of the next, and why the last is the place to look. */
export interface Trail {
  calls: number[];
  reason: keyof typeof REASONS;
}

export const REASONS = {
  error: "the error is thrown in this call",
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
    leadingTo(test < 0 ? undefined : originOfValue(calls, test), "value") ??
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

function raises(calls: Calls, call: number, message: Captured | undefined): boolean {
  if (calls.status(call) !== Status.raised || calls.output(call) === 0 || typeof message !== "string") return false;
  const own = testError(calls, call).message;
  return typeof own === "string" && isSameMessage(own, message);
}

/** The deepest call that returned what an assertion got, without having been given it. */
function originOfValue(calls: Calls, test: number): number | undefined {
  const wrong = wrongValueOf(calls, test);
  if (!wrong) return undefined;
  const { whole, part, root } = wrong;
  const makes = (call: number, value: Captured): boolean =>
    gives(calls, call, value) && !holds(calls, calls.input(call), value);
  // The test may have passed on the value from an earlier call.
  const first = childrenOf(calls, test).findLast((call) => call <= root && makes(call, part)) ?? root;
  return descend(calls, first, (call) => makes(call, whole) || makes(call, part));
}
