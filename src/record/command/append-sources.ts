import { appendFileSync } from "node:fs";
import { LATEST_FORMAT, type SourceRecord } from "../../runtime/events.js";
import { withoutSecrets } from "../../runtime/lines-source.js";
import { readText, stampOf } from "../files.js";
import type { LogEntry, SourceFile } from "../run-log.js";

/** Adds the text of each traced file to the trace, once, unless it has changed since it last ran. */
export function appendSources(trace: string, log: readonly LogEntry[], warn: (message: string) => void): void {
  const files = new Map<string, SourceFile & { first: number; last: number }>();
  for (const entry of log) {
    if (entry.kind !== "traced") continue;
    for (const source of entry.sources) {
      files.set(source.name, { ...source, first: files.get(source.name)?.first ?? entry.time, last: entry.time });
    }
  }
  const edited: string[] = [];
  const lines = [...files].flatMap(([file, { path, first, last, text: fromMap }]) => {
    const text = fromMap ?? (stampOf(path) <= last ? readText(path) : undefined);
    if (text === undefined) return [];
    if (fromMap === undefined && stampOf(path) > first) edited.push(file);
    return [
      `${JSON.stringify({ v: LATEST_FORMAT, event: "source", file, text: withoutSecrets(text) } satisfies SourceRecord)}\n`,
    ];
  });
  appendFileSync(trace, lines.join(""));
  if (edited.length > 0)
    warn(`${edited.join(", ")} changed during the run, and earlier calls are shown beside the last text`);
}
