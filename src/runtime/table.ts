import type { SiteSource } from "./site.js";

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

export type ClassRow = [name: string, line: number, column: number, ...members: MemberRow[]];

/** What a traced file tells the runtime. A guard's number counts the member rows, through all classes. */
export interface Table extends SiteSource {
  /** Patterns for the members to record, given only when data fields are watched. */
  fields?: string[];
  classes: ClassRow[];
}
