import type { Captured } from "./events.js";
import { formatValue, printable } from "./format.js";
import type { LineEvent } from "./lines-probe.js";

/** `total = 8, item = "tea"`. */
export function formatLocals(
  values: Record<string, Captured>,
  format: (value: Captured) => string = formatValue,
): string {
  return Object.entries(values)
    .map(([name, value]) => `${printable(name)} = ${format(value)}`)
    .join(", ");
}

/** An event as the live tree prints it: `line 12`, then `line 12: total = 8`. */
export function formatLineEvent(event: LineEvent): string {
  if (event.event === "locals") return `line ${event.line}: ${formatLocals(event.values)}`;
  return `line ${event.line}${event.skipped ? `: … ${event.skipped} more round${event.skipped === 1 ? "" : "s"}` : ""}`;
}
