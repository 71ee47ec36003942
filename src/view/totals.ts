import { type Calls, isTest, Status } from "./calls.js";

/** What the calls of one member add up to. Times are microseconds. */
export interface Total {
  member: number;
  calls: number;
  errors: number;
  unfinished: number;
  total: number;
  self: number;
}

/** Adds up the calls of each member, with the most self time first. A call that never returned adds no time. */
export function totalsOf(calls: Calls): Total[] {
  const totals = new Map<number, Total>();
  // For each member, its calls that lie above the present one: time inside a recursion counts once.
  const enclosing = new Map<number, { after: number; end: number }[]>();
  for (let call = 0; call < calls.count; call++) {
    if (isTest(calls, call)) continue;
    const member = calls.member(call);
    const sum = totals.get(member) ?? { member, calls: 0, errors: 0, unfinished: 0, total: 0, self: 0 };
    totals.set(member, sum);
    sum.calls++;
    if (calls.status(call) === Status.raised) sum.errors++;
    if (calls.status(call) === Status.unfinished) {
      sum.unfinished++;
      continue;
    }
    const outer = enclosing.get(member) ?? [];
    enclosing.set(member, outer);
    while ((outer.at(-1)?.after ?? Infinity) <= call) outer.pop();
    const counted = Math.max(calls.start(call), outer.at(-1)?.end ?? 0);
    const end = Math.max(counted, calls.end(call));
    outer.push({ after: calls.after(call), end });
    sum.total += end - counted;
    sum.self += calls.self(call);
  }
  return [...totals.values()].sort((a, b) => b.self - a.self || b.calls - a.calls || a.member - b.member);
}
