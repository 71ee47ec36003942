import type { InMemoryOptions } from "./in-memory/options.js";

/** The variable through which `codemod record` tells each process of its command what to do. */
export const RECORD_VARIABLE = "CODEMOD_RECORD";

export interface RecordSettings {
  /** Where `record` was run. Patterns and the names of files count from here. */
  root: string;
  cache: string;
  /** The file that takes what the processes have to tell `record`. */
  log: string;
  /** The stored choices, the flags, and what comes of both. Absent with `--rewrite`: nothing is traced in memory. */
  choices?: Record<"stored" | "given" | "all", InMemoryOptions>;
}

/** The key of the {@link Recorder} on `process`, which is the one object that Vitest's contexts share with their thread. */
export const RECORDER_KEY = "codemod-kit.recorder";
