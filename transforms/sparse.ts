// Parsing is most of the work of tracing, and most of a large file has no class in it. A quick look at strings,
// comments and braces finds the top-level statements, and only those that matter are parsed.
import type { ts } from "ts-morph";
import { parseSource } from "../src/engine/transform/parse.js";

/** A smaller file parses in a few milliseconds, and then has all its syntax errors reported. */
const LEAST_LENGTH = 8000;

const TOKEN = /[{}"'`/]|\n(?=(?:export|const) )/g;
const STRING = /"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*'/y;
const TEMPLATE_PART = /(?:[^`\\$]|\\[\s\S]|\$(?!\{))*(?:`|\$\{)/y;
const LINE_COMMENT = /.*/y;
const PATTERN = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;

/**
 * Parses a file at its own offsets, with stubs for runs of top-level statements that `matters` turns down. It keeps
 * the first run, and enough to show that the file is a module. A kept statement may lose its leading comments.
 */
export function parseSparsely(path: string, text: string, matters: (part: string) => boolean): ts.SourceFile {
  const starts = text.length >= LEAST_LENGTH && /\.[cm]?ts$/.test(path) ? statementStarts(text) : undefined;
  if (starts) {
    const firstExport = starts.find((start) => text.startsWith("export", start));
    const parts = [0, ...starts].map((start, index) => {
      const part = text.slice(start, starts[index]);
      return index === 0 || start === firstExport || matters(part) ? part : `0/*${" ".repeat(part.length - 6)}*/;`;
    });
    try {
      return Object.assign(parseSource(path, parts.join(""), { parents: false }), { text });
    } catch {
      // The whole text tells whether the fault is the file's.
    }
  }
  return parseSource(path, text, { parents: false });
}

/** Where top-level statements start a line with `export` or `const`, or `undefined` if only a parser could tell. */
function statementStarts(text: string): number[] | undefined {
  const starts: number[] = [];
  /** For each open brace, whether it is that of a template's `${`. */
  const braces: boolean[] = [];
  const endOf = (pattern: RegExp, from: number): number => {
    pattern.lastIndex = from;
    return pattern.test(text) ? pattern.lastIndex : -1;
  };
  for (let end = endOf(TOKEN, 0); end >= 0; end = endOf(TOKEN, end)) {
    const char = text[end - 1];
    if (char === "{") braces.push(false);
    else if (char === "\n") {
      if (braces.length === 0) starts.push(end);
    } else if (char === "`" || char === "}") {
      const resumesTemplate = char === "`" || braces.pop();
      if (resumesTemplate === undefined) return undefined;
      if (resumesTemplate) end = endOf(TEMPLATE_PART, end);
      if (resumesTemplate && text[end - 1] === "{") braces.push(true);
    } else if (char !== "/") end = endOf(STRING, end - 1);
    else if (text[end] === "/") end = endOf(LINE_COMMENT, end);
    else if (text[end] === "*") end = (text.indexOf("*/", end + 1) + 1 || -2) + 1;
    else end = afterSlash(text, end, endOf(PATTERN, end - 1));
    if (end < 0) return undefined;
  }
  return braces.length === 0 ? starts : undefined;
}

/** Where to go on after a slash that divides or opens a regular expression, or -1 if that is unclear and matters. */
function afterSlash(text: string, next: number, patternEnd: number): number {
  if (patternEnd < 0) return next;
  if (/(?:[(,=:[&|?;{]|=>|(?<![\w$.#])return)\s*$/.test(text.slice(Math.max(next - 41, 0), next - 1)))
    return patternEnd;
  return /[{}"'`]|\/[/*]/.test(text.slice(next, patternEnd + 1)) ? -1 : next;
}
