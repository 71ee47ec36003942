import { CodemodError } from "../../../src/engine/errors.js";
import type { Range } from "../../../src/engine/transform/define.js";
import { pastLimit } from "./syntax-error.js";

const MAX_COMMENTS = 500_000;
const REST_OF_LINE = /[^\r\n]*/y;
/** JSON5 also ends a line at U+2028 and U+2029, as a dot does. */
const REST_OF_JSON5_LINE = /.*/y;

/** Gives the end of the spaces and comments at `from`, and adds the comments to the list. */
export function skipTrivia(text: string, from: number, comments: Range[], json5: boolean): number {
  let at = from;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) at++;
    else if (code === 0x2f && (text[at + 1] === "/" || text[at + 1] === "*")) {
      const end = skipComment(text, at, json5);
      if (comments.push({ start: at, end }) > MAX_COMMENTS) throw pastLimit("holds more than 500,000 comments", at);
      at = end;
    } else if (json5 && (code > 0x7f || code < 0x20) && /\s/.test(text[at] as string)) at++;
    else break;
  }
  return at;
}

/** Where the comment that opens at `start` ends. */
export function skipComment(text: string, start: number, json5: boolean): number {
  if (text[start + 1] === "/") {
    const rest = json5 ? REST_OF_JSON5_LINE : REST_OF_LINE;
    rest.lastIndex = start;
    rest.test(text);
    return rest.lastIndex;
  }
  const close = text.indexOf("*/", start + 2);
  if (close < 0) throw new CodemodError("This comment is never closed", { offset: start });
  return close + 2;
}
