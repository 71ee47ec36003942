import { CodemodError } from "../../engine/errors.js";
import { type Calls, Status } from "../calls.js";
import type { Column } from "./column.js";
import type { Rows } from "./rows.js";

/** Which calls to show. The children of a hidden call move up to its nearest shown caller. */
export interface CallFilter {
  /** For each member, whether its calls are shown. For a test, whether it and its calls are. */
  members: boolean[];
  /** Leaves out the calls that belong to no test. */
  testsOnly: boolean;
  /** Leaves out the tests that did not fail. */
  failed: boolean;
  /** Keeps a test even if none of its calls is shown. */
  emptyTests: boolean;
  depth: number;
  /** In microseconds. */
  minDuration: number;
  raised: boolean;
}

/** A tree of rows under row 0. */
interface Links {
  parent: (row: number) => number;
  firstChild: Int32Array;
  nextSibling: Int32Array;
}

const at = (list: Int32Array | Uint8Array, index: number): number => list[index] ?? 0;

/** Puts the selected rows in tree order. Nothing here recurses, since a stack can be thousands of calls deep. */
export function arrange(rows: Rows, selection: CallFilter, name: string): Calls {
  const threadOf = (row: number) => rows.threads[rows.thread.get(row)] ?? { first: 0, last: 0 };
  const end = (row: number): number =>
    rows.status.get(row) === Status.unfinished ? threadOf(row).last : rows.end.get(row);
  const inTime = Int32Array.from({ length: rows.count }, (_, index) => index + 1).sort(
    (a, b) =>
      threadOf(a).first - threadOf(b).first ||
      rows.thread.get(a) - rows.thread.get(b) ||
      rows.start.get(a) - rows.start.get(b) ||
      a - b,
  );
  const whole = link(inTime, rows.count, (row) => rows.parent.get(row));
  const topDown = treeOrder(whole, rows.count);
  if (topDown.length < rows.count) throw new CodemodError(`${name} is damaged: a call in it is its own caller`);

  const onRaisedPath = new Uint8Array(rows.count + 1);
  for (let index = topDown.length - 1; index >= 0; index--) {
    const row = at(topDown, index);
    if (rows.status.get(row) === Status.raised) onRaisedPath[row] = 1;
    if (onRaisedPath[row]) onRaisedPath[whole.parent(row)] = 1;
  }
  const hasFailed = (row: number): boolean =>
    rows.status.get(row) === Status.raised || rows.status.get(row) === Status.unfinished;
  const isWantedTest = (test: number): boolean =>
    rows.status.get(test) === 0
      ? !selection.testsOnly
      : selection.members[rows.member.get(test)] === true && (!selection.failed || hasFailed(test));
  const passes = (row: number): boolean =>
    rows.status.get(row) !== 0 &&
    isWantedTest(rows.test.get(row)) &&
    selection.members[rows.member.get(row)] === true &&
    (!selection.raised || onRaisedPath[row] === 1) &&
    (rows.status.get(row) === Status.unfinished || end(row) - rows.start.get(row) >= selection.minDuration);

  const isTest = (row: number): boolean => rows.test.get(row) === row;
  const shownTests = new Set<number>();
  for (const row of topDown) {
    const test = rows.test.get(row);
    if (rows.status.get(test) === 0) continue;
    const isKept = selection.emptyTests || (selection.raised && hasFailed(test));
    if (isTest(row) ? isKept && isWantedTest(test) : passes(row)) shownTests.add(test);
  }

  // For each row: the nearest shown row at or above it, and how many are shown at or above it.
  const nearest = new Int32Array(rows.count + 1);
  const levels = new Int32Array(rows.count + 1);
  let count = 0;
  for (const row of topDown) {
    const above = whole.parent(row);
    const inTest = shownTests.has(rows.test.get(row));
    const shown = isTest(row) ? inTest : at(levels, above) - Number(inTest) < selection.depth && passes(row);
    nearest[row] = shown ? row : at(nearest, above);
    levels[row] = at(levels, above) + Number(shown);
    count += Number(shown);
  }
  const shownParent = (row: number): number => at(nearest, whole.parent(row));
  const isShown = (row: number): boolean => nearest[row] === row;
  const order =
    count === rows.count ? topDown : treeOrder(link(inTime.filter(isShown), rows.count, shownParent), count);

  const parents = new Int32Array(count);
  const afters = new Int32Array(count).fill(count);
  const open: number[] = [];
  order.forEach((row, call) => {
    while (open.length >= at(levels, row)) afters[open.pop() ?? 0] = call;
    parents[call] = open.at(-1) ?? -1;
    open.push(call);
  });

  const zero = rows.threads.reduce((earliest, thread) => Math.min(earliest, thread.first), 0);
  const from = (column: Column) => (call: number) => column.get(at(order, call));
  return {
    count,
    members: rows.members,
    threads: rows.threads.map(({ pid, thread }) => ({ pid, thread })),
    values: rows.values,
    began: (rows.origin ?? 0) + zero / 1000,
    sources: [],
    lines: (call) => rows.lines.of(at(order, call), zero),
    member: from(rows.member),
    promised: from(rows.promised),
    thread: from(rows.thread),
    status: from(rows.status),
    instance: from(rows.instance),
    input: from(rows.input),
    output: from(rows.output),
    by: from(rows.by),
    start: (call) => rows.start.get(at(order, call)) - zero,
    end: (call) => end(at(order, call)) - zero,
    self: (call) => selfTime(at(order, call), whole, rows.start, end),
    parent: (call) => at(parents, call),
    level: (call) => at(levels, at(order, call)) - 1,
    after: (call) => at(afters, call),
  };
}

function link(inTime: Int32Array, lastRow: number, parent: (row: number) => number): Links {
  const firstChild = new Int32Array(lastRow + 1);
  const nextSibling = new Int32Array(lastRow + 1);
  for (let index = inTime.length - 1; index >= 0; index--) {
    const row = at(inTime, index);
    nextSibling[row] = at(firstChild, parent(row));
    firstChild[parent(row)] = row;
  }
  return { parent, firstChild, nextSibling };
}

function treeOrder({ parent, firstChild, nextSibling }: Links, count: number): Int32Array {
  const order = new Int32Array(count);
  let length = 0;
  for (let row = at(firstChild, 0); row !== 0; ) {
    order[length++] = row;
    let next = at(firstChild, row);
    for (; next === 0 && row !== 0; row = parent(row)) next = at(nextSibling, row);
    row = next;
  }
  return order.subarray(0, length);
}

/** Children may overlap each other and outlast their parent, so their durations cannot just be subtracted. */
function selfTime(row: number, links: Links, start: Column, end: (row: number) => number): number {
  const last = end(row);
  let reached = start.get(row);
  let self = 0;
  for (let child = at(links.firstChild, row); child !== 0; child = at(links.nextSibling, child)) {
    self += Math.max(0, Math.min(start.get(child), last) - reached);
    reached = Math.max(reached, Math.min(end(child), last));
  }
  return self + last - reached;
}
