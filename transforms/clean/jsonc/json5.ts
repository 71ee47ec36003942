// The tokens that JSON5 adds to JSON. Each pattern is sticky.

const NAME_START = String.raw`[\p{L}\p{Nl}$_]`;
const NAME_PART = String.raw`[\p{L}\p{Nl}\p{Mn}\p{Mc}\p{Nd}\p{Pc}$\u200c\u200d]`;
const NAME = `${NAME_START}${NAME_PART}*`;

const WRITTEN_NAME = new RegExp(String.raw`(?:${NAME_PART}|\\u[\da-fA-F]{4})+`, "uy");
const WHOLE_NAME = new RegExp(`^${NAME}$`, "u");

export const JSON5_ESCAPE = /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|0(?!\d)|\r\n|[^ux\d])/y;
export const JSON5_SCALAR =
  /(?:[+-]?(?:Infinity|NaN|0[xX][\da-fA-F]+|(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)|true|false|null)(?![\w.])/y;

const ESCAPES = new RegExp(JSON5_ESCAPE.source, "g");
const LETTERS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", 0: "\0" };

/** Where the key without quotes that starts at `start` ends, or 0 if there is none. */
export function skipName(text: string, start: number): number {
  WRITTEN_NAME.lastIndex = start;
  const written = WRITTEN_NAME.exec(text)?.[0];
  return written && WHOLE_NAME.test(unescaped(written)) ? start + written.length : 0;
}

/** What a string, or a key with or without quotes, stands for. */
export function json5String(written: string): string {
  return unescaped(/^["']/.test(written) ? written.slice(1, -1) : written);
}

/** What a string, a number, a boolean or null stands for. */
export function json5Scalar(written: string): unknown {
  if (/^["']/.test(written)) return json5String(written);
  if (/^[tfn]/.test(written)) return JSON.parse(written);
  // Number() takes no sign before a hexadecimal number.
  return written.startsWith("-") ? -Number(written.slice(1)) : Number(written.replace(/^\+/, ""));
}

function unescaped(text: string): string {
  return text.replace(ESCAPES, (sequence) => {
    const char = sequence[1] as string;
    if (char === "u" || char === "x") return String.fromCharCode(Number.parseInt(sequence.slice(2), 16));
    return /[\r\n\u2028\u2029]/.test(char) ? "" : (LETTERS[char] ?? char);
  });
}
