import { CodemodError } from "../../src/engine/errors.js";
import { EVENT_NAMES, type EventName } from "../../src/runtime/events.js";
import { DEFAULT_EVENTS } from "../../src/runtime/table.js";

/** What to trace. Each list takes one value or many, and names take the wildcards `*` and `?`. */
export interface TraceOptions {
  /** Classes by name. Default: all. */
  class?: string | readonly string[];
  /** Members as `add` or `Cart.add`. Default: all. */
  member?: string | readonly string[];
  /** Whether to trace functions as well as classes. */
  functions?: boolean;
  /** Functions by name, as `price` or `orders.find`. Without `class` or `member`, no class is traced then. */
  function?: string | readonly string[];
  /** Classes, members, functions or file globs to leave out. */
  exclude?: string | readonly string[];
  /** Some of `get,set,del,call,return,raise`, or `all`. Default: calls, returns, raises and accessors. */
  events?: string | readonly string[];
  /** A name that every event carries. */
  label?: string;
  /** In memory only: functions and members whose lines and locals are recorded too. */
  lines?: string | readonly string[];
}

/** The options, checked and in one form. */
export interface Choices {
  classes: string[];
  members: string[];
  /** Whether classes are traced, which they are unless only functions were named. */
  tracesClasses: boolean;
  /** The patterns for functions. */
  functions: string[];
  /** Whether every function is chosen. */
  allFunctions: boolean;
  lines: string[];
  excluded: string[];
  events: readonly EventName[];
  /** Whether data fields are watched. */
  fields: boolean;
  label: string | undefined;
}

const FIELD_EVENTS: EventName[] = ["get", "set", "del"];

/** Commas part values, except in the braces of a glob and the parentheses of a handler's name. */
const list = (value: string | readonly string[] = []): string[] =>
  [value]
    .flat()
    .flatMap((item) => item.split(/,(?![^{]*}|[^(]*\))/).map((part) => part.trim()))
    .filter(Boolean);

export function readChoices(options: TraceOptions): Choices {
  const given = list(options.events);
  const unknown = given.find((name) => name !== "all" && !EVENT_NAMES.includes(name as EventName));
  if (unknown !== undefined) {
    throw new CodemodError(`There is no event ${JSON.stringify(unknown)}.`, {
      hint: `Choose from ${EVENT_NAMES.join(",")}, or all.`,
    });
  }
  const asked = EVENT_NAMES.filter((name) => given.includes(name) || given.includes("all"));
  const [classes, members, functions] = [list(options.class), list(options.member), list(options.function)];
  return {
    classes,
    members,
    tracesClasses: functions.length === 0 || classes.length + members.length > 0,
    functions,
    allFunctions: options.functions === true && functions.length === 0,
    lines: list(options.lines),
    excluded: list(options.exclude),
    events: asked.length > 0 ? asked : DEFAULT_EVENTS,
    fields: asked.some((name) => FIELD_EVENTS.includes(name)),
    label: options.label || undefined,
  };
}
