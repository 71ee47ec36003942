import { isTest, memberOf, Status, type ViewedMember } from "../calls.js";
import { inputText, memberName, outcomeText } from "../describe.js";
import { element } from "./dom.js";
import type { Model } from "./model.js";

const LONGEST_INPUT = 44;
const LONGEST_OUTCOME = 200;

/** A member's name, after a dot in the colour that it has on the timeline. */
export function memberLabel(model: Model, member: number): HTMLElement {
  const label = element("span.name", {}, memberName(model.calls.members[member] as ViewedMember));
  label.style.setProperty("--hue", String(model.hues[member]));
  return label;
}

/** The class that colours how a call ended. */
export function toneOf({ calls }: Model, call: number): string {
  const status = calls.status(call);
  if (status === Status.instant && isTest(calls, call)) return "skipped";
  return status === Status.raised ? "raised" : status === Status.unfinished ? "unfinished" : "returned";
}

const MARKS: Record<string, string> = { returned: "✓", skipped: "–" };

/** A test's name, after a mark for its outcome. */
export function testLabel(model: Model, test: number): HTMLElement[] {
  const tone = toneOf(model, test);
  const name = memberName(memberOf(model.calls, test));
  return [element(`span.mark.${tone}`, {}, MARKS[tone] ?? "✗"), element("span.test-name", {}, name)];
}

export const callLink = (model: Model, call: number): HTMLElement =>
  element("button.link", { onclick: () => model.select(call) }, callLabel(model, call));

/** A call on one line: its name, its arguments and how it ended. */
export function callLabel(model: Model, call: number): HTMLElement {
  const { calls } = model;
  const tone = toneOf(model, call);
  if (isTest(calls, call)) {
    const error = tone === "returned" ? "" : outcomeText(calls, call, LONGEST_OUTCOME).replace(/^✗ /, "");
    return element(
      "span.call",
      {},
      ...testLabel(model, call),
      element(`span.outcome.${tone}`, {}, error && `  ${error}`),
    );
  }
  const outcome = outcomeText(calls, call, LONGEST_OUTCOME);
  return element(
    "span.call",
    {},
    memberLabel(model, calls.member(call)),
    element("span.input", {}, inputText(calls, call, LONGEST_INPUT)),
    element(`span.outcome.${tone}`, {}, outcome && ` ${outcome}`),
  );
}
