import type { Captured, EventRecord, OutcomeRecord, TestEndRecord, TestStartRecord } from "../../runtime/events.js";
import { Status, type Thread, type ViewedMember } from "../calls.js";
import { Column } from "./column.js";
import { IdTable, writerOf } from "./ids.js";
import { RanLines } from "./ran-lines.js";
import type { ReadRecord } from "./records.js";

type CallRecord = EventRecord | OutcomeRecord;

const UNDEFINED: Captured = { $text: "undefined" };
const TEST_STATUS = { passed: Status.returned, failed: Status.raised, skipped: Status.instant };

/**
 * Pairs events into calls, one row each. Rows count from 1, and 0 is no row.
 * A test has a row too, as the caller of its calls. A caller that has no event of its own gets a row whose status stays 0.
 */
export class Rows {
  count = 0;
  callCount = 0;
  /** Times are microseconds since this one, which is the first in the file but may not be the earliest. */
  origin: number | undefined;
  readonly members: ViewedMember[] = [];
  readonly threads: (Thread & { first: number; last: number })[] = [];
  readonly values: string[] = ["null"];
  readonly member = new Column(Int32Array);
  readonly thread = new Column(Int32Array);
  readonly status = new Column(Uint8Array);
  readonly start = new Column(Float64Array);
  readonly end = new Column(Float64Array);
  readonly instance = new Column(Int32Array);
  readonly input = new Column(Int32Array);
  readonly output = new Column(Int32Array);
  readonly by = new Column(Int32Array);
  readonly parent = new Column(Int32Array);
  readonly promised = new Column(Float64Array);
  /** The row of the test that a row belongs to, or is. */
  readonly test = new Column(Int32Array);
  readonly lines = new RanLines();
  /** The rows of the tests, by their ids. */
  readonly tests = new Map<string, number>();
  /** For each file, the texts that were recorded under its name. */
  readonly texts = new Map<string, Set<string>>();

  readonly #ids = new IdTable();
  readonly #memberIndex = new Map<string, number>();
  readonly #threadIndex = new Map<string, number>();
  readonly #valueIndex = new Map<string, number>();
  readonly #wantsValues: boolean[] = [];
  readonly #keepsValues: (member?: ViewedMember) => boolean;

  /** Values are most of a trace, so they are kept only for the members that will show them. With no member, it asks about any. */
  constructor(keepsValues: (member?: ViewedMember) => boolean) {
    this.#keepsValues = keepsValues;
  }

  add(record: ReadRecord): void {
    if (record.event === "source") {
      if (this.#keepsValues()) this.texts.set(record.file, (this.texts.get(record.file) ?? new Set()).add(record.text));
      return;
    }
    this.origin ??= record.time;
    const time = Math.round((record.time - this.origin) * 1000);
    switch (record.event) {
      case "call":
      case "get":
      case "set":
      case "del":
        this.#open(record, record.event, time);
        break;
      case "test":
      case "test-end":
        this.#describeTest(record, time);
        break;
      case "line":
        this.lines.add(this.#rowOf(record.id, 0), record.line, time, record.skipped ?? 0);
        break;
      case "locals":
        this.#addLocals(this.#rowOf(record.id, 0), record.line, time, record.values);
        break;
      default:
        this.#close(record, time);
    }
  }

  #addLocals(row: number, line: number, time: number, values: Record<string, Captured>): void {
    if (!(this.status.get(row) === 0 ? this.#keepsValues() : this.#wantsValues[this.member.get(row)])) return;
    this.lines.change(row, line, time, (earlier) =>
      this.#intern(earlier ? { ...JSON.parse(this.values[earlier] ?? "{}"), ...values } : values),
    );
  }

  #describeTest(record: TestStartRecord | TestEndRecord, time: number): void {
    // An id that starts again, as in a file joined to a copy of itself, is a new test.
    if (record.event === "test" && this.status.get(this.#testRow(record.id)) !== 0) this.tests.delete(record.id);
    const row = this.#testRow(record.id);
    if (this.status.get(row) === 0) {
      const { name, file = "" } = record;
      const names = { class: "", member: name, source: file, file, line: 0, label: "" };
      this.member.set(row, this.members.push({ ...names, kind: "test", action: "call", static: false }) - 1);
      this.#wantsValues.push(this.#keepsValues());
      this.thread.set(row, this.#threadOf(record, time));
      this.start.set(row, time - (record.event === "test" ? 0 : Math.round(record.duration * 1000)));
    }
    this.status.set(row, record.event === "test" ? Status.unfinished : TEST_STATUS[record.outcome]);
    this.#reach(row, Math.max(time, this.start.get(row)));
    const error = record.event === "test" ? undefined : record.error;
    if (error !== undefined && this.#keepsValues()) this.output.set(row, this.#intern(error));
  }

  #testRow(id: string): number {
    const row = this.tests.get(id) ?? ++this.count;
    this.tests.set(id, row);
    this.test.set(row, row);
    return row;
  }

  /** The row of a call that may have had no event yet. */
  #rowOf(id: string, test: number): number {
    const known = this.#ids.get(id);
    if (known) return known;
    const row = this.#newRow(id);
    this.parent.set(row, test);
    this.test.set(row, test);
    return row;
  }

  #open(event: EventRecord, action: ViewedMember["action"], time: number): void {
    // When returns are not recorded, a getter's one event comes at its end.
    const took = Math.max(0, Math.round((event.duration ?? 0) * 1000));
    const row = this.#begin(event, action, time - took);
    const whole = event.duration === undefined ? Status.instant : Status.returned;
    this.status.set(row, event.open ? Status.unfinished : whole);
    this.#reach(row, time);
    if (!this.#wantsValues[this.member.get(row)]) return;
    if (event.by) this.by.set(row, this.#intern(event.by));
    const value = event.value === undefined ? UNDEFINED : event.value;
    if (action === "call") this.input.set(row, this.#intern(event.args ?? []));
    else if (action === "set") this.input.set(row, this.#intern([value]));
    else if (action === "get" && !event.open) this.output.set(row, this.#intern(value));
  }

  #close(event: CallRecord, time: number): void {
    let row = this.#ids.get(event.id);
    const status = this.status.get(row);
    if (status !== Status.unfinished && status !== Status.instant) {
      row = this.#begin(event, "call", time - Math.round((event.duration ?? 0) * 1000));
    }
    const raised = event.event === "raise" || event.event === "reject";
    const isPending = event.event === "return" && event.promise === true;
    this.status.set(row, isPending ? Status.unfinished : raised ? Status.raised : Status.returned);
    this.#reach(row, Math.max(time, this.start.get(row)));
    if (isPending) this.promised.set(row, this.end.get(row) - this.start.get(row) + 1);
    else if (event.v > 1) this.promised.set(row, this.promised.get(row) || 1);
    // A derived constructor has no object until it ends.
    if (event.instance) this.instance.set(row, event.instance);
    const output = isPending ? undefined : raised ? event.error : event.value;
    if (output !== undefined && this.#wantsValues[this.member.get(row)]) this.output.set(row, this.#intern(output));
  }

  #begin(event: CallRecord, action: ViewedMember["action"], time: number): number {
    const test = event.test ? this.#testRow(event.test) : 0;
    const caller = event.parent ? this.#rowOf(event.parent, test) : 0;
    // A server that one test started may serve the next, and those calls are the next test's.
    const parent = test !== 0 && this.test.get(caller) !== test ? test : caller;
    const known = this.#ids.get(event.id);
    // An id that comes again, as in a file joined to a copy of itself, is a new call.
    const row = known && this.status.get(known) === 0 ? known : this.#newRow(event.id);
    this.callCount++;
    this.parent.set(row, parent);
    this.test.set(row, this.test.get(parent));
    this.member.set(row, this.#memberOf(event, action));
    this.thread.set(row, this.#threadOf(event, time));
    this.instance.set(row, event.instance ?? 0);
    this.start.set(row, time);
    return row;
  }

  #reach(row: number, time: number): void {
    this.end.set(row, time);
    const thread = this.threads[this.thread.get(row)];
    if (!thread) return;
    thread.first = Math.min(thread.first, this.start.get(row));
    thread.last = Math.max(thread.last, time);
  }

  #newRow(id: string): number {
    this.#ids.set(id, ++this.count);
    return this.count;
  }

  #memberOf(event: CallRecord, action: ViewedMember["action"]): number {
    const source = event.file ? [event.file, event.line, event.column].filter(Boolean).join(":") : "";
    const key = [event.class, event.member, event.kind, action, event.static, source, event.label].join("\0");
    return indexIn(this.#memberIndex, this.members, key, () => {
      const { kind, label } = event;
      const member = { class: event.class, member: event.member, kind, action, source, label: label ?? "" };
      const made = { ...member, static: event.static === true, file: event.file ?? "", line: event.line ?? 0 };
      this.#wantsValues.push(this.#keepsValues(made));
      return made;
    });
  }

  #threadOf({ pid, thread, id }: Pick<EventRecord, "pid" | "thread" | "id">, time: number): number {
    // Runs in a container have the same pid each time, and only their ids tell them apart.
    const key = `${pid} ${thread} ${writerOf(id)}`;
    const make = () => ({ pid: pid ?? 0, thread: thread ?? 0, first: time, last: time });
    return indexIn(this.#threadIndex, this.threads, key, make);
  }

  #intern(value: Captured): number {
    const json = JSON.stringify(value);
    return indexIn(this.#valueIndex, this.values, json, () => json);
  }
}

function indexIn<Item>(index: Map<string, number>, items: Item[], key: string, make: () => Item): number {
  const known = index.get(key);
  if (known !== undefined) return known;
  index.set(key, items.length);
  return items.push(make()) - 1;
}
