import { CodemodError } from "../../../src/engine/errors.js";

/** What the parser can be looking for. */
export type Expected =
  "a value" | "a key" | "a key in double quotes" | '":"' | '"," or "}"' | '"," or "]"' | "the end of the file";

const JSON5_NUMBER = /^(?:[+-]?(?:Infinity|NaN|0[xX][\da-fA-F]|\.\d|\d+\.(?!\d))|\+\d)/;
const JSON5_KEY = /^[\p{ID_Start}$_][\p{ID_Continue}$]*\s*:/u;
const TELLING_ESCAPE = /^\\(?:['v\r\n]|0(?!\d)|x[\da-fA-F]{2})/;

/** The error for text at `offset` that is not what the grammar asks for. */
export function unexpected(text: string, offset: number, expected: Expected, isJson5 = false): CodemodError {
  const ahead = text.slice(offset, offset + 200);
  const wantsKey = expected === "a key in double quotes";
  if (ahead[0] === "'" && (wantsKey || expected === "a value")) return json5("A string in single quotes", offset);
  if (wantsKey && JSON5_KEY.test(ahead)) return json5("A key without quotes", offset);
  if (!isJson5 && expected === "a value" && JSON5_NUMBER.test(ahead))
    return json5("This way to write a number", offset);
  if (/^(?:<{7}|={7}|>{7})/.test(ahead))
    return new CodemodError("The file has an unresolved merge conflict", { offset });
  return new CodemodError(`Expected ${expected}, but found ${describe(ahead)}`, { offset });
}

/** The error for the string that opens at `start` and goes wrong at `offset`. */
export function badString(text: string, start: number, offset: number): CodemodError {
  const ahead = text.slice(offset, offset + 4);
  if (TELLING_ESCAPE.test(ahead)) return json5("This escape", offset);
  if (/^\\./.test(ahead)) {
    return new CodemodError("This is not an escape of JSON", { offset, hint: "Write a backslash as \\\\." });
  }
  if (/^(?:\\?$|[\r\n])/.test(ahead)) return new CodemodError("This string is never closed", { offset: start });
  return new CodemodError(`A string holds ${describe(ahead)}, which must be written as an escape`, { offset });
}

/** The error for a file that is too large in some way, as in "holds more than 5 million values". */
export function pastLimit(fault: string, offset: number): CodemodError {
  return new CodemodError(`The file ${fault}, which is the limit`, { offset });
}

function json5(what: string, offset: number): CodemodError {
  return new CodemodError(`${what} is JSON5, but this file is read as JSON`, {
    offset,
    hint: "JSON5 is read in .json5 files, and in the configs of Babel and Renovate.",
  });
}

function describe(ahead: string): string {
  if (ahead === "") return "the end of the file";
  const visible = /^(?:[\w.+-]{1,20}|[^\p{C}\p{Z}])/u.exec(ahead)?.[0];
  if (visible) return visible === '"' ? "a string" : `"${visible}"`;
  return `the character U+${(ahead.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0")}`;
}
