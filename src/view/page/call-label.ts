import { Status, type ViewedMember } from "../calls.js";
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

/** A call on one line: its name, its arguments and how it ended. */
export function callLabel(model: Model, call: number): HTMLElement {
  const { calls } = model;
  const status = calls.status(call);
  const tone = status === Status.raised ? "raised" : status === Status.unfinished ? "unfinished" : "returned";
  const outcome = outcomeText(calls, call, LONGEST_OUTCOME);
  return element(
    "span.call",
    {},
    memberLabel(model, calls.member(call)),
    element("span.input", {}, inputText(calls, call, LONGEST_INPUT)),
    element(`span.outcome.${tone}`, {}, outcome && ` ${outcome}`),
  );
}
