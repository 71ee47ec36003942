import type { Calls, Warn } from "../calls.js";

export type Paint = (style: "bold" | "dim" | "red" | "green" | "yellow" | "cyan", text: string) => string;

export interface FormatOptions {
  /** The trace's name, for a title. */
  name: string;
  fold: boolean;
  /** Whether the tree shows long values whole. */
  wide: boolean;
  /** Whether the tree keeps to the calls that matter most. */
  abridged?: boolean;
  /** What reading the trace warned of. */
  warnings: readonly string[];
  paint: Paint;
  warn: Warn;
}

/** Turns calls into text, piece by piece, so that the whole of it is never in memory. */
export type Format = (calls: Calls, options: FormatOptions) => Iterable<string>;
