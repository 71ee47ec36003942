import type { Captured, EventRecord } from "../../runtime/events.js";
import { Status, type Thread, type ViewedMember } from "../calls.js";
import { Column } from "./column.js";
import { IdTable, writerOf } from "./ids.js";

const UNDEFINED: Captured = { $text: "undefined" };

/**
 * Pairs events into calls, one row each. Rows count from 1, and 0 is no row.
 * A caller that has no event of its own gets a row whose status stays 0.
 */
export class Rows {
  count = 0;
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

  readonly #ids = new IdTable();
  readonly #memberIndex = new Map<string, number>();
  readonly #threadIndex = new Map<string, number>();
  readonly #valueIndex = new Map<string, number>();
  readonly #wantsValues: boolean[] = [];
  readonly #keepsValues: (member: ViewedMember) => boolean;

  /** Values are most of a trace, so they are kept only for the members that will show them. */
  constructor(keepsValues: (member: ViewedMember) => boolean) {
    this.#keepsValues = keepsValues;
  }

  add(event: EventRecord): void {
    this.origin ??= event.time;
    const time = Math.round((event.time - this.origin) * 1000);
    if (event.event === "return" || event.event === "raise") this.#close(event, time);
    else this.#open(event, event.event, time);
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

  #close(event: EventRecord, time: number): void {
    let row = this.#ids.get(event.id);
    const status = this.status.get(row);
    if (status !== Status.unfinished && status !== Status.instant) {
      row = this.#begin(event, "call", time - Math.round((event.duration ?? 0) * 1000));
    }
    const raised = event.event === "raise";
    this.status.set(row, raised ? Status.raised : Status.returned);
    this.#reach(row, Math.max(time, this.start.get(row)));
    // A derived constructor has no object until it ends.
    if (event.instance) this.instance.set(row, event.instance);
    const output = raised ? event.error : event.value;
    if (output !== undefined && this.#wantsValues[this.member.get(row)]) this.output.set(row, this.#intern(output));
  }

  #begin(event: EventRecord, action: ViewedMember["action"], time: number): number {
    const parent = event.parent ? this.#ids.get(event.parent) || this.#newRow(event.parent) : 0;
    const known = this.#ids.get(event.id);
    // An id that comes again, as in a file joined to a copy of itself, is a new call.
    const row = known && this.status.get(known) === 0 ? known : this.#newRow(event.id);
    this.parent.set(row, parent);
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

  #memberOf(event: EventRecord, action: ViewedMember["action"]): number {
    const source = event.file ? [event.file, event.line, event.column].filter(Boolean).join(":") : "";
    const key = [event.class, event.member, event.kind, action, event.static, source, event.label].join("\0");
    return indexIn(this.#memberIndex, this.members, key, () => {
      const { kind, label } = event;
      const member = { class: event.class, member: event.member, kind, action, source, label: label ?? "" };
      const made = { ...member, static: event.static === true };
      this.#wantsValues.push(this.#keepsValues(made));
      return made;
    });
  }

  #threadOf({ pid, thread, id }: EventRecord, time: number): number {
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
