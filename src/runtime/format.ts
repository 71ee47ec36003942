import type { Captured, TraceEvent } from "./events.js";
import { stringify } from "./json.js";

type Fields = { [key: string]: Captured };
type Named = Pick<TraceEvent, "event" | "class" | "member" | "kind" | "args" | "value">;

// Control characters, line separators and the marks that reorder text.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Makes text safe for one line of a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) =>
    char === "\n" ? "\\n" : `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A captured value on one printable line, much as it would be written in code. */
export function formatValue(value: Captured | undefined): string {
  return value === undefined ? "undefined" : printable(show(value));
}

/** `Cart.add` for a member, and the name alone for a function. It is not yet {@link printable}. */
export function shownName(named: Pick<TraceEvent, "class" | "member">): string {
  return named.class === "" ? named.member : `${named.class}.${named.member}`;
}

/** What an event starts, on one printable line: `Cart.add(2)`, `new Cart()`, `get Cart.total`, `set Cart.size = 3`. */
export function formatStart(event: Named): string {
  const name = printable(shownName(event));
  if (event.event === "set") return `set ${name} = ${formatValue(event.value)}`;
  if (event.event === "get" || event.event === "del") return `${event.event} ${name}`;
  const args = (event.args ?? []).map(formatValue).join(", ");
  return `${event.kind === "constructor" ? `new ${printable(event.class)}` : name}(${args})`;
}

/** Milliseconds in the unit that reads best. */
export function formatDuration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)}s`;
  return milliseconds >= 1 ? `${milliseconds.toFixed(1)}ms` : `${Math.round(milliseconds * 1000)}µs`;
}

function show(value: Captured): string {
  if (value === null || typeof value !== "object") return stringify(value);
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  if (typeof value.$text === "string") return value.$text;
  const parts = partsOf(value);
  const body = parts.length > 0 ? `{ ${parts.join(", ")} }` : "{}";
  if (typeof value.$error === "string") {
    const headline = value.message ? `${value.$error}: ${plain(value.message)}` : value.$error;
    return parts.length > 0 ? `${headline} ${body}` : headline;
  }
  return typeof value.$type === "string" ? `${value.$type} ${body}` : body;
}

function partsOf(value: Fields): string[] {
  const parts: string[] = [];
  for (const [key, item] of Object.entries(value)) {
    if (key === "$items" && Array.isArray(item)) parts.push(...item.map(show));
    else if (key === "$entries" && Array.isArray(item)) parts.push(...item.map(showEntry));
    else if (key === "$more") parts.push(`… ${show(item)} more`);
    else if (key.startsWith("$$")) parts.push(`${showKey(key.slice(1))}: ${show(item)}`);
    else if (!key.startsWith("$") && !(key === "message" && value.$error)) parts.push(`${showKey(key)}: ${show(item)}`);
  }
  return parts;
}

const plain = (value: Captured): string => (typeof value === "string" ? value : show(value));
const showEntry = (entry: Captured): string => (Array.isArray(entry) ? entry.map(show).join(" => ") : show(entry));
const showKey = (key: string): string => (/^[\w$]+$/.test(key) ? key : stringify(key));
