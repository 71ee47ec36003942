import { printable } from "../../runtime/format.js";
import { counted, memberOf, type RanLine, Status, sourceOf } from "../calls.js";
import { clip } from "../clip.js";
import { changesText, outcomeText } from "../describe.js";
import { element } from "./dom.js";
import { highlighted } from "./highlight.js";
import type { Model } from "./model.js";

/** How many lines of the file to show around those of the call. */
const BEFORE = 40;
const AFTER = 160;
const MOST_LINES = 3000;
const LONGEST_LINE = 400;
const LONGEST_VALUE = 80;

/** The source around one call. */
export interface Listing {
  element: HTMLElement;
  /** Marks the step, and shows beside each line what it had changed by then. For -1, by the end. */
  show(step: number): void;
  rowAt(line: number): HTMLElement | undefined;
}

/** `pick` is told of a click on a line that ran. */
export function createListing(model: Model, call: number, ran: RanLine[], pick: (line: number) => void): Listing {
  const { calls } = model;
  const head = memberOf(calls, call).line;
  const text = sourceOf(calls, call)?.lines ?? [];
  const stepsAt = new Map<number, number[]>();
  for (const [step, { line }] of ran.entries()) {
    if (!stepsAt.get(line)?.push(step)) stepsAt.set(line, [step]);
  }
  const numbers = new Set(stepsAt.keys());
  const last = Math.min(Math.max(head, ...numbers) + AFTER, text.length, head + MOST_LINES);
  for (let line = Math.max(1, head - BEFORE); line <= last; line++) numbers.add(line);

  const rows = new Map<number, { row: HTMLElement; values: HTMLElement }>();
  for (const line of [...numbers].sort((a, b) => a - b)) {
    const code = printable(clip(text[line - 1] ?? "", LONGEST_LINE).replaceAll("\t", "  "));
    const times = stepsAt.get(line)?.length ?? 0;
    const values = element("span.values");
    const row = element(
      "div.line",
      times > 0 ? { onclick: () => getSelection()?.isCollapsed !== false && pick(line) } : {},
      element("span.gutter", {}, String(line)),
      element("span.times", {}, times > 1 && `×${times}`),
      element("code", {}, ...highlighted(code)),
      values,
    );
    row.classList.toggle("ran", times > 0);
    row.classList.toggle("head", line === head);
    rows.set(line, { row, values });
  }

  function show(step: number): void {
    const now = step < 0 ? ran.length - 1 : step;
    for (const [line, steps] of stepsAt) {
      const { row, values } = rows.get(line) as { row: HTMLElement; values: HTMLElement };
      const past = steps.filter((own) => own <= now);
      // The last test of a loop changes nothing, and its last round is of more use.
      const own = (step < 0 ? past.findLast((one) => ran[one]?.changes) : undefined) ?? past.at(-1);
      const one = ran[own ?? -1];
      const isLast = past.at(-1) === ran.length - 1;
      const tone = calls.status(call) === Status.returned ? "returned" : "raised";
      values.replaceChildren(
        ...[
          one?.skipped && element("span.skipped", {}, `… ${counted(one.skipped, "more round")}`),
          one?.changes && element("span.changes", {}, changesText(calls, one, LONGEST_VALUE)),
          isLast && element(`span.${tone}`, {}, outcomeText(calls, call, LONGEST_VALUE)),
        ].filter((part) => part instanceof HTMLElement),
      );
      values.title = one ? changesText(calls, one) : "";
      row.classList.toggle("ahead", past.length === 0);
      row.ariaCurrent = ran[step]?.line === line ? "step" : null;
    }
  }

  const listing = element(
    "div.listing",
    { tabIndex: 0 },
    element("div", {}, ...[...rows.values()].map(({ row }) => row)),
  );
  listing.classList.toggle("stepped", ran.length > 0);
  return { element: listing, show, rowAt: (line) => rows.get(line)?.row };
}
