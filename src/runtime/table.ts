import type { EventName } from "./events.js";

/** The name of the global through which traced files find the runtime. Its number is the format of traced source. */
export const RUNTIME_KEY = "__codemodKit2";

/** The global that source in format 1 looks for. The same `attach` serves it. */
export const FORMAT_1_KEY = "__codemodKit1";

/**
 * What a guard stands in. `derived` is a constructor that passes `() => this`, and `arrow` passes its parameters,
 * as it has no `arguments`. `fields` and `statics` are no calls: they show the runtime a new object, or the class.
 */
export type Role = "constructor" | "derived" | "method" | "arrow" | "get" | "set" | "fields" | "statics";

/** One guard. `names` are the parameters, or for `statics` the `#private` fields, the static ones marked `static `. */
export type MemberRow = [
  role: Role | `static ${Role}`,
  member: string,
  line: number,
  column: number,
  ...names: string[],
];

/** A class with its guards. Functions stand in groups with an empty name. */
export type GroupRow = [name: string, line: number, column: number, ...members: MemberRow[]];

/** The events of a table that lists none. */
export const DEFAULT_EVENTS: readonly EventName[] = ["call", "return", "raise", "get", "set"];

/** What a traced file tells the runtime. A guard's number counts the member rows, through all groups. */
export interface Table {
  file: string;
  /** For built code, the source file of each guard. */
  files?: (string | undefined)[] | undefined;
  events?: readonly EventName[] | undefined;
  label?: string | undefined;
  /** Patterns for the members to record, given only when data fields are watched. */
  fields?: string[] | undefined;
  guards?: GroupRow[];
  /** What format 1 has in place of `guards`. */
  classes?: GroupRow[];
}
