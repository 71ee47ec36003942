// Parsing is most of the cost of reading a trace. These tell enough of a line, unparsed, to count it or pass over it.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { explainSystemError } from "../../engine/files/system-errors.js";
import type { TraceRecord } from "../../runtime/events.js";
import { LONGEST_LINE, sourceName } from "./lines.js";
import { isRecord, parseObject } from "./shapes.js";

const CHUNK = 2 ** 16;
const NAME_AT = '{"v":1,"event":"'.length;

/** Whether a trace can be read more than once, which a pipe cannot. */
export function canReread(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isFile();
  } catch {
    // Reading it will say what is wrong.
    return false;
  }
}

/** Gives each line of a file as Latin-1, which keeps its bytes and takes no decoding. */
export function forEachRawLine(path: string, visit: (line: string) => void): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const buffer = Buffer.allocUnsafe(CHUNK);
    let rest = "";
    for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer)) {
      const text = buffer.toString("latin1", 0, size);
      let start = 0;
      for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
        visit(start === 0 ? rest + text.slice(0, end) : text.slice(start, end));
        start = end + 1;
      }
      rest = start === 0 ? rest + text : text.slice(start);
      if (rest.length > LONGEST_LINE) return;
    }
    if (rest) visit(rest);
  } catch (error) {
    throw explainSystemError(`Cannot read ${sourceName(path)}`, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The record on a raw line, if it is whole. */
export function parseRawLine(line: string): TraceRecord | undefined {
  const record = parseObject(Buffer.from(line, "latin1").toString().trim());
  return record && isRecord(record) ? record : undefined;
}

/** The `event` of a line that starts as the runtime starts them, and otherwise nothing. */
export function eventOf(line: string): string {
  if (line.startsWith('{"v":1,"event":"') || line.startsWith('{"v":2,"event":"')) {
    return line.slice(NAME_AT, line.indexOf('"', NAME_AT));
  }
  return "";
}

export const opensCall = (event: string): boolean =>
  event === "call" || event === "get" || event === "set" || event === "del";

export const isFailure = (event: string): boolean => event === "raise" || event === "reject";

/** Whether an event is one of a call's own, which name the call's test. */
export const isOfCall = (event: string): boolean =>
  event === "return" || opensCall(event) || isFailure(event) || event === "resolve";

const KEYS = { id: ',"id":"', test: ',"test":"' };

/** A line's `id` or `test`. */
export function idOn(line: string, key: keyof typeof KEYS): string | undefined {
  const at = line.indexOf(KEYS[key]);
  if (at < 0) return undefined;
  const start = at + KEYS[key].length;
  // With a brace before it, the key may be one inside a value.
  const brace = line.indexOf("{", 1);
  if (brace < 0 || brace > at) return line.slice(start, line.indexOf('"', start));
  const id = parseObject(line)?.[key];
  return typeof id === "string" ? id : undefined;
}
