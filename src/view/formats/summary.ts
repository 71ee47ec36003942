import { printable } from "../../runtime/format.js";
import { type Calls, formatCount, type ViewedMember } from "../calls.js";
import { formatMicroseconds, memberName } from "../describe.js";
import { type Total, totalsOf } from "../totals.js";
import type { FormatOptions } from "./format.js";

/** A table with one row a member. The numbers come first, so that they line up whatever script the names are in. */
export function* summary(calls: Calls, { paint }: FormatOptions): Generator<string> {
  const totals = totalsOf(calls);
  if (totals.length === 0) return;
  const anyUnfinished = totals.some((total) => total.unfinished > 0);
  const cells: [string, (total: Total) => string][] = [
    ["calls", (total) => formatCount(total.calls)],
    ["errors", (total) => formatCount(total.errors)],
    ["unfinished", (total) => formatCount(total.unfinished)],
    ["total", (total) => formatMicroseconds(total.total)],
    ["self", (total) => formatMicroseconds(total.self)],
  ];
  const columns = cells
    .filter(([title]) => title !== "unfinished" || anyUnfinished)
    .map(([title, cell]) => {
      const width = totals.reduce((widest, total) => Math.max(widest, cell(total).length), title.length);
      return { title, cell, width };
    });

  yield `${paint("bold", `${columns.map(({ title, width }) => title.padStart(width)).join("  ")}  member`)}\n`;
  for (const total of totals) {
    const member = calls.members[total.member] as ViewedMember;
    const numbers = columns.map(({ title, cell, width }) => {
      const text = cell(total).padStart(width);
      return title === "errors" && total.errors > 0 ? paint("red", text) : text;
    });
    const notes = printable([member.label && `[${member.label}]`, member.source].filter(Boolean).join(" "));
    yield `${numbers.join("  ")}  ${memberName(member)}${notes && `  ${paint("dim", notes)}`}\n`;
  }
}
