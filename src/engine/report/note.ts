import { isCodemodError, PlacedError } from "../errors.js";
import { shownPath } from "../files/paths.js";
import { positionAt } from "../position.js";
import type { ReportOptions } from "../transform/define.js";

/** Something that a run has to say about a file, or about itself. */
export interface Note {
  level: NonNullable<ReportOptions["level"]>;
  message: string;
  rule?: string | undefined;
  line?: number | undefined;
  column?: number | undefined;
  hint?: string | undefined;
  /** The frames of an error that nobody foresaw. */
  stack?: string | undefined;
}

/** The note for something thrown while `text` was read from `path`. Only an unforeseen error keeps its stack. */
export function errorNote(error: unknown, text?: string, path?: string): Note {
  if (error instanceof PlacedError && path !== undefined && error.place.path === shownPath(path)) {
    const { line, column } = error.place;
    return { level: "error", message: error.reason, hint: error.hint, line, column };
  }
  if (isCodemodError(error)) {
    const { message, hint, offset } = error;
    return {
      level: "error",
      message,
      hint,
      ...(offset === undefined || text === undefined ? {} : positionAt(text, offset)),
    };
  }
  if (!(error instanceof Error)) return { level: "error", message: String(error) };
  const frames = (error.stack ?? "").split("\n").filter((line) => /^\s+at /.test(line));
  // The frames under a transform are always the same, and those of Node itself lead nowhere.
  const caller = frames.findIndex((line) => /^\s+at (?:async )?(?:apply|load)Transform /.test(line));
  const telling = frames.slice(0, caller > 0 ? caller : undefined).filter((line) => !/[ (]node:/.test(line));
  return { level: "error", message: `${error.name}: ${error.message}`, stack: telling.join("\n") };
}

/** Whether any of these notes keeps a file from being written. */
export const hasError = (notes: readonly Note[]): boolean => notes.some((note) => note.level === "error");
