import type { Range } from "../../../src/engine/transform/define.js";
import { AFTER, Document, END, KEY_END, NONE, PARENT, ROW, START, VALUE_START } from "./document.js";
import { JSON5_ESCAPE, JSON5_SCALAR, skipName } from "./json5.js";
import { badString, pastLimit, unexpected } from "./syntax-error.js";
import { skipTrivia } from "./trivia.js";

/** Deeper text is refused, which lets everything that reads a document recurse. */
const MAX_DEPTH = 1000;
/** Bounds the memory that one file can take. */
const MAX_VALUES = 5_000_000;

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACKET = 0x5d;

const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;

/** Parses JSON with comments and trailing commas, or JSON5. Throws a `CodemodError` at the first fault. */
export function parse(text: string, json5 = false): Document {
  const comments: Range[] = [];
  let table: Int32Array = new Int32Array(Math.min((text.length >> 3) + 16, MAX_VALUES) * ROW);
  let size = 0;
  let depth = 0;
  let parent = NONE;
  /** The bracket that will close `parent`. */
  let closer = 0;
  let at = skipTrivia(text, text.startsWith("\ufeff") ? 1 : 0, comments, json5);
  if (at === text.length) return new Document(text, table, 0, comments, json5);

  for (;;) {
    if (depth > 0 && text.charCodeAt(at) === closer) {
      const row = parent * ROW;
      table[row + END] = ++at;
      table[row + AFTER] = size;
      parent = table[row + PARENT] as number;
      if (--depth > 0) closer = closerOf(text.charCodeAt(table[parent * ROW + VALUE_START] as number));
    } else {
      const row = size++ * ROW;
      if (row === table.length) table = grow(table, at);
      table[row + PARENT] = parent;
      table[row + START] = table[row + KEY_END] = at;
      if (closer === CLOSE_BRACE) {
        if (!json5 && text.charCodeAt(at) !== QUOTE) throw unexpected(text, at, "a key in double quotes");
        table[row + KEY_END] = at = json5 ? skipJson5(text, at, "a key") : skipString(text, at);
        at = skipTrivia(text, at, comments, json5);
        if (text.charCodeAt(at) !== COLON) throw unexpected(text, at, '":"');
        at = skipTrivia(text, at + 1, comments, json5);
      }
      table[row + VALUE_START] = at;
      const first = text.charCodeAt(at);
      if (first === OPEN_BRACE || first === OPEN_BRACKET) {
        if (++depth > MAX_DEPTH) throw pastLimit(`is nested more than ${MAX_DEPTH} levels deep`, at);
        parent = size - 1;
        closer = closerOf(first);
        at = skipTrivia(text, at + 1, comments, json5);
        continue;
      }
      if (json5) at = skipJson5(text, at, "a value");
      else at = first === QUOTE ? skipString(text, at) : skipScalar(text, at);
      table[row + END] = at;
      table[row + AFTER] = size;
    }

    at = skipTrivia(text, at, comments, json5);
    if (depth === 0) break;
    const next = text.charCodeAt(at);
    if (next === COMMA) at = skipTrivia(text, at + 1, comments, json5);
    else if (next !== closer) throw unexpected(text, at, closer === CLOSE_BRACE ? '"," or "}"' : '"," or "]"');
  }
  if (at < text.length) throw unexpected(text, at, "the end of the file");
  return new Document(text, table, size, comments, json5);
}

function closerOf(opener: number): number {
  return opener === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET;
}

function skipString(text: string, start: number): number {
  let at = start + 1;
  for (;;) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code >= 0x20 && code !== BACKSLASH) at++;
    else {
      const end = skipMatch(ESCAPE, text, at);
      if (end === 0) throw badString(text, start, at);
      at = end;
    }
  }
}

function skipScalar(text: string, start: number): number {
  // Most scalars are short whole numbers, which a loop reads faster than a pattern.
  let at = start;
  let code = text.charCodeAt(at);
  if (code !== 0x30) while (code >= 0x30 && code <= 0x39) code = text.charCodeAt(++at);
  if (at > start && code === COMMA) return at;
  const end = skipMatch(SCALAR, text, start);
  if (end === 0) throw unexpected(text, start, "a value");
  return end;
}

function skipJson5(text: string, start: number, expected: "a key" | "a value"): number {
  const quote = text[start];
  if (quote !== '"' && quote !== "'") {
    const end = expected === "a key" ? skipName(text, start) : skipMatch(JSON5_SCALAR, text, start);
    if (end === 0) throw unexpected(text, start, expected, true);
    return end;
  }
  let at = start + 1;
  for (let char = text[at]; char !== quote; char = text[at]) {
    const end = char === "\\" ? skipMatch(JSON5_ESCAPE, text, at) : at + 1;
    if (end === 0 || char === undefined || char === "\n" || char === "\r") throw badString(text, start, at);
    at = end;
  }
  return at + 1;
}

/** Where the match that starts at `start` ends, or 0 if there is none. */
function skipMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

function grow(table: Int32Array, offset: number): Int32Array {
  if (table.length >= MAX_VALUES * ROW) throw pastLimit(`holds more than ${MAX_VALUES / 1e6} million values`, offset);
  const larger = new Int32Array(Math.min(table.length * 2, MAX_VALUES * ROW));
  larger.set(table);
  return larger;
}
