// Failures that lie outside any test.
import type { EventRecord } from "../../runtime/events.js";
import { isOpen } from "../change.js";
import { eventOf, forEachRawLine, idOn, isFailure, isOfCall, opensCall, parseRawLine } from "../read/glance.js";
import { isSameMessage } from "./test-error.js";

const MOST_CALLS = 200;

/** The ids of the calls that may tell why a program failed. */
export interface LastWords {
  /** Those that its last error passed through, unless a traced call caught it and others were still running. */
  raised: Set<string>;
  running: Set<string>;
}

export function lastWords(path: string): LastWords {
  const running = new Set<string>();
  let failures: string[] = [];
  forEachRawLine(path, (line) => {
    const event = eventOf(line);
    if (!isOfCall(event) || idOn(line, "test") !== undefined) return;
    const id = idOn(line, "id") ?? "";
    if (!opensCall(event)) running.delete(id);
    else if (line.includes('"open":true')) running.add(id);
    if (event === "return" && line.includes('"promise":true')) running.add(id);
    if (isFailure(event) && failures.push(line) > 2 * MOST_CALLS) failures = failures.slice(-MOST_CALLS);
  });
  const raised = failures.flatMap((line) => (parseRawLine(line) as EventRecord | undefined) ?? []);
  const last = raised.at(-1);
  const chain = new Set(last && (last.parent === null || running.size === 0) ? [last.id] : []);
  for (const { id, parent } of raised.reverse()) if (parent !== null && chain.has(parent)) chain.add(id);
  return { raised: chain, running: new Set([...running].slice(-MOST_CALLS)) };
}

/** For each test that failed with an error raised outside it in its thread, as in `beforeAll`, the ids of the calls that raised it. */
export function raisedForTests(path: string): Map<string, Set<string>> {
  const raising = new Map<string, Set<string>>();
  const found = new Map<string, Set<string>>();
  forEachRawLine(path, (line) => {
    const event = eventOf(line);
    const isOutside = isFailure(event) && idOn(line, "test") === undefined;
    const record = isOutside || (event === "test-end" && raising.size > 0) ? parseRawLine(line) : undefined;
    if (!record || !("error" in record) || !isOpen(record.error)) return;
    if (typeof record.error.message !== "string") return;
    const message = `${record.pid} ${record.thread} ${record.error.message}`;
    if (isOutside) {
      const ids = raising.get(message) ?? new Set<string>();
      if (ids.size < MOST_CALLS) raising.set(message, ids.add(record.id));
    } else {
      const [, ids] = [...raising].findLast(([own]) => isSameMessage(own, message)) ?? [];
      if (ids) found.set(record.id, ids);
    }
  });
  return found;
}
