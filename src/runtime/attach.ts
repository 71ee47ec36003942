import { begin, type Plan, planFor } from "./call.js";
import { FieldWatcher, type PrivateReader } from "./fields.js";
import { type Guard, IDLE } from "./guard.js";
import { Site, type SiteSource } from "./site.js";
import { DEFAULT_EVENTS, type GroupRow, type MemberRow, type Role, type Table } from "./table.js";
import { state } from "./tracer.js";
import { selector } from "./wildcard.js";

type Entry = (self: unknown, args: unknown) => Guard;
type Source = SiteSource & Pick<Table, "fields">;
type Watchers = { instances: FieldWatcher; statics: FieldWatcher; owner?: unknown };

/** Turns a traced file's table into the function that its guards call. */
export function attach(table: Table): (index: number, self: unknown, args: unknown) => Guard {
  const { events = DEFAULT_EVENTS, label, fields, files } = table;
  let first = 0;
  const entries = (table.guards ?? table.classes ?? []).flatMap((row) => {
    const sources = row.slice(3).map(() => ({ events, label, fields, file: files?.[first++] ?? table.file }));
    return groupEntries(sources, row);
  });
  // A `statics` guard runs only once, perhaps before anything listens, so a file with fields is never skipped.
  if (table.fields) return (index, self, args) => entries[index]?.(self, args) ?? IDLE;
  return (index, self, args) => (state.on ? (entries[index]?.(self, args) ?? IDLE) : IDLE);
}

function groupEntries(sources: Source[], [name, line, column, ...members]: GroupRow): Entry[] {
  const source = sources[0] as Source;
  const watcher = (isStatic: boolean): FieldWatcher =>
    new FieldWatcher(source, { class: name, static: isStatic, line, column }, source.fields ?? []);
  const watchers = name && source.fields ? { instances: watcher(false), statics: watcher(true) } : undefined;
  return members.map((row, index) => {
    if (watchers && row[0] === "statics") return staticsEntry(watchers, row);
    if (watchers && row[0] === "fields") return fieldsEntry(watchers);
    const isArrow = row[0].endsWith("arrow");
    let plan: Plan | undefined;
    return (self, args) => {
      if (!state.on) return IDLE;
      plan ??= memberPlan(sources[index] as Source, name, row, watchers);
      const all = args as ArrayLike<unknown>;
      // React, for one, passes a function more than it declares.
      const kept = isArrow ? 0 : name ? all.length : row.length - 4;
      return begin(plan, self, all.length > kept && all[all.length - 1] === undefined ? given(all, kept) : all);
    };
  });
}

function memberPlan(table: Source, className: string, row: MemberRow, watchers: Watchers | undefined): Plan {
  const [words, member, line, column, ...parameters] = row;
  const isStatic = words.startsWith("static ");
  const role = words.replace("static ", "") as Role;
  const isAccessor = role === "get" || role === "set";
  const callKind = role === "constructor" || role === "derived" ? "constructor" : className ? "method" : "function";
  const kind = isAccessor ? "accessor" : callKind;
  const site = new Site(table, { class: className, member, kind, static: isStatic, line, column, parameters });
  // Where fields are watched every member has a guard, also those that were not chosen.
  const isChosen = !className || selector(table.fields ?? [])(member, `${className}.${member}`);
  const plan = planFor(site, isAccessor ? role : "call", isChosen ? table.events : []);
  plan.lateSelf = role === "derived";
  if (watchers) {
    plan.sweep = (self) => {
      watchers.instances.sweep(self);
      watchers.statics.sweep(watchers.owner);
    };
  }
  return plan;
}

function fieldsEntry(watchers: Watchers): Entry {
  return (self) => {
    if (state.on) watchers.instances.sweep(self);
    return IDLE;
  };
}

function staticsEntry(watchers: Watchers, [, , , , ...names]: MemberRow): Entry {
  const instanceNames = names.filter((name) => name.startsWith("#"));
  const staticNames = names.filter((name) => !name.startsWith("#")).map((name) => name.replace("static ", ""));
  return (owner, readers) => {
    const [readInstance, readStatic] = readers as [PrivateReader, PrivateReader];
    watchers.owner = owner;
    watchers.instances.watchPrivate(instanceNames, readInstance);
    watchers.statics.watchPrivate(staticNames, readStatic);
    if (state.on) watchers.statics.sweep(owner);
    return IDLE;
  };
}

/** Arguments without those at the end that were left out, but for the first `kept`. */
function given(args: ArrayLike<unknown>, kept: number): unknown[] {
  const list = Array.from(args);
  while (list.length > kept && list[list.length - 1] === undefined) list.pop();
  return list;
}
