import { printable } from "../../runtime/format.js";
import { callersOf, counted, durationOf, isLate, isTest, memberOf, Status, valueAt } from "../calls.js";
import { endingOf, formatMicroseconds, inputOf, threadName, timeText, writerText } from "../describe.js";
import { testError, testErrorLines } from "../failure/test-error.js";
import { REASONS } from "../failure/trail.js";
import { callLink, memberLabel, testLabel } from "./call-label.js";
import { element } from "./dom.js";
import { failureCard, trailOfTest } from "./failure.js";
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
    const ofTest = isTest(model.calls, call);
    const name = ofTest ? testLabel(model, call) : [memberLabel(model, model.calls.member(call))];
    panel.replaceChildren(
      failureCard(model, call) ?? "",
      element("div.title", {}, element("h2", {}, ...name), element("p.source", {}, printable(source))),
      facts(model, call),
      ...(ofTest ? verdict(model, call) : [element("div.ends", {}, ...values(model, call)), ...callers(model, call)]),
    );
    panel.scrollTop = 0;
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
    ["Outcome", isTest(calls, call) && endingOf(calls, call)],
    ["Calls left out", member.omitted ? String(member.omitted) : false],
    ["Promise returned after", calls.promised(call) > 0 && formatMicroseconds(calls.promised(call) - 1)],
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
  const [failed, gave] = calls.promised(call) ? ["Rejected with", "Resolved to"] : ["Error", "Result"];
  if (status === Status.raised)
    sections.push(section(failed, element("pre.raised", {}, output ?? endingOf(calls, call))));
  else if (status === Status.unfinished)
    sections.push(section("Result", element("pre.unfinished", {}, endingOf(calls, call))));
  else if (output !== undefined) sections.push(section(gave, element("pre", {}, output)));
  return sections;
}

/** Why a test failed, and the calls that led there. */
function verdict(model: Model, test: number): HTMLElement[] {
  const { actual, expected } = testError(model.calls, test);
  const message = testErrorLines(model.calls, test).join("\n");
  const compared = Object.entries({ Expected: expected, Got: actual }).flatMap(([title, value]) =>
    value === undefined
      ? []
      : section(title, element("pre", {}, typeof value === "string" && value.includes("\n") ? value : pretty(value))),
  );
  const trail = trailOfTest(model, test);
  const links = trail?.calls.slice(-MOST_CALLERS).map((call) => callLink(model, call)) ?? [];
  return [
    ...(message ? [section("Error", element("pre.raised", {}, message))] : []),
    element("div.ends", {}, ...compared),
    ...(trail ? [section("Calls that led to it", ...links, element("p.hint", {}, `↑ ${REASONS[trail.reason]}`))] : []),
  ];
}

function callers(model: Model, call: number): HTMLElement[] {
  const all = callersOf(model.calls, call).reverse();
  const links: HTMLElement[] = all.slice(0, MOST_CALLERS).map((caller) => callLink(model, caller));
  if (all.length > MOST_CALLERS) links.push(element("p", {}, `… ${counted(all.length - MOST_CALLERS, "more caller")}`));
  return all.length > 0 ? [section("Called from", ...links)] : [];
}
