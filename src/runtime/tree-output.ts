import type { TraceEvent } from "./events.js";
import { formatDuration, formatStart, formatValue, printable } from "./format.js";
import { printLine } from "./host.js";
import type { Output } from "./tracer.js";

const MAX_INDENT = 40;

/** Prints each event as it happens, so that the last line before a hang or a kill names the running call. */
export function treeOutput(): Output {
  return (event) => {
    const indent = "  ".repeat(Math.min(event.depth, MAX_INDENT));
    printLine(`${event.label ? `[${printable(event.label)}] ` : ""}${indent}${describe(event)}`);
  };
}

function describe(event: TraceEvent): string {
  if (event.event === "return" || event.event === "raise") {
    const name = printable(event.kind === "constructor" ? `new ${event.class}` : `${event.class}.${event.member}`);
    const took = `(${formatDuration(event.duration ?? 0)})`;
    if (event.event === "raise") return `✗ ${name} threw ${formatValue(event.error)} ${took}`;
    return event.value === undefined ? `← ${name} ${took}` : `← ${name} = ${formatValue(event.value)} ${took}`;
  }
  if (event.event === "call" || event.open) return `→ ${formatStart(event)}`;
  const read = event.event === "get" ? ` = ${formatValue(event.value)}` : "";
  return `· ${formatStart(event)}${read}${event.by ? `  by ${printable(event.by)}` : ""}`;
}
