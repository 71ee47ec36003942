import { printable } from "../../runtime/format.js";
import { callersOf, counted, durationOf, isLate, memberOf, Status, valueAt } from "../calls.js";
import { formatMicroseconds, inputOf, threadName, timeText, writerText } from "../describe.js";
import { callLabel, memberLabel } from "./call-label.js";
import { element } from "./dom.js";
import type { Model } from "./model.js";
import { pretty } from "./pretty.js";

const MOST_CALLERS = 50;

/** The panel that tells all that is known of the selected call. */
export function createDetails(model: Model): HTMLElement {
  const hint = element("p.empty", {}, "Select a call to see its arguments, result and source position.");
  const panel = element("aside.details", { ariaLabel: "Selected call", tabIndex: 0 }, hint);
  model.on("select", () => {
    const call = model.selected;
    const { source } = memberOf(model.calls, call);
    const hadFocus = panel.contains(document.activeElement);
    panel.replaceChildren(
      element("h2", {}, memberLabel(model, model.calls.member(call))),
      element("p.source", {}, printable(source)),
      facts(model, call),
      ...values(model, call),
      ...callers(model, call),
    );
    if (hadFocus) panel.focus();
  });
  return panel;
}

const section = (title: string, ...content: HTMLElement[]): HTMLElement =>
  element("section", { ariaLabel: title }, element("h3", {}, title), ...content);

function facts({ calls }: Model, call: number): HTMLElement {
  const member = memberOf(calls, call);
  const entries: [string, string | false][] = [
    ["Duration", timeText(calls, call, durationOf(calls, call))],
    ["Self", timeText(calls, call, calls.self(call))],
    ["Began at", formatMicroseconds(calls.start(call)) + (isLate(calls, call) ? ", after its caller ended" : "")],
    ["Object", member.static ? "static" : calls.instance(call) !== 0 && `#${calls.instance(call)}`],
    ["Thread", calls.threads.length > 1 && threadName(calls, call)],
    ["Changed by", writerText(calls, call)],
    ["Label", printable(member.label)],
  ];
  const items = entries.map(
    ([term, text]) => text && element("div", {}, element("dt", {}, term), element("dd", {}, text)),
  );
  return element("dl", {}, ...items);
}

function values({ calls }: Model, call: number): HTMLElement[] {
  const input = inputOf(calls, call)?.map((value) => element("pre", {}, pretty(value))) ?? [];
  const output = calls.output(call) === 0 ? undefined : pretty(valueAt(calls, calls.output(call)));
  const status = calls.status(call);
  const sections =
    input.length > 0 ? [section(memberOf(calls, call).action === "set" ? "Value" : "Arguments", ...input)] : [];
  if (status === Status.raised) sections.push(section("Error", element("pre.raised", {}, output ?? "raised")));
  else if (status === Status.unfinished)
    sections.push(section("Result", element("pre.unfinished", {}, "never returned")));
  else if (output !== undefined) sections.push(section("Result", element("pre", {}, output)));
  return sections;
}

function callers(model: Model, call: number): HTMLElement[] {
  const all = callersOf(model.calls, call).reverse();
  const links: HTMLElement[] = all
    .slice(0, MOST_CALLERS)
    .map((caller) => element("button.link", { onclick: () => model.select(caller) }, callLabel(model, caller)));
  if (all.length > MOST_CALLERS) links.push(element("p", {}, `… ${counted(all.length - MOST_CALLERS, "more caller")}`));
  return all.length > 0 ? [section("Called from", ...links)] : [];
}
