import { printable } from "../../runtime/format.js";
import { type Calls, counted, durationOf, isLate, memberOf, type RanLine, Status, sourceOf } from "../calls.js";
import { clip } from "../clip.js";
import {
  changesText,
  endingOf,
  formatMicroseconds,
  outcomeText,
  resultText,
  startText,
  writerText,
} from "../describe.js";
import type { Paint } from "./format.js";

/** How a line of the tree is written. Values are cut to `longest` characters. */
export interface LineStyle {
  longest: number;
  paint: Paint;
}

/** A longer line of code does not push the changes of the others to the right. */
const WIDEST_CODE = 60;

export const hasEnded = (calls: Calls, call: number): boolean =>
  calls.status(call) === Status.returned || calls.status(call) === Status.raised;

const toneOf = (calls: Calls, call: number): "red" | "yellow" | "green" =>
  calls.status(call) === Status.raised
    ? "red"
    : hasEnded(calls, call) || calls.status(call) === Status.instant
      ? "green"
      : "yellow";

/** `Cart.add("tea", 2) → 6`. */
export function callText(calls: Calls, call: number, { longest, paint }: LineStyle): string {
  const outcome = outcomeText(calls, call, longest);
  return startText(calls, call, longest) + (outcome && ` ${paint(toneOf(calls, call), outcome)}`);
}

/** A call with its label, its time and what else there is to say of it. */
export function callLine(calls: Calls, call: number, previous: number | undefined, style: LineStyle): string {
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
export function testLines(calls: Calls, test: number, { longest, paint }: LineStyle): string[] {
  const { member, file, omitted } = memberOf(calls, test);
  const status = calls.status(test);
  const mark =
    status === Status.instant ? paint("dim", "-") : paint(toneOf(calls, test), status === Status.returned ? "✓" : "✗");
  const ending = hasEnded(calls, test) ? formatMicroseconds(durationOf(calls, test)) : endingOf(calls, test);
  const notes = [printable(file), ending, omitted && `(${counted(omitted, "call")})`].filter(Boolean);
  const heading = `${mark} ${paint("bold", printable(member))}  ${paint("dim", notes.join("  "))}`;
  return calls.output(test) === 0 ? [heading] : [heading, `  ${paint("red", resultText(calls, test, longest * 4))}`];
}

/** Writes the lines of one call, as `12│ total += price;  total = 8`, with the changes in a column. */
export function lineWriter(calls: Calls, call: number, { longest, paint }: LineStyle): (ran: RanLine) => string {
  const source = sourceOf(calls, call)?.lines ?? [];
  const spaced = (line: number): string => (source[line - 1] ?? "").replaceAll("\t", "  ").trimEnd();
  const indentOf = (line: number): number => spaced(line).search(/\S|$/);
  const margin = indentOf(memberOf(calls, call).line);
  const codeOf = ({ line, skipped }: RanLine): string => {
    const text = skipped ? `${" ".repeat(indentOf(line))}… ${counted(skipped, "more round")}` : spaced(line);
    return clip(printable(text.slice(Math.min(margin, indentOf(line)))), longest * 2);
  };
  let [digits, width] = [0, 0];
  for (const ran of calls.lines(call)) {
    digits = Math.max(digits, String(ran.line).length);
    const { length } = codeOf(ran);
    if (ran.changes !== 0 && length <= WIDEST_CODE) width = Math.max(width, length);
  }
  return (ran) => {
    const [code, changes] = [codeOf(ran), changesText(calls, ran, longest)];
    const gap = width === 0 && code === "" ? " " : " ".repeat(Math.max(0, width - code.length) + 2);
    return `${paint("dim", `${String(ran.line).padStart(digits)}│`)}${code && ` ${code}`}${changes && gap + paint("cyan", changes)}`;
  };
}
