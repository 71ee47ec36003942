import { type Calls, callsByLine, childrenOf, counted, isLate, type RanLine, Status } from "./calls.js";

/** One step of a walk through the tree. */
export type Step =
  | { type: "enter"; call: number; previous: number | undefined }
  | { type: "leave"; call: number }
  | { type: "line"; call: number; ran: RanLine }
  | Fold;

/** Stands for `hidden`, which repeat the `period` siblings before them, with the same values or with others. */
export interface Fold {
  type: "fold";
  hidden: number[];
  period: number;
  sameValues: boolean;
}

const LONGEST_PERIOD = 8;
/** Rounds with other values may hold what the reader is after, so a short loop is left whole. */
const FEWEST_VARIED_ROUNDS = 6;

/** What a walk covers. */
export interface WalkOptions {
  /** Whether the repeats of a call, or of a few calls, become one step. */
  fold: boolean;
  /** Whether the lines that ran are steps too, each before the calls that it made. */
  lines?: boolean;
  /** Whether to go below a call. */
  opens?: (call: number) => boolean;
}

/** Walks the trees under some roots. */
export function walker(calls: Calls, { fold, lines, opens }: WalkOptions): (roots: number[]) => Generator<Step> {
  const exact = fold ? fingerprints(calls, true) : undefined;
  const shapes = fold ? fingerprints(calls, false) : undefined;

  function* siblingSteps(siblings: number[]): Generator<Step> {
    function* show(from: number, to: number): Generator<Step> {
      for (let index = from; index < to; index++) {
        yield { type: "enter", call: siblings[index] as number, previous: siblings[index - 1] };
        yield { type: "leave", call: siblings[index] as number };
      }
    }
    for (let index = 0; index < siblings.length; ) {
      const same = longestRun(siblings, index, exact, 2);
      const varied = longestRun(siblings, index, shapes, FEWEST_VARIED_ROUNDS);
      const sameValues = same.length >= varied.length;
      const { period, length } = sameValues ? same : varied;
      // Of a loop whose values vary, the first two rounds and the last stay.
      const from = index + (sameValues ? period : 2 * period);
      const to = index + (sameValues ? length : length - period);
      yield* show(index, from);
      if (from < to) yield { type: "fold", hidden: siblings.slice(from, to), period, sameValues };
      index += length;
      yield* show(to, index);
    }
  }

  function* lineSteps(call: number, ran: RanLine[]): Generator<Step> {
    for (const [index, children] of callsByLine(calls, call, ran).entries()) {
      yield { type: "line", call, ran: ran[index] as RanLine };
      yield* siblingSteps(children);
    }
  }

  return function* walk(roots) {
    const stack = [siblingSteps(roots)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { done, value: step } = top.next();
      if (done) {
        stack.pop();
        continue;
      }
      yield step;
      if (step.type !== "enter" || opens?.(step.call) === false) continue;
      const ran = lines ? calls.lines(step.call) : [];
      if (ran.length > 0) stack.push(lineSteps(step.call, ran));
      else if (calls.after(step.call) > step.call + 1) stack.push(siblingSteps(childrenOf(calls, step.call)));
    }
  };
}

/** The longest stretch from `start` that is whole rounds of the same few calls, or else the one call there. */
function longestRun(
  siblings: number[],
  start: number,
  prints: Float64Array | undefined,
  fewestRounds: number,
): { period: number; length: number } {
  let best = { period: 1, length: 1 };
  if (!prints) return best;
  const printAt = (index: number): number | undefined => prints[siblings[index] as number];
  for (let period = 1; period <= LONGEST_PERIOD && start + period * fewestRounds <= siblings.length; period++) {
    let end = start + period;
    while (end < siblings.length && printAt(end) === printAt(end - period)) end++;
    const rounds = Math.floor((end - start) / period);
    if (rounds >= fewestRounds && rounds * period > best.length) best = { period, length: rounds * period };
  }
  return best;
}

/** A 53-bit hash of each call with all that lies below it. Errors always count, so that no new one is folded away. */
function fingerprints(calls: Calls, withValues: boolean): Float64Array {
  const prints = new Float64Array(calls.count);
  let high = 0;
  let low = 0;
  const mix = (word: number): void => {
    high = Math.imul(high ^ word, 0x9e3779b1);
    high ^= high >>> 15;
    low = Math.imul(low + word, 0x85ebca6b) ^ high;
    low ^= low >>> 13;
  };
  for (let call = calls.count - 1; call >= 0; call--) {
    high = 1;
    low = 2;
    mix(calls.member(call));
    mix(calls.status(call) * 2 + Number(isLate(calls, call)));
    mix(calls.by(call));
    mix(withValues ? calls.input(call) : 0);
    mix(withValues || calls.status(call) === Status.raised ? calls.output(call) : 0);
    for (const { line, changes } of calls.lines(call)) {
      mix(line);
      mix(withValues ? changes : 0);
    }
    for (let child = call + 1; child < calls.after(call); child = calls.after(child)) {
      mix((prints[child] ?? 0) >>> 0);
      mix(Math.floor((prints[child] ?? 0) / 2 ** 32));
    }
    prints[call] = (high >>> 11) * 2 ** 32 + (low >>> 0);
  }
  return prints;
}

/** `the call above, 3 more times` or `the 2 calls above, 97 more times with other values`. */
export function foldText({ hidden, period, sameValues }: Fold): string {
  const what = period === 1 ? "the call above" : `the ${period} calls above`;
  return `${what}, ${counted(hidden.length / period, "more time")}${sameValues ? "" : " with other values"}`;
}
