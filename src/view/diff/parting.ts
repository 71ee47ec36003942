import { createHash } from "node:crypto";
import { type Calls, childrenOf, isTest, memberOf, rootsByThread, testsOf } from "../calls.js";

/** One run's side of a difference. */
export interface Side {
  /** The calls made by the same caller, and the place of the difference among them, which may be past the end. */
  siblings: number[];
  index: number;
}

/** The place where two runs first differ. */
export interface Parting {
  /** `start` when another call is made, or none. `end` when the same call ends differently. */
  at: "start" | "end";
  good: Side;
  bad: Side;
  /** When it shows in the second run. */
  time: number;
}

/** The first difference outside of tests of each pair of threads that has one, the earliest first. */
export function findPartings(good: Calls, bad: Calls): Parting[] {
  const [allGood, allBad] =
    testsOf(good).length + testsOf(bad).length > 0
      ? outsideTests(good, bad)
      : [rootsByThread(good), rootsByThread(bad)];
  // Threads start in any order, so those that did the same are set aside, and the rest paired by how they begin.
  const unmatched = new Map<string, number[][]>();
  for (const roots of allGood) {
    const key = digest(good, roots);
    unmatched.set(key, [...(unmatched.get(key) ?? []), roots]);
  }
  const badThreads = allBad.filter((roots) => !unmatched.get(digest(bad, roots))?.shift());
  const goodThreads = [...unmatched.values()].flat();

  const candidates = badThreads
    .flatMap((b) => goodThreads.map((a) => ({ a, b, likeness: likeness(good, a, bad, b) })))
    .sort((x, y) => y.likeness - x.likeness);
  const paired = new Set<number[]>();
  const pairs: [number[], number[]][] = [];
  for (const { a, b } of candidates) {
    if (paired.has(a) || paired.has(b)) continue;
    paired.add(a).add(b);
    pairs.push([a, b]);
  }
  for (const a of goodThreads) if (!paired.has(a)) pairs.push([a, []]);
  for (const b of badThreads) if (!paired.has(b)) pairs.push([[], b]);
  return pairs.flatMap(([a, b]) => firstParting(good, a, bad, b) ?? []).sort((x, y) => x.time - y.time);
}

/**
 * The calls outside of tests, by thread, that only one of the runs made. Runners hand test files to workers as these
 * come free, so neither the thread nor the number of times that a module was loaded means anything.
 */
function outsideTests(good: Calls, bad: Calls): [number[][], number[][]] {
  const threadsOf = (calls: Calls): number[][] =>
    rootsByThread(calls).map((roots) => roots.filter((root) => !isTest(calls, root)));
  const only = (calls: Calls, other: Calls): number[][] => {
    const shared = new Set(threadsOf(other).flatMap((roots) => roots.map((root) => digest(other, [root]))));
    const own = threadsOf(calls).map((roots) => roots.filter((root) => !shared.has(digest(calls, [root]))));
    return own.filter((roots) => roots.length > 0);
  };
  return [only(good, bad), only(bad, good)];
}

/** Source positions and labels are left out: the code may have been edited between the runs. */
function nameKey(calls: Calls, call: number): string {
  const member = memberOf(calls, call);
  return `${member.action} ${member.static} ${member.class}\0${member.member}`;
}

const startKey = (calls: Calls, call: number): string => `${nameKey(calls, call)}\0${calls.values[calls.input(call)]}`;

const endKey = (calls: Calls, call: number): string =>
  `${calls.status(call)} ${calls.output(call) === 0 ? "" : calls.values[calls.output(call)]}`;

const span = (calls: Calls, roots: number[]): [number, number] => [roots[0] ?? 0, calls.after(roots.at(-1) ?? 0)];

function digest(calls: Calls, roots: number[]): string {
  const hash = createHash("sha256");
  for (const root of roots) {
    for (let call = root; call < calls.after(root); call++) {
      hash.update(`${calls.level(call)} ${startKey(calls, call)}\0${endKey(calls, call)}\n`);
    }
  }
  return hash.digest("base64");
}

/** How long two threads call the same members, with a point more for each call whose arguments agree. */
function likeness(good: Calls, goodRoots: number[], bad: Calls, badRoots: number[]): number {
  const [firstA, endA] = span(good, goodRoots);
  const [firstB, endB] = span(bad, badRoots);
  let score = 0;
  for (let a = firstA, b = firstB; a < endA && b < endB && nameKey(good, a) === nameKey(bad, b); a++, b++) {
    score += good.values[good.input(a)] === bad.values[bad.input(b)] ? 2 : 1;
  }
  return score;
}

/**
 * Matches the children of each call in order, so the interleaving of concurrent calls does not count.
 * Of the differences found, the earliest in time is the cause; a caller's changed result comes after it.
 */
export function firstParting(good: Calls, goodRoots: number[], bad: Calls, badRoots: number[]): Parting | undefined {
  let first: Parting | undefined;
  const stack = [{ a: goodRoots, b: badRoots, index: 0, isBack: false, ends: Number.MAX_SAFE_INTEGER }];
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    const { index } = frame;
    const [a, b] = [frame.a[index], frame.b[index]];
    const sides = { good: { siblings: frame.a, index }, bad: { siblings: frame.b, index } };
    const found = (at: Parting["at"], time: number): void => {
      if (!first || time < first.time) first = { at, ...sides, time };
    };
    if (a === undefined || b === undefined || (!frame.isBack && startKey(good, a) !== startKey(bad, b))) {
      if (a !== undefined || b !== undefined) found("start", b === undefined ? frame.ends : bad.start(b));
      stack.pop();
    } else if (frame.isBack) {
      // A test's end is no cause of anything, though a call that it left behind may end after it.
      if (endKey(good, a) !== endKey(bad, b)) found("end", isTest(bad, b) ? Infinity : bad.end(b));
      frame.isBack = false;
      frame.index++;
    } else {
      frame.isBack = true;
      stack.push({ a: childrenOf(good, a), b: childrenOf(bad, b), index: 0, isBack: false, ends: bad.end(b) });
    }
  }
  return first;
}
