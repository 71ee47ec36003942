import { formatValue, printable } from "../../runtime/format.js";
import { counted } from "../../view/calls.js";
import { type Call, type CallsById, callersOf, nameOf } from "./calls.js";

/** Heads the tree in a matcher's message, which then needs no second one. */
export const TREE_HEADING = "Recorded calls:";

const MOST_LINES = 60;
const DEEPEST_INDENT = 32;

/** A deep recursion would be mostly spaces, so its levels are given as numbers. */
const indent = (level: number): string =>
  "  ".repeat(Math.min(level, DEEPEST_INDENT)) + (level > DEEPEST_INDENT ? `[${level}] ` : "");

interface Line {
  call: Call;
  level: number;
}

/** A call on one line, with nothing in it that differs from run to run. */
export function callText(call: Call): string {
  const { action, kind, label, status, result, promise } = call;
  // The label that `wrapTrace` makes up holds an object's number.
  const tag = label === undefined || label.replace(/#\d+$/, "#") === `${call.class}#` ? "" : `[${label}] `;
  const args = call.args?.map(formatValue).join(", ") ?? "…";
  const input = action === "set" ? ` = ${args}` : action === "call" && kind !== "accessor" ? `(${args})` : "";
  const start = printable(tag + nameOf(call)) + input;
  if (status === "running") return `${start} … still running`;
  if (promise?.status === "pending") return `${start} … not settled`;
  if (promise?.status === "rejected") return `${start} ✗ rejected ${formatValue(promise.result)}`;
  if (promise) return `${start} → resolved ${formatValue(promise.result)}`;
  if (status === "raised") return `${start} ✗ ${formatValue(result)}`;
  return result === undefined ? start : `${start} → ${formatValue(result)}`;
}

/** Every call, under its caller. */
export function wholeTree(calls: CallsById): string {
  const lines = inTreeOrder(calls).map(({ call, level }) => indent(level) + callText(call));
  return lines.join("\n") || "(no calls)";
}

/** The tree for a failure: the lines around the first marked call, with its callers, and who wrote each field. */
export function markedTree(calls: CallsById, marked: readonly number[] = [], most: number = MOST_LINES): string {
  const lines = inTreeOrder(calls);
  const focus = lines.findIndex(({ call }) => call.id === marked[0]);
  const from = Math.max(0, Math.min(focus - most / 2, lines.length - most));
  const first = lines[from]?.call;
  const callers = new Set(first ? [...callersOf(calls, first)].slice(0, most / 2) : []);
  const marks = new Set(marked);
  const shown: string[] = [];
  let next = 0;
  const skipTo = (index: number): void => {
    if (index > next) shown.push(`  … ${counted(index - next, "call")}`);
    next = index + 1;
  };
  for (const [index, { call, level }] of lines.entries()) {
    if ((index < from || index >= from + most) && !callers.has(call)) continue;
    skipTo(index);
    const writer = call.by ? `  by ${printable(call.by)}` : "";
    shown.push(`${marks.has(call.id) ? "> " : "  "}${indent(level)}${callText(call)}${writer}`);
  }
  skipTo(lines.length);
  return shown.join("\n");
}

/** With a stack of its own, as a chain of async calls can be deeper than the call stack. */
function inTreeOrder(calls: CallsById): Line[] {
  const children = new Map<number | null, Call[]>();
  for (const call of calls.values()) {
    const parent = calls.has(call.parent ?? -1) ? call.parent : null;
    const siblings = children.get(parent);
    if (siblings) siblings.push(call);
    else children.set(parent, [call]);
  }
  const lines: Line[] = [];
  const waiting: Line[] = [];
  const queue = (parent: number | null, level: number): void => {
    for (const call of children.get(parent)?.sort((a, b) => b.id - a.id) ?? []) waiting.push({ call, level });
  };
  queue(null, 0);
  for (let line = waiting.pop(); line; line = waiting.pop()) {
    lines.push(line);
    queue(line.call.id, line.level + 1);
  }
  return lines;
}
