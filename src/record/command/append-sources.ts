import { appendFileSync } from "node:fs";
import { LATEST_FORMAT, type SourceRecord } from "../../runtime/events.js";
import { withoutSecrets } from "../../runtime/lines-source.js";
import { readText, stampOf } from "../files.js";
import type { LogEntry, SourceFile } from "../run-log.js";

/** Adds the text of each traced file to the trace, once, unless it has changed since it last ran. */
export function appendSources(trace: string, log: readonly LogEntry[]): void {
  const files = new Map<string, SourceFile & { time: number }>();
  for (const entry of log) {
    if (entry.kind === "traced")
      for (const source of entry.sources) files.set(source.name, { ...source, time: entry.time });
  }
  const lines = [...files].flatMap(([file, { path, time, text: fromMap }]) => {
    const text = fromMap ?? (stampOf(path) <= time ? readText(path) : undefined);
    if (text === undefined) return [];
    return [
      `${JSON.stringify({ v: LATEST_FORMAT, event: "source", file, text: withoutSecrets(text) } satisfies SourceRecord)}\n`,
    ];
  });
  appendFileSync(trace, lines.join(""));
}
