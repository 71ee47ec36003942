import { formatValue } from "../../runtime/format.js";
import { type Calls, hasFailed, memberOf, testsOf, type ViewedMember, valueAt } from "../calls.js";
import { memberName } from "../describe.js";

/** What to look for. A call must fit all that is given. */
export interface Search {
  /** Words, each of which must be in the call's name, source position, label or values. */
  text: string;
  /** Only the tests that failed, with all their calls. Where none did, only calls that raised or never returned. */
  failed: boolean;
  member: number | undefined;
}

type Topic = "select" | "search" | "zoom" | "theme";

/** The state that the parts of the page share. They talk to each other only through it. */
export class Model {
  readonly calls: Calls;
  /** A hue for each member. Those of a class share one, as do the functions of a file, and none is near the red of an error. */
  readonly hues: number[];
  readonly failedTests: number[];
  /** The calls whose lines were recorded. */
  readonly withLines: number[] = [];
  selected = -1;
  search: Search = { text: "", failed: false, member: undefined };
  /** The calls that fit the search, in order, and a flag for each call. Undefined while nothing is searched for. */
  found: { list: number[]; flags: Uint8Array } | undefined;

  readonly #listeners: [Topic, () => void][] = [];
  #valueTexts: string[] | undefined;

  constructor(calls: Calls) {
    this.calls = calls;
    this.hues = huesOf(calls);
    this.failedTests = testsOf(calls).filter((test) => hasFailed(calls, test));
    for (let call = 0; call < calls.count; call++) if (calls.lines(call).length > 0) this.withLines.push(call);
  }

  on(topic: Topic, listener: () => void): void {
    this.#listeners.push([topic, listener]);
  }

  emit(topic: Topic): void {
    for (const [own, listener] of this.#listeners) if (own === topic) listener();
  }

  select(call: number | undefined): void {
    if (call === undefined || !(call >= 0 && call < this.calls.count)) return;
    this.selected = call;
    this.emit("select");
  }

  hasFailed(call: number): boolean {
    return hasFailed(this.calls, call);
  }

  /** Selects the next or the previous call that passes a test, going round at the ends. */
  step(direction: 1 | -1, test: (call: number) => boolean): void {
    const { count } = this.calls;
    const from = this.selected < 0 && direction < 0 ? 0 : this.selected;
    for (let distance = 1; distance <= count; distance++) {
      const call = (from + direction * distance + count) % count;
      if (!test(call)) continue;
      this.select(call);
      return;
    }
  }

  find(change: Partial<Search>): void {
    this.search = { ...this.search, ...change };
    const { text, failed, member } = this.search;
    const tests = text
      .toLowerCase()
      .split(/\s+/)
      .filter(Boolean)
      .map((word) => this.#holds(word));
    if (failed) tests.push(this.#failing(tests.length > 0 || member !== undefined));
    if (member !== undefined) tests.push((call) => this.calls.member(call) === member);
    this.found = tests.length === 0 ? undefined : { list: [], flags: new Uint8Array(this.calls.count) };
    for (let call = 0; this.found && call < this.calls.count; call++) {
      if (!tests.every((test) => test(call))) continue;
      this.found.list.push(call);
      this.found.flags[call] = 1;
    }
    this.emit("search");
  }

  /** With `inside`, another part of the search chooses among the calls of the failed tests. */
  #failing(inside: boolean): (call: number) => boolean {
    if (this.failedTests.length === 0) return (call) => this.hasFailed(call);
    const flags = new Uint8Array(this.calls.count);
    for (const test of this.failedTests) flags.fill(1, test, inside ? this.calls.after(test) : test + 1);
    return (call) => flags[call] === 1;
  }

  /** Each distinct name and value is searched once, and not once for each call. */
  #holds(word: string): (call: number) => boolean {
    const { calls } = this;
    this.#valueTexts ??= calls.values.map((_, index) =>
      index ? formatValue(valueAt(calls, index)).toLowerCase() : "",
    );
    const textOf = (member: ViewedMember): string =>
      `${memberName(member)} ${member.source} ${member.label}`.toLowerCase();
    const inMember = calls.members.map((member) => textOf(member).includes(word));
    const inValue = this.#valueTexts.map((text) => text.includes(word));
    return (call) =>
      Boolean(inMember[calls.member(call)] || inValue[calls.input(call)] || inValue[calls.output(call)]) ||
      calls.lines(call).some(({ changes }) => inValue[changes]);
  }
}

/** The busiest class is blue, which colour-blind eyes also tell from red. Golden-ratio steps keep the rest apart. */
function huesOf(calls: Calls): number[] {
  const groupOf = (member: ViewedMember): string => member.class || member.file;
  const counts = new Map<string, number>();
  for (let call = 0; call < calls.count; call++) {
    const name = groupOf(memberOf(calls, call));
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const ranks = new Map([...counts].sort((a, b) => b[1] - a[1]).map(([name], rank) => [name, rank]));
  return calls.members.map((member) =>
    Math.round(110 + (((ranks.get(groupOf(member)) ?? 0) * 0.618 + 0.55) % 1) * 185),
  );
}
