import type { EventRecord } from "../../runtime/events.js";
import { eventOf, forEachRawLine, idOn, isFailure, isOfCall, opensCall, parseRawLine } from "../read/glance.js";

const MOST_CALLS = 200;

/**
 * The ids of the calls that may tell why a program failed outside any test: those that its last error passed through
 * if no traced call caught it, and otherwise those that were still running.
 */
export function lastWords(path: string): Set<string> {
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
  if (running.size > 0 && last?.parent !== null) return new Set([...running].slice(-MOST_CALLS));
  const chain = new Set(last ? [last.id] : []);
  for (const { id, parent } of raised.reverse()) if (parent !== null && chain.has(parent)) chain.add(id);
  return chain;
}
