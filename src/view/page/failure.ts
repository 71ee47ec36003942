import { hasFailed, memberOf, testOf, testsOf } from "../calls.js";
import { endingOf, memberName } from "../describe.js";
import { testErrorText } from "../failure/test-error.js";
import { REASONS, type Trail, trailOf } from "../failure/trail.js";
import { element } from "./dom.js";
import type { Model } from "./model.js";

const trails = new Map<number, Trail | undefined>();

/** The calls that led a test to fail. */
export function trailOfTest({ calls }: Model, test: number): Trail | undefined {
  if (!trails.has(test)) trails.set(test, hasFailed(calls, test) ? trailOf(calls, test) : undefined);
  return trails.get(test);
}

/** Selects where the next failing test went wrong, or the previous one. Tells whether any test failed. */
export function goToFailure(model: Model, direction: 1 | -1): boolean {
  const { calls, selected } = model;
  const failing = testsOf(calls).filter((test) => hasFailed(calls, test));
  const from = selected < 0 ? -1 : (testOf(calls, selected) ?? selected);
  const test =
    direction > 0
      ? (failing.find((own) => own > from) ?? failing[0])
      : (failing.findLast((own) => own < from) ?? failing.at(-1));
  if (test === undefined) return false;
  model.select(test);
  model.emit("zoom");
  // Lines are recorded only where they were asked for, so those are what the reader is after.
  const trail = trailOfTest(model, test)?.calls ?? [];
  const withLines = model.withLines.filter((call) => call > test && call < calls.after(test));
  model.select(withLines.findLast((call) => trail.includes(call)) ?? withLines.at(-1) ?? trail.at(-1));
  return true;
}

/** Above a call of a failing test: which test it is, its error, and whether this is the call to look at. */
export function failureCard(model: Model, call: number): HTMLElement | undefined {
  const { calls } = model;
  const test = testOf(calls, call);
  if (test === undefined || test === call || !hasFailed(calls, test)) return undefined;
  const trail = trailOfTest(model, test);
  return element(
    "button.failure",
    { title: "Show the test", onclick: () => model.select(test) },
    element("b", {}, `✗ ${memberName(memberOf(calls, test))}`),
    element("span.error", {}, testErrorText(calls, test) || endingOf(calls, test)),
    trail?.calls.at(-1) === call && element("span.reason", {}, `↓ ${REASONS[trail.reason]}`),
  );
}
