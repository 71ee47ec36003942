import { type Calls, callersOf, childrenOf, hasFailed, isTest, testsOf } from "./calls.js";
import { trailOf } from "./failure/trail.js";

/** How many calls to show of a test, and of a run that has none. */
const ROOM_IN_TEST = 40;
const ROOM_IN_RUN = 150;
/** How many calls to show with their lines: the last ones, which are nearest to a failure. */
const MOST_WITH_LINES = 5;

/** The calls that matter most in a trace too long to read: the way to each failure, then the outermost and latest. */
export function abridge(calls: Calls): Set<number> {
  const tests = testsOf(calls);
  const shown = new Set(tests);
  const show = (call: number): void => {
    for (const one of [...callersOf(calls, call), call]) shown.add(one);
  };
  for (const root of tests.length > 0 ? tests : [-1]) {
    const full = shown.size + (root < 0 ? ROOM_IN_RUN : ROOM_IN_TEST);
    const culprit = root < 0 || hasFailed(calls, root) ? trailOf(calls, root)?.calls.at(-1) : undefined;
    if (culprit !== undefined) show(culprit);
    let withLines = 0;
    for (let call = (root < 0 ? calls.count : calls.after(root)) - 1; call > root; call--) {
      if (withLines < MOST_WITH_LINES && calls.lines(call).length > 0 && ++withLines) show(call);
    }
    for (let level = childrenOf(calls, root); level.length > 0 && shown.size < full; ) {
      const taken = level.filter((call) => !isTest(calls, call)).slice(shown.size - full);
      for (const call of taken) shown.add(call);
      level = taken.flatMap((call) => childrenOf(calls, call));
    }
  }
  return shown;
}
