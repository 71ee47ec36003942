import type { MatcherState } from "vitest";
import { didYouMean } from "../../engine/suggest.js";
import { printable } from "../../runtime/format.js";
import { counted } from "../../view/calls.js";
import { type Call, nameOf } from "./calls.js";
import { type ExpectedCall, expectedCall } from "./expected-call.js";
import { Judge } from "./judge.js";
import { callText, markedTree, TREE_HEADING } from "./print.js";
import { type Recorded, recordedIn } from "./recording.js";
import { unrecorded } from "./running-tests.js";

interface Result {
  pass: boolean;
  message(): string;
}

/** What a failure says below its first line, and the calls that it marks in the tree. */
interface Explanation {
  lines: string[];
  marked: Call<unknown>[];
}

interface Verdict {
  pass: boolean;
  /** Completes "expected the recording to have traced". */
  claim(): string;
  explain(): Explanation;
}

const NOTHING_RECORDED =
  "Nothing was recorded. Call recordTrace() before the code runs, and check that its classes or functions are traced:\n" +
  "by trace() from codemod-kit/vite in the config's plugins, by `codemod trace`, or by wrapTrace.";

export function toHaveTraced(this: MatcherState, recording: unknown, name: unknown, details?: unknown): Result {
  const expected = expectedCall([name, details], { counts: true });
  return decide(this, recording, (judge, recorded) => {
    const found = judge.matches(expected);
    return {
      pass: isEnough(found, expected),
      claim: () => judge.describe(expected) + timesText(expected),
      explain: () => explainCount(found, expected, judge, recorded),
    };
  });
}

export function toHaveTracedInOrder(this: MatcherState, recording: unknown, patterns: unknown, more?: unknown): Result {
  if (!Array.isArray(patterns) || patterns.length === 0 || more !== undefined) {
    throw new TypeError('toHaveTracedInOrder takes one list of calls, such as ["Cart.add", "Cart.pay"]');
  }
  const steps = patterns.map((pattern) => expectedCall(pattern, { counts: false }));
  return decide(this, recording, (judge, recorded) => {
    const found: Call<unknown>[] = [];
    for (const step of steps) {
      const next = judge.matches(step).find(({ id }) => id > (found.at(-1)?.id ?? 0));
      if (!next) break;
      found.push(next);
    }
    const explain = (): Explanation => {
      const missing = steps[found.length];
      if (!missing) return { lines: ["It has them in that order."], marked: found };
      const early = judge.matches(missing).at(-1);
      if (!early) return explainMiss(missing, judge, recorded);
      const lines = [`No ${judge.describe(missing)} began after ${textOf(found.at(-1) as Call<unknown>, recorded)}`];
      return { lines: [...lines, `Nearest miss: ${textOf(early, recorded)}`, "  it began too early"], marked: [early] };
    };
    const claim = (): string => steps.map((step) => judge.describe(step)).join(", then ");
    return { pass: found.length === steps.length, claim, explain };
  });
}

export function toHaveTracedWithin(this: MatcherState, recording: unknown, call: unknown, caller: unknown): Result {
  const inner = expectedCall(call, { counts: true });
  const outer = expectedCall(caller, { counts: false });
  return decide(this, recording, (judge, recorded) => {
    const callers = new Set(judge.matches(outer).map(({ id }) => id));
    const below = new Set<number>();
    // A caller's id is lower than those of its calls, so one pass finds all that lie below.
    for (const { id, parent } of [...recorded.exact.values()].sort((a, b) => a.id - b.id)) {
      if (parent !== null && (callers.has(parent) || below.has(parent))) below.add(id);
    }
    const anywhere = judge.matches(inner);
    const found = anywhere.filter(({ id }) => below.has(id));
    const explain = (): Explanation => {
      const [outside] = anywhere;
      if (found.length > 0 || !outside || isEnough(found, inner)) return explainCount(found, inner, judge, recorded);
      if (callers.size === 0) return explainMiss(outer, judge, recorded);
      const reason = `  it was not called within ${judge.describe(outer)}`;
      return { lines: [`Nearest miss: ${textOf(outside, recorded)}`, reason], marked: [outside] };
    };
    const claim = (): string => `${judge.describe(inner)}${timesText(inner)} within ${judge.describe(outer)}`;
    return { pass: isEnough(found, inner), claim, explain };
  });
}

function decide(state: MatcherState, value: unknown, weigh: (judge: Judge, recorded: Recorded) => Verdict): Result {
  const { equals, customTesters, utils, isNot } = state;
  const show = (item: unknown): string => printable(utils.stringify(item, 5, { min: true }));
  const recorded = recordedIn(value);
  if (!recorded) throw new TypeError(`expect() needs the result of recordTrace() here, not ${typeof value}`);
  const judge = new Judge(recorded, {
    equals: (actual, expected) => equals(actual, expected, [...customTesters, utils.iterableEquality]),
    show,
  });
  const { pass, claim, explain } = unrecorded(() => weigh(judge, recorded));
  const message = (): string => {
    const headline = `expected the recording ${isNot ? "not " : ""}to have traced ${claim()}`;
    if (recorded.shown.size === 0) return `${headline}\n\n${NOTHING_RECORDED}`;
    const { lines, marked } = explain();
    const ids = marked.map(({ id }) => id);
    return `${headline}\n\n${lines.join("\n")}\n\n${TREE_HEADING}\n${markedTree(recorded.shown, ids)}\n`;
  };
  return { pass, message: () => unrecorded(message) };
}

const isEnough = (found: unknown[], { details }: ExpectedCall): boolean =>
  details.times === undefined ? found.length > 0 : found.length === details.times;

const timesText = ({ details }: ExpectedCall): string =>
  details.times === undefined ? "" : ` ${counted(details.times, "time")}`;

const textOf = ({ id }: Call<unknown>, { shown }: Recorded): string => callText(shown.get(id) as Call);

function explainCount(found: Call<unknown>[], expected: ExpectedCall, judge: Judge, recorded: Recorded): Explanation {
  if (found.length === 0 && !isEnough(found, expected)) return explainMiss(expected, judge, recorded);
  const count = `It was traced ${counted(found.length, "time")}.`;
  const isShort = found.length < (expected.details.times ?? 0) && judge.nearestMiss(expected) !== undefined;
  return { lines: [count, ...(isShort ? explainMiss(expected, judge, recorded).lines : [])], marked: found };
}

function explainMiss(expected: ExpectedCall, judge: Judge, recorded: Recorded): Explanation {
  const miss = judge.nearestMiss(expected);
  if (miss) {
    const reasons = miss.reasons.map((reason) => `  ${reason}`);
    return { lines: [`Nearest miss: ${textOf(miss.call, recorded)}`, ...reasons], marked: [miss.call] };
  }
  const hint = didYouMean(expected.name, [...recorded.shown.values()].map(nameOf)) ?? "";
  return { lines: [printable(`No call is named ${expected.name}. ${hint}`).trimEnd()], marked: [] };
}
