// Takes tracing and hooks out of the source that the console shows. `untrace` does that by syntax, but this thread has
// no compiler, so it goes by the text as it was inserted. What a formatter has spread over lines may stay in sight.
import { closingBracket } from "./brackets.js";

const HOOK_CALL =
  /((?<=\S)[; ])?((\/\* istanbul ignore next -- @preserve \*\/ )?__hooks\d*|(import \{ __hooks|try \{ (require\("|const \{ argv, )).{0,600}?)\("codemod hooks [^"]*"\);( \} catch \{\})? ?/;
const ADDED_FUNCTION = /^(\/\* v8 ignore next.*\r?\n)?function __(hooks|trace)\d*\([\s\S]*?^\}\r?$/gm;
const PREAMBLE =
  /\/\* (eslint-disable --|biome-ignore-all \w+:) codemod-kit \*\/ |paused by codemod-kit: |import "[./]*codemod-kit\/trace\.cjs"; /g;

const GUARD_EDGE =
  /( const __tc\d* = .*?; try \{(?: let \{[^}]*\} = __ta\d*;)?)|\} catch \(__te\d*\) \{ throw [^}]*\} finally \{ __tc\d*\.end(Expression)?\(\w*\); \} /g;

/** Each is replaced with its second item, in this order. */
const PIECES: [RegExp, string][] = [
  [/(\{ const __tb|const __tv)\w*(: any)? =/g, "return"],
  [
    / __tc\d*\.\w+\(__tb\d*\); return __tb\d*( as never)?; \}| __tc\d*\.\w+\(__tv\w*\); return __tv\w*( as never)?;/g,
    "",
  ],
  [/\b__tr\d* = | __tc\d*\.woke\(\);| void __tc\d*\.away\(0\)|0 \? yield __tc\d*\.never : |\/\*__tc\d*\*\/;?/g, ""],
  [/ (static|constructor\((\.\.\.args)?\)) \{( super\(\.\.\.args\);)? __trace\d*\(\d+, this.*?\); \}/g, ""],
];
const SPLIT_AWAIT = /\b(__tc\d*_\d+) = ([\s\S]*?\)), ([^()]*?await\s+)\1\b/g;

/** A file's text as its author wrote it. No line moves. */
export function asWritten(text: string): string {
  if (!/__(tc|trace|hooks)/.test(text)) return text;
  let plain = text.replace(ADDED_FUNCTION, (code) => code.replace(/.+/g, "")).trimEnd();
  plain = plain.replace(PREAMBLE, "").replace(HOOK_CALL, (code, joint) => (joint && code.endsWith(" ") ? " " : ""));
  plain = unwrap(plain, /(?<=(__t[rvb]\w*(: any)? =\s*|__tc\d*\.\w+\())\(void 0, /g, /^\)/);
  plain = unwrap(plain, /\{ __tc\d*\.woke\(0\); /g, /^ \}/);
  plain = unwrap(plain, /try \{ (?=(\w+:\s*)*for\s+await\b)/g, /^ \} finally \{ __tc\d*\.woke\(1\); \}/);
  for (const [pattern, replacement] of PIECES) plain = plain.replace(pattern, replacement);
  plain = unwrap(plain, /\b__tc\d*\.(ret|retAwaited|pass|away|back|woke|each)\(/g, /^\)/);
  return withoutGuards(plain.replace(SPLIT_AWAIT, "$3$2"));
}

/** Cuts each `opening`, and the `closing` that stands at the other end of its bracket. */
function unwrap(text: string, opening: RegExp, closing: RegExp): string {
  const cuts = [...text.matchAll(opening)].flatMap(({ 0: found, index }): Cut[] => {
    const bracket = closingBracket(text, index + found.search(/[({]/));
    const start = bracket - (found.includes("{") ? 1 : 0);
    const length = closing.exec(text.slice(start, start + 100))?.[0].length;
    return length
      ? [
          [index, index + found.length],
          [start, start + length],
        ]
      : [];
  });
  return without(text, cuts);
}

/** An arrow's expression was also given braces and a `return`, which only the guard's closing tells. */
function withoutGuards(text: string): string {
  const cuts: Cut[] = [];
  const open: Cut[] = [];
  for (const { 0: found, 1: isOpening, 2: isExpression, index } of text.matchAll(GUARD_EDGE)) {
    const [from, to] = [index, index + found.length];
    const [start, end] = isOpening ? [from, to] : (open.pop() ?? [from, from]);
    if (isOpening) open.push([start, end]);
    else if (isExpression)
      cuts.push([start - "{".length, end + " return ".length], [from - "; ".length, to + "}".length]);
    else cuts.push([start, end], [from, to]);
  }
  return without(text, cuts);
}

type Cut = [start: number, end: number];

function without(text: string, cuts: Cut[]): string {
  let kept = "";
  let done = 0;
  for (const [start, end] of cuts.toSorted(([a], [b]) => a - b)) {
    kept += text.slice(done, start) + text.slice(Math.max(start, done), end).replace(/.+/g, "");
    done = Math.max(done, end);
  }
  return kept + text.slice(done);
}
