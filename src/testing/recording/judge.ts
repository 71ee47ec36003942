import { capture } from "../../runtime/capture.js";
import type { Captured } from "../../runtime/events.js";
import { formatValue, printable } from "../../runtime/format.js";
import { isSecretName } from "../../runtime/secrets.js";
import { counted } from "../../view/calls.js";
import { type Call, nameOf } from "./calls.js";
import { ENDS, type ExpectedCall, isAsymmetric } from "./expected-call.js";
import type { Recorded } from "./recording.js";

/** The test runner's own way to compare and to print values. */
export interface Tools {
  equals(actual: unknown, expected: unknown): boolean;
  show(value: unknown): string;
}

/** One way in which a call is not the expected one. The text is only made for the call that gets printed. */
interface Difference {
  /** 1 for a wholly different part, and less when some of it is right. */
  weight: number;
  text(): string;
}

type Exact = Call<unknown>;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
const isHidden = (value: Captured | undefined): boolean => formatValue(value) === "[hidden]";

/** Holds the calls of one recording against expected ones. */
export class Judge {
  readonly #recorded: Recorded;
  readonly #tools: Tools;

  constructor(recorded: Recorded, tools: Tools) {
    this.#recorded = recorded;
    this.#tools = tools;
  }

  /** The calls that match, in the order in which they began. */
  matches(expected: ExpectedCall): Exact[] {
    return this.#named(expected).filter((call) => this.#differences(call, expected).length === 0);
  }

  /** Of the calls with the right name that do not match, the one that is least wrong, and how it is. */
  nearestMiss(expected: ExpectedCall): { call: Exact; reasons: string[] } | undefined {
    let nearest: { call: Exact; differences: Difference[]; weight: number } | undefined;
    for (const call of this.#named(expected)) {
      const differences = this.#differences(call, expected);
      const weight = differences.reduce((sum, difference) => sum + difference.weight, 0);
      if (weight > 0 && weight < (nearest?.weight ?? Infinity)) nearest = { call, differences, weight };
    }
    return nearest && { call: nearest.call, reasons: nearest.differences.map(({ text }) => text()) };
  }

  /** `Cart.add with args ["tea", 2], returning 8`. */
  describe({ name, details }: ExpectedCall): string {
    const { show } = this.#tools;
    const parts = [
      details.label !== undefined && `labelled ${show(details.label)}`,
      details.args !== undefined && `with args ${show(details.args)}`,
      "returned" in details && `returning ${show(details.returned)}`,
      "raised" in details && `raising ${show(details.raised)}`,
      "resolved" in details && `resolving to ${show(details.resolved)}`,
      "rejected" in details && `rejecting with ${show(details.rejected)}`,
    ].filter(Boolean);
    return `${printable(name)} ${parts.join(", ")}`.trimEnd();
  }

  #named(expected: ExpectedCall): Exact[] {
    const { exact, shown } = this.#recorded;
    // On a full stack, one of the two may have missed a call.
    const calls = [...exact.values()].filter((call) => shown.has(call.id));
    const named = calls.filter((call) => expected.hasName(call)).sort((a, b) => a.id - b.id);
    // A method's name without its class would pass for ever under `.not`.
    const method = named.length === 0 && calls.find((call) => call.member === expected.name);
    if (method) throw new TypeError(`Name a method with its class, as "${nameOf(method)}", not "${expected.name}"`);
    return named;
  }

  #differences(call: Exact, { details }: ExpectedCall): Difference[] {
    const shown = this.#recorded.shown.get(call.id) as Call;
    const found = details.args === undefined ? [] : this.#ofArguments(call, shown, details.args);
    if (details.label !== undefined) found.push(...this.#ofValue("label", call.label, details.label, false));
    const wanted = ENDS.find((end) => end in details);
    if (!wanted) return found;
    const view = wanted === "resolved" || wanted === "rejected" ? outcomeOf : bodysEnd;
    const [end, shownEnd] = [view(call), view(shown)];
    const text = (): string => endText(shownEnd);
    if (end.status !== wanted) found.push({ weight: 1, text });
    else if (wanted === "returned" || wanted === "resolved") {
      found.push(...this.#ofValue(wanted, end.result, details[wanted], isHidden(shownEnd.result)));
    } else if (!this.#isRaised(end.result, details[wanted])) found.push({ weight: 0.5, text });
    return found;
  }

  #ofArguments({ args }: Exact, shown: Call, expected: readonly unknown[]): Difference[] {
    if (!args) return [{ weight: 1, text: () => "its arguments were not recorded" }];
    if (this.#tools.equals(args, expected)) return [];
    if (!Array.isArray(expected)) return [{ weight: 1, text: () => `args: expected ${this.#tools.show(expected)}` }];
    const found = expected
      .slice(0, args.length)
      .flatMap((item, index) => this.#ofValue(`args[${index}]`, args[index], item, isHidden(shown.args?.[index])));
    if (args.length === expected.length && found.length > 0) return found;
    const text = (): string => `it had ${counted(args.length, "argument")}, not ${expected.length}`;
    return [...found, { weight: Math.max(1, expected.length - args.length), text }];
  }

  /** Goes down to the first part that differs, which the bounded values in the tree may not show. */
  #ofValue(path: string, actual: unknown, expected: unknown, secret: boolean, depth = 0): Difference[] {
    const { equals, show } = this.#tools;
    if (equals(actual, expected)) return [];
    if (isObject(actual) && isObject(expected) && !isAsymmetric(expected) && !secret && depth < 20) {
      const keys = [...new Set([...Object.keys(expected), ...Object.keys(actual)])];
      const wrong = keys.filter((key) => !equals(actual[key], expected[key]));
      const [key] = wrong;
      if (key !== undefined && Array.isArray(actual) === Array.isArray(expected)) {
        const step = /^\d+$/.test(key) ? `[${key}]` : `.${printable(key)}`;
        const inner = this.#ofValue(path + step, actual[key], expected[key], isSecretName(key), depth + 1);
        return inner.map(({ text, weight }) => ({ text, weight: (wrong.length - 1 + weight) / keys.length }));
      }
    }
    const text = (): string => `${path}: expected ${show(expected)}, got ${formatValue(capture(actual, secret))}`;
    return [{ weight: 1, text }];
  }

  /** As `toThrow` reads its argument. */
  #isRaised(error: unknown, expected: unknown): boolean {
    if (typeof expected === "function" && !isAsymmetric(expected)) return error instanceof expected;
    const message = isObject(error) ? error.message : error;
    if (typeof expected === "string") {
      return typeof message === "string" && (expected === "" ? message === "" : message.includes(expected));
    }
    if (expected instanceof RegExp) return typeof message === "string" && message.search(expected) >= 0;
    return this.#tools.equals(error, expected);
  }
}

interface End<Value> {
  status: Call["status"] | NonNullable<Call["promise"]>["status"];
  result?: Value;
}

const bodysEnd = <Value>(call: Call<Value>): End<Value> => call;

/** What a caller gets who awaits the call. Events do not tell an `async` body from a plain one. */
function outcomeOf<Value>(call: Call<Value>): End<Value> {
  const status = call.status === "returned" ? "resolved" : call.status === "raised" ? "rejected" : call.status;
  return call.promise ?? { status, result: call.result };
}

function endText({ status, result }: End<Captured>): string {
  if (status === "running") return "it is still running";
  if (status === "pending") return "its promise has not settled";
  return status === "unknown" ? "its end was not recorded" : `it ${status} ${formatValue(result)}`;
}
