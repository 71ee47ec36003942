import { printable } from "../../runtime/format.js";
import { type Calls, counted, durationOf, isLate, memberOf, type RanLine, Status, sourceOf } from "../calls.js";
import {
  changesText,
  clip,
  endingOf,
  formatMicroseconds,
  outcomeText,
  resultText,
  startText,
  writerText,
} from "../describe.js";
import type { Paint } from "./format.js";

/** How a line of the tree is written. Values are cut to `longest` characters. */
export interface Style {
  longest: number;
  paint: Paint;
}

/** Changes start in this column, unless the code before them is longer. */
const CODE_WIDTH = 44;

export const hasEnded = (calls: Calls, call: number): boolean =>
  calls.status(call) === Status.returned || calls.status(call) === Status.raised;

const toneOf = (calls: Calls, call: number): "red" | "yellow" | "green" =>
  calls.status(call) === Status.raised
    ? "red"
    : hasEnded(calls, call) || calls.status(call) === Status.instant
      ? "green"
      : "yellow";

/** `Cart.add("tea", 2) → 6`. */
export function callText(calls: Calls, call: number, { longest, paint }: Style): string {
  const outcome = outcomeText(calls, call, longest);
  return startText(calls, call, longest) + (outcome && ` ${paint(toneOf(calls, call), outcome)}`);
}

/** A call with its label, its time and what else there is to say of it. */
export function callLine(calls: Calls, call: number, previous: number | undefined, style: Style): string {
  const { paint } = style;
  const { label } = memberOf(calls, call);
  const overlaps = previous !== undefined && hasEnded(calls, previous) && calls.start(call) < calls.end(previous);
  const notes = [
    hasEnded(calls, call) ? formatMicroseconds(durationOf(calls, call)) : "",
    isLate(calls, call) ? "(after its caller ended)" : overlaps ? "(concurrent)" : "",
    writerText(calls, call) && `by ${writerText(calls, call)}`,
  ].filter(Boolean);
  return (
    (label && paint("dim", `[${printable(label)}] `)) +
    callText(calls, call, style) +
    (notes.length > 0 ? `  ${paint("dim", notes.join(" "))}` : "")
  );
}

/** `✓ cart > adds  test/cart.test.ts`, and under a failed one its error. */
export function testLines(calls: Calls, test: number, { longest, paint }: Style): string[] {
  const { member, file, omitted } = memberOf(calls, test);
  const status = calls.status(test);
  const mark =
    status === Status.instant ? paint("dim", "-") : paint(toneOf(calls, test), status === Status.returned ? "✓" : "✗");
  const ending = hasEnded(calls, test) ? formatMicroseconds(durationOf(calls, test)) : endingOf(calls, test);
  const notes = [printable(file), ending, omitted && `(${counted(omitted, "call")})`].filter(Boolean);
  const heading = `${mark} ${paint("bold", printable(member))}  ${paint("dim", notes.join("  "))}`;
  return calls.output(test) === 0 ? [heading] : [heading, `  ${paint("red", resultText(calls, test, longest * 4))}`];
}

/** `12│ total += price;    total = 8`. */
export function ranLineText(calls: Calls, call: number, ran: RanLine, { longest, paint }: Style): string {
  const number = String(ran.line).padStart(String(memberOf(calls, call).line + 90).length);
  const lines = sourceOf(calls, call)?.lines ?? [];
  const spaced = (line: number): string => (lines[line - 1] ?? "").replaceAll("\t", "  ");
  const margin = spaced(memberOf(calls, call).line).search(/\S|$/);
  const text = spaced(ran.line)
    .replace(new RegExp(`^ {0,${margin}}`), "")
    .trimEnd();
  const code = ran.skipped
    ? `${" ".repeat(text.search(/\S|$/))}… ${counted(ran.skipped, "more round")}`
    : clip(printable(text), longest * 2);
  const changes = changesText(calls, ran, longest);
  const gap = code === "" ? "" : " ".repeat(Math.max(2, CODE_WIDTH - code.length));
  return `${paint("dim", `${number}│ ${code}`.trimEnd())}${changes && `${gap || " "}${paint("cyan", changes)}`}`;
}
