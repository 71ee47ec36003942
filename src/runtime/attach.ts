import { begin, type Plan, planFor } from "./call.js";
import { FieldWatcher, type PrivateReader } from "./fields.js";
import { type Guard, IDLE } from "./guard.js";
import { Site } from "./site.js";
import type { ClassRow, MemberRow, Role, Table } from "./table.js";
import { state } from "./tracer.js";
import { selector } from "./wildcard.js";

type Entry = (self: unknown, args: unknown) => Guard;
type Watchers = { instances: FieldWatcher; statics: FieldWatcher; owner?: unknown };

/** Turns a traced file's table into the function that its guards call. */
export function attach(table: Table): (index: number, self: unknown, args: unknown) => Guard {
  const entries = table.classes.flatMap((row) => classEntries(table, row));
  // A `statics` guard runs only once, perhaps before anything listens, so a file with fields is never skipped.
  if (table.fields) return (index, self, args) => entries[index]?.(self, args) ?? IDLE;
  return (index, self, args) => (state.on ? (entries[index]?.(self, args) ?? IDLE) : IDLE);
}

function classEntries(table: Table, [name, line, column, ...members]: ClassRow): Entry[] {
  const watcher = (isStatic: boolean): FieldWatcher =>
    new FieldWatcher(table, { class: name, static: isStatic, line, column }, table.fields ?? []);
  const watchers = table.fields && { instances: watcher(false), statics: watcher(true) };
  return members.map((row) => {
    if (watchers && row[0] === "statics") return staticsEntry(watchers, row);
    if (watchers && row[0] === "fields") return fieldsEntry(watchers);
    const isArrow = row[0].endsWith("arrow");
    let plan: Plan | undefined;
    return (self, args) => {
      if (!state.on) return IDLE;
      plan ??= memberPlan(table, name, row, watchers);
      return begin(plan, self, isArrow ? given(args as unknown[]) : (args as IArguments));
    };
  });
}

function memberPlan(table: Table, className: string, row: MemberRow, watchers: Watchers | undefined): Plan {
  const [words, member, line, column, ...parameters] = row;
  const isStatic = words.startsWith("static ");
  const role = words.replace("static ", "") as Role;
  const isAccessor = role === "get" || role === "set";
  const kind = isAccessor ? "accessor" : role === "constructor" || role === "derived" ? "constructor" : "method";
  const site = new Site(table, { class: className, member, kind, static: isStatic, line, column, parameters });
  // Where fields are watched every member has a guard, also those that were not chosen.
  const isChosen = selector(table.fields ?? [])(member, `${className}.${member}`);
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

/** An arrow's parameters without those at the end that were left out. */
function given(args: unknown[]): unknown[] {
  while (args.length > 0 && args[args.length - 1] === undefined) args.pop();
  return args;
}
