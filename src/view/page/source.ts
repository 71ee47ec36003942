import type { Captured } from "../../runtime/events.js";
import { formatValue, printable } from "../../runtime/format.js";
import { callsByLine, counted, formatCount, isTest, memberOf, type RanLine, sourceOf } from "../calls.js";
import { changesOf } from "../describe.js";
import { callLink } from "./call-label.js";
import { button, element, onKeys } from "./dom.js";
import { createListing, type Listing } from "./listing.js";
import type { Model } from "./model.js";
import { pretty } from "./pretty.js";

const MOST_LINKS = 20;

/** The source of the selected call. Where its lines were recorded, it steps through them. */
export function createSource(model: Model): HTMLElement {
  const { calls } = model;
  const pane = element("section.code", { ariaLabel: "Source", hidden: true });
  const position = element("output", { ariaLabel: "Step" });
  const slider = element("input", {
    type: "range",
    min: "0",
    ariaLabel: "Step",
    oninput: () => go(Number(slider.value)),
  });
  const back = button("‹ Back", "The line before (K)", () => move(-1));
  const forward = button("Step ›", "The next line (J)", () => move(1));
  const state = element("div.state");
  /** Coming back from a call that a line made, the reader goes on from that line. */
  const reached = new Map<number, number>();
  let listing: Listing | undefined;
  let ran: RanLine[] = [];
  let made: number[][] = [];
  let step = -1;

  function go(next: number): void {
    step = next;
    reached.set(model.selected, step);
    listing?.show(step);
    slider.value = String(step < 0 ? ran.length - 1 : step);
    position.value = step < 0 ? counted(ran.length, "step") : `${formatCount(step + 1)} of ${formatCount(ran.length)}`;
    const links = (made[step] ?? []).slice(0, MOST_LINKS).map((call) => callLink(model, call));
    state.replaceChildren(...localsAt(model, ran, step < 0 ? ran.length - 1 : step, step >= 0), ...links);
    listing?.rowAt(ran[step]?.line ?? 0)?.scrollIntoView({ block: "nearest" });
  }

  /** From no step, forward is the first and back is the last. */
  function move(by: 1 | -1): void {
    if (ran.length > 0) go(step < 0 ? (by > 0 ? 0 : ran.length - 1) : Math.max(0, Math.min(step + by, ran.length - 1)));
  }

  /** Goes to the next time that a line ran. */
  function pick(line: number): void {
    const later = ran.findIndex((one, index) => index > step && one.line === line);
    go(later >= 0 ? later : ran.findIndex((one) => one.line === line));
  }

  model.on("select", () => {
    const call = model.selected;
    const source = sourceOf(calls, call);
    const { file, line } = memberOf(calls, call);
    ran = calls.lines(call);
    made = callsByLine(calls, call, ran);
    pane.hidden = isTest(calls, call) || (!source && ran.length === 0);
    listing = pane.hidden ? undefined : createListing(model, call, ran, pick);
    if (!listing) return;
    slider.max = String(ran.length - 1);
    const hint = element("span.hint", {}, "Record with --lines to step through it");
    const tools = ran.length > 0 ? [position, slider, back, forward] : source?.lines.length ? [hint] : [];
    pane.replaceChildren(
      element("div.toolbar", {}, element("span.source", {}, printable(file)), ...tools),
      ...(source?.note ? [element("p.warning", {}, source.note)] : []),
      listing.element,
      ...(ran.length > 0 ? [state] : []),
    );
    const head = listing.rowAt(line);
    listing.element.scrollTop = head?.offsetTop ?? 0;
    go(reached.get(call) ?? -1);
  });
  onKeys(document, { j: () => move(1), k: () => move(-1) });
  onKeys(slider, { j: () => move(1), k: () => move(-1) });
  return pane;
}

/** Each local as it was after a step. With `marks`, those that the step changed stand out. */
function localsAt({ calls }: Model, ran: RanLine[], step: number, marks: boolean): HTMLElement[] {
  const locals = new Map<string, { value: Captured; step: number }>();
  for (const [index, one] of ran.slice(0, step + 1).entries()) {
    for (const [name, value] of Object.entries(changesOf(calls, one))) {
      // A whole value outdates the parts of it that were shown before, as `order` does `order.total`.
      for (const part of locals.keys())
        if (part.startsWith(`${name}.`) || part.startsWith(`${name}[`)) locals.delete(part);
      locals.set(name, { value, step: index });
    }
  }
  return [...locals].map(([name, local]) =>
    element(
      marks && local.step === step ? "span.local.changed" : "span.local",
      { title: pretty(local.value) },
      element("b", {}, printable(name)),
      ` = ${formatValue(local.value)}`,
    ),
  );
}
