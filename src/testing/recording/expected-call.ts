import { didYouMean } from "../../engine/suggest.js";
import { shownName } from "../../runtime/format.js";
import { fitsWildcard } from "../../runtime/wildcard.js";
import type { Call } from "./calls.js";

/** What a call must have been like. Values are compared as by `toEqual`, so asymmetric matchers work. */
export interface CallDetails {
  /** All the arguments, as they were at the call. For a write, the one value. */
  args?: readonly unknown[];
  /** What it returned, or what was read. For an `async` method, what its body returned. */
  returned?: unknown;
  /** What it threw: a class, a part of the message, a pattern for the message, or the value. */
  raised?: unknown;
  /** What awaiting the call gives: the value of the promise that it returned, or else what it returned. */
  resolved?: unknown;
  /** What awaiting the call throws, given as for `raised`: why its promise was rejected, or else what it threw. */
  rejected?: unknown;
  /** The label of its trace, or of its `wrapTrace`. */
  label?: string;
}

/** {@link CallDetails}, and how often. */
export interface CountedCallDetails extends CallDetails {
  /** Exactly how many calls match. Default: one or more. */
  times?: number;
}

/** A name such as `Cart.add`, alone or with details. */
export type CallPattern<Details = CallDetails> = string | readonly [name: string, details: Details];

/** A pattern that has been checked. */
export interface ExpectedCall {
  name: string;
  details: CountedCallDetails;
  hasName(call: Call<unknown>): boolean;
}

export const ENDS = ["returned", "raised", "resolved", "rejected"] as const;
const DETAILS = ["args", ...ENDS, "label"];

/** Throws on a pattern that no call could match, since under `.not` it would pass for ever. */
export function expectedCall(pattern: unknown, { counts }: { counts: boolean }): ExpectedCall {
  const [name, details = {}, ...rest]: unknown[] = Array.isArray(pattern) ? pattern : [pattern];
  const parts =
    typeof name === "string" ? /^(?:new (\S+)|(?:(get|set|del) )?(\S+\..+|[^\s(]+(?:\(.*\))?))$/s.exec(name) : null;
  if (typeof name !== "string" || !parts || rest.length > 0) {
    const given = typeof name === "string" ? JSON.stringify(rest.length > 0 ? pattern : name) : typeof name;
    throw new TypeError(`Name a call as "Cart.add", "price", "new Cart" or "set Cart.total", not ${given}`);
  }
  checkDetails(name, details, counts ? [...DETAILS, "times"] : DETAILS);
  const [, constructed, action, member = `${constructed}.constructor`] = parts;
  const hasName = (call: Call<unknown>): boolean =>
    (action === undefined || action === call.action) && fitsWildcard(member, shownName(call));
  return { name, details, hasName };
}

function checkDetails(name: string, details: unknown, known: string[]): asserts details is CountedCallDetails {
  const fail = (problem: string): never => {
    throw new TypeError(`The details of ${name} ${problem}`);
  };
  if (typeof details !== "object" || details === null || Array.isArray(details)) {
    fail("must be an object, such as { args: [1] }");
  }
  const { args, times, ...others } = details as CountedCallDetails;
  const unknown = Object.keys(details as object).find((key) => !known.includes(key));
  if (unknown) fail(`cannot have "${unknown}". ${didYouMean(unknown, known) ?? `Choose from: ${known.join(", ")}.`}`);
  if (args !== undefined && !Array.isArray(args) && !isAsymmetric(args)) fail("must have a list as args");
  if (times !== undefined && !(Number.isInteger(times) && times >= 0)) fail("must have a whole number as times");
  const [first, second] = ENDS.filter((end) => end in others);
  if (second) fail(`cannot have both ${first} and ${second}`);
}

export const isAsymmetric = (value: unknown): boolean =>
  typeof (value as { asymmetricMatch?: unknown } | null | undefined)?.asymmetricMatch === "function";
