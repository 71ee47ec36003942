import { type Calls, callersOf, childrenOf, testsOf } from "./calls.js";
import { trailOf } from "./failure/trail.js";

/** How many calls to show of each caller on the way to a failure, the test included, and below where that way ends. */
const ROOM_BESIDE = 12;
const ROOM_BELOW = 20;
/** How many calls to show of a run that has no tests. */
const ROOM_IN_RUN = 150;
/** How many calls to show with their lines: the last ones, which are nearest to a failure. */
const MOST_WITH_LINES = 5;

/** The calls that matter most in a trace too long to read: the way to each failure, and the calls around that. */
export function abridge(calls: Calls): Set<number> {
  const tests = testsOf(calls);
  const shown = new Set(tests);
  const showWayTo = (call: number): void => {
    for (const one of [...callersOf(calls, call), call]) shown.add(one);
  };
  /** Level by level, and of one that does not fit, its last calls. */
  const showBelow = (parent: number, room: number, levels = Infinity): void => {
    let level = [parent];
    for (let left = room, depth = 0; left > 0 && depth < levels && level.length > 0; left -= level.length, depth++) {
      level = level.flatMap((call) => childrenOf(calls, call)).slice(-left);
      for (const call of level) shown.add(call);
    }
  };

  if (tests.length === 0) showBelow(-1, ROOM_IN_RUN);
  for (const root of tests.length > 0 ? tests : [-1]) {
    const culprit = trailOf(calls, root)?.calls.at(-1);
    if (culprit === undefined) continue;
    showWayTo(culprit);
    showBelow(culprit, ROOM_BELOW);
    for (const caller of [root, ...callersOf(calls, culprit).slice(-ROOM_BESIDE)]) showBelow(caller, ROOM_BESIDE, 1);
    const withLines: number[] = [];
    for (let call = (root < 0 ? calls.count : calls.after(root)) - 1; call > root; call--) {
      if (calls.lines(call).length > 0 && withLines.push(call) === MOST_WITH_LINES) break;
    }
    withLines.forEach(showWayTo);
  }
  return shown;
}
