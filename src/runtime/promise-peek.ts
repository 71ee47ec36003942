import { attempt, builtin } from "./host.js";

export interface PromiseOutcome {
  rejected: boolean;
  value: unknown;
}

const inspect = builtin("util")?.inspect;
const LONGEST_TEXT = 10_000;
const SOME_PROXY = new Proxy({}, {});
let works: boolean | undefined;

/** Whether {@link peek} works in this host. Deno's `inspect` is built otherwise. */
export function canPeek(): boolean {
  works ??= attempt(() => read((async (): Promise<unknown> => peek)())?.value === peek) ?? false;
  return works;
}

/** How a promise has settled, if it has. It adds no reaction, and runs none of the user's code. */
export function peek(promise: object): PromiseOutcome | undefined {
  return canPeek() ? attempt(() => read(promise)) : undefined;
}

/** Whether a value from {@link peek} may only stand in for the real one. */
export const isStandIn = (value: unknown): boolean =>
  typeof value === "symbol" || value === SOME_PROXY || (typeof value === "string" && value.length >= LONGEST_TEXT);

/**
 * Only `util.inspect` can read a promise's state. It asks whether it has seen an object before it looks into one, and
 * that question hands us the result. Answering yes keeps it from the result's getters.
 */
function read(promise: object): PromiseOutcome | undefined {
  const parts: unknown[] = [];
  let isInside = false;
  let state: string | undefined;
  function hasSeen(value: unknown): boolean {
    if (isInside) parts.push(value);
    isInside = true;
    return parts.length > 0;
  }
  function stylize(this: { seen: unknown[] }, text: string, style: string): string {
    if (!isInside) this.seen.includes = hasSeen;
    else if (text === "<pending>" || text === "<rejected>") state ??= text;
    else parts.push(parse(text, style));
    return "";
  }
  const options = { depth: 1, customInspect: false, showProxy: true, showHidden: false, getters: false, colors: false };
  const whole = { maxArrayLength: 2, maxStringLength: LONGEST_TEXT, breakLength: Infinity, numericSeparator: false };
  // A function comes first, so that `stylize` is called as a method before the promise is reached.
  inspect?.([parse, promise], { ...options, ...whole, stylize } as typeof options);
  return state === "<pending>" || parts.length === 0
    ? undefined
    : { rejected: state === "<rejected>", value: parts[0] };
}

const ESCAPES: Record<string, string> = { b: "\b", t: "\t", n: "\n", v: "\v", f: "\f", r: "\r" };

const unescaped = (_: string, code: string): string =>
  code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code);

/** A result that is no object comes as text. For a symbol or a proxy, another of its kind stands in. */
function parse(text: string, style: string): unknown {
  if (style === "string") return text.slice(1, -1).replace(/\\(x..|u....|.)/g, unescaped);
  if (style === "number") return Number(text);
  if (style === "bigint") return BigInt(text.slice(0, -1));
  if (style === "boolean") return text === "true";
  if (style === "symbol") return Symbol(text.slice("Symbol(".length, -1));
  return style === "null" ? null : style === "undefined" ? undefined : SOME_PROXY;
}
