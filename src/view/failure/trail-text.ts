import { printable } from "../../runtime/format.js";
import { type Calls, childrenOf, counted, memberOf, Status } from "../calls.js";
import { clip } from "../clip.js";
import { memberName, outcomeText, resultText, startText } from "../describe.js";
import type { Paint } from "../formats/format.js";
import { REASONS, type Trail } from "./trail.js";

const LONGEST_TRAIL = 5;

/** How lines are written for one terminal. */
export interface Pen {
  paint: Paint;
  width: number;
}

export function testHeading(calls: Calls, test: number, { paint, width }: Pen): string[] {
  const name = clip(memberName(memberOf(calls, test)), width - 2);
  const error = calls.status(test) === Status.unfinished ? "never ended" : resultText(calls, test, width - 2);
  return [`${paint("red", "✗")} ${paint("bold", name)}`, `  ${paint("red", error)}`];
}

export function testTrail(calls: Calls, test: number, trail: Trail | undefined, pen: Pen): string[] {
  if (!trail) return [pen.paint("dim", "  It made no traced call.")];
  // With nothing to follow, what the test did last is the best lead.
  const earlier = trail.reason === "last" ? childrenOf(calls, test).slice(-3, -1) : [];
  return [...earlier.map((call) => fitted(calls, call, "  ", pen)), ...trailLines(calls, trail, pen)];
}

export function trailLines(calls: Calls, trail: Trail, pen: Pen): string[] {
  const skipped = trail.calls.length > LONGEST_TRAIL ? trail.calls.length - LONGEST_TRAIL + 1 : 0;
  const shown = skipped > 0 ? trail.calls.toSpliced(1, skipped, -1) : trail.calls;
  const lines = shown.map((call, level) => {
    const margin = "  ".repeat(level + 1);
    return call < 0 ? margin + pen.paint("dim", `… ${counted(skipped, "level")}`) : fitted(calls, call, margin, pen);
  });
  const { source } = memberOf(calls, trail.calls.at(-1) as number);
  const where = `${"  ".repeat(shown.length)}↑ ${REASONS[trail.reason]}${source && `: ${printable(source)}`}`;
  return [...lines, pen.paint("dim", where)];
}

/** A call on one line of the terminal. Its arguments and its outcome share the room. */
function fitted(calls: Calls, call: number, margin: string, { paint, width }: Pen): string {
  const room = Math.max(40, width - margin.length - 1);
  const [start, outcome] = [startText(calls, call, room / 2), outcomeText(calls, call)];
  const shownStart = clip(start, Math.max(Math.ceil(room / 2), room - outcome.length));
  const shownOutcome = clip(outcome, room - shownStart.length);
  const tone = calls.status(call) === Status.returned ? "green" : "red";
  return margin + shownStart + (outcome && ` ${paint(tone, shownOutcome)}`);
}
