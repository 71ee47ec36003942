import type { Captured, MemberKind } from "../runtime/events.js";

/**
 * How a call ended, or the promise that it returned. `instant` is a field event, or a call whose end was not asked for.
 * A test stands in the tree as the caller of its calls: it has `returned` if it passed, and is `instant` if skipped.
 */
export const Status = { returned: 1, raised: 2, unfinished: 3, instant: 4 } as const;

/** Something that is called, read, written or deleted. A getter and its setter are two members. */
export interface ViewedMember {
  class: string;
  member: string;
  kind: MemberKind | "test";
  action: "call" | "get" | "set" | "del";
  static: boolean;
  /** `file:line:column`, or empty. */
  source: string;
  label: string;
  file: string;
  /** 0 when it is not known. */
  line: number;
  /** An index into `sources`. */
  text?: number;
  /** For a test: how many calls it made that were not loaded. */
  omitted?: number;
}

/** The text of a file, and what the reader should know of it. It has none if it could not be had. */
export interface ViewedSource {
  lines: string[];
  note: string;
}

/** A line of source that ran in a call. */
export interface RanLine {
  line: number;
  time: number;
  /** An index into `values`: the locals that it changed, by name; 0 for none. */
  changes: number;
  /** If not 0, it stands for so many rounds of a loop. */
  skipped: number;
}

export interface Thread {
  pid: number;
  thread: number;
}

/** What is known of each call, as numbers. Times are whole microseconds since the trace began. */
export const COLUMNS = [
  "member", // an index into `members`
  "thread", // an index into `threads`
  "status",
  "start",
  "end", // for a call that never returned, the last event of its thread
  "self", // the time in which none of its children ran, shown or not
  "promised", // 0 if it returned no promise, or else 1 more than the time that it took to return one
  "instance", // 0 for none
  "input", // an index into `values`: the arguments, or what was written; 0 when not recorded
  "output", // an index into `values`: the result, or the error; 0 when not recorded
  "by", // an index into `values`: the code that wrote or deleted a field; 0 when not recorded
  "parent", // the nearest caller that is shown, or -1
  "level", // how many shown calls lie above it
  "after", // the first call that is not below it
] as const;

export type ColumnName = (typeof COLUMNS)[number];

/**
 * The calls to show, numbered from 0 in the order of a tree: thread by thread, each call followed by its children.
 * A call is a number and not an object, so that millions fit in memory.
 */
export interface Calls extends Record<ColumnName, (call: number) => number> {
  count: number;
  members: ViewedMember[];
  threads: Thread[];
  /** Each distinct value once, as JSON. */
  values: string[];
  /** When the trace began, in milliseconds since 1970. */
  began: number;
  sources: ViewedSource[];
  /** The lines that ran in a call, in order, if they were recorded. */
  lines: (call: number) => RanLine[];
}

export type Warn = (message: string) => void;

export const memberOf = (calls: Calls, call: number): ViewedMember => calls.members[calls.member(call)] as ViewedMember;

export const isTest = (calls: Calls, call: number): boolean => memberOf(calls, call).kind === "test";

/** Whether a call raised or never ended, or a test failed or never ended. */
export const hasFailed = (calls: Calls, call: number): boolean =>
  calls.status(call) === Status.raised || calls.status(call) === Status.unfinished;

export const testsOf = (calls: Calls): number[] => childrenOf(calls, -1).filter((call) => isTest(calls, call));

/** The test that a call belongs to. */
export function testOf(calls: Calls, call: number): number | undefined {
  const root = callersOf(calls, call)[0] ?? call;
  return isTest(calls, root) ? root : undefined;
}

/** The source of the file in which a call's member is declared. */
export const sourceOf = (calls: Calls, call: number): ViewedSource | undefined =>
  calls.sources[memberOf(calls, call).text ?? -1];

/** For each of a call's lines, the calls that began while it ran. Those from before the first line go with it. */
export function callsByLine(calls: Calls, call: number, lines: RanLine[]): number[][] {
  const groups = lines.map((): number[] => []);
  let index = 0;
  for (const child of childrenOf(calls, call)) {
    while ((lines[index + 1]?.time ?? Infinity) <= calls.start(child)) index++;
    groups[index]?.push(child);
  }
  return groups;
}

export const durationOf = (calls: Calls, call: number): number => calls.end(call) - calls.start(call);

/** The value at an index that `input` or `output` gave. */
export const valueAt = (calls: Calls, index: number): Captured => JSON.parse(calls.values[index] ?? "null");

/** The calls made by a call, in the order in which they began. For -1, the calls that have no caller. */
export function childrenOf(calls: Calls, parent: number): number[] {
  const children: number[] = [];
  const end = parent < 0 ? calls.count : calls.after(parent);
  for (let call = parent + 1; call < end; call = calls.after(call)) children.push(call);
  return children;
}

/** The calls that have no caller, thread by thread. */
export function rootsByThread(calls: Calls): number[][] {
  const threads = new Map<number, number[]>();
  for (const root of childrenOf(calls, -1)) {
    const roots = threads.get(calls.thread(root));
    if (roots) roots.push(root);
    else threads.set(calls.thread(root), [root]);
  }
  return [...threads.values()];
}

/** The calls above a call, from the outermost in. */
export function callersOf(calls: Calls, call: number): number[] {
  const callers: number[] = [];
  for (let caller = calls.parent(call); caller >= 0; caller = calls.parent(caller)) callers.push(caller);
  return callers.reverse();
}

/** Whether a call began after its caller had ended, as a `.then` callback does. */
export function isLate(calls: Calls, call: number): boolean {
  const parent = calls.parent(call);
  return parent >= 0 && calls.status(parent) !== Status.instant && calls.start(call) > calls.end(parent);
}

const numbers = new Intl.NumberFormat("en-US");

export const formatCount = (count: number): string => numbers.format(count);

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
