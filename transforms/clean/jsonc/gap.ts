import type { Range } from "../../../src/engine/transform/define.js";
import type { Document } from "./document.js";
import { skipComment } from "./trivia.js";

/** One line of the text between two tokens, or a stretch of blank ones. Line ends inside a block comment do not count. */
export interface Line extends Range {
  /** The line end that follows, or "" on the gap's last line. */
  eol: string;
  /** The offset of the comma on this line, or -1. */
  comma: number;
  comments: readonly Range[];
}

/** The text between two items, or between an item and a bracket. */
export type Gap = [Line, ...Line[]];

const NO_COMMENTS: Range[] = [];

/** Splits a gap into lines. The first goes on from the token before the gap, and the last leads up to the one after. */
export function readGap({ text, json5 }: Document, start: number, end: number): Gap {
  let line: Line = { start, end, eol: "", comma: -1, comments: NO_COMMENTS };
  let comments: Range[] | undefined;
  const gap: Gap = [line];
  for (let at = start; at < end; ) {
    const char = text[at];
    if (char === "/") {
      const comment = { start: at, end: skipComment(text, at, json5) };
      comments ??= [];
      comments.push(comment);
      line.comments = comments;
      at = comment.end;
    } else if (char === "\n" || char === "\r" || char === "\u2028" || char === "\u2029") {
      line.end = at;
      line.eol = char === "\r" && text[at + 1] === "\n" ? "\r\n" : char;
      at += line.eol.length;
      const above = gap[gap.length - 2];
      if (gap.length > 2 && above && isBlank(above) && isBlank(line)) {
        above.end = line.end;
        above.eol = line.eol;
        gap.pop();
      }
      line = { start: at, end, eol: "", comma: -1, comments: NO_COMMENTS };
      comments = undefined;
      gap.push(line);
    } else {
      if (char === ",") line.comma = at;
      at++;
    }
  }
  return gap;
}

export function isBlank(line: Line): boolean {
  return line.comma < 0 && line.comments.length === 0;
}
