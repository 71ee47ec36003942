// What the processes of a recorded command tell `record`. Printing it themselves would mix it into their output.
import fs from "node:fs";
import { readText } from "./files.js";

const { appendFileSync } = fs;

/** A file that calls are recorded in. */
export interface SourceFile {
  /** As the events give it. */
  name: string;
  path: string;
  /** From a source map, for a file that was not shipped with it. */
  text?: string;
}

export type LogEntry =
  | { kind: "started" }
  | { kind: "warning"; message: string }
  | { kind: "traced"; time: number; sources: SourceFile[]; matched: string[] };

export function writeLog(log: string, entry: LogEntry): void {
  try {
    appendFileSync(log, `${JSON.stringify(entry)}\n`);
  } catch {
    // A daemon can outlive the recording, and a sandbox can forbid the write.
  }
}

export function readLog(log: string): LogEntry[] {
  return (readText(log) ?? "").split("\n").flatMap((line) => {
    try {
      return [JSON.parse(line) as LogEntry];
    } catch {
      // The end of the file, or a line that a kill cut short.
      return [];
    }
  });
}
