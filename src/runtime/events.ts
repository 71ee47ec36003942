/** The six kinds of event. */
export const EVENT_NAMES = ["call", "return", "raise", "get", "set", "del"] as const;

export type EventName = (typeof EVENT_NAMES)[number];

export type MemberKind = "constructor" | "method" | "accessor" | "field";

/** A value as it was when an event happened: bounded, and safe to write as JSON. See docs/trace-format.md. */
export type Captured = null | boolean | number | string | Captured[] | { [key: string]: Captured };

/** One thing that a traced object did. `Value` is `unknown` for a hook that asked for live values. */
export interface TraceEvent<Value = Captured> {
  event: EventName;
  class: string;
  /** As written in the source: `add`, `#dispatch`, `[Symbol.iterator]`, `constructor`. */
  member: string;
  kind: MemberKind;
  static?: true;
  /** A call shares its id with its `return` or `raise`. A field event has an id of its own. */
  id: number;
  /** The id of the call that this one was made from. That call may have ended already. */
  parent: number | null;
  /** How many recorded calls lie above this one. */
  depth: number;
  /** Set on a `call`, or on the `get` or `set` of an accessor, when a `return` or `raise` will follow. */
  open?: true;
  /** Milliseconds since 1970, with a fraction. */
  time: number;
  /** Milliseconds since the call began, on `return` and `raise`. */
  duration?: number;
  /** A number for the object, or `null` for a static member and for a constructor that has no object yet. */
  instance: number | null;
  /** Where the member is declared, from the package's root. Absent for `wrapTrace`. */
  file?: string;
  line?: number;
  column?: number;
  label?: string;
  /** On `call`. */
  args?: Value[];
  /** What was returned, read or written. Absent for `undefined`. */
  value?: Value;
  /** On `raise`. */
  error?: Value;
  /** Who wrote or deleted a data field: the stack frame if the write was seen, or else the running traced call. */
  by?: string;
}

/** The version of the trace file's format, which every line carries as `v`. */
export const FORMAT_VERSION = 1;

/** An event as a line of a trace file. Ids are strings there, unique among all who share the file. */
export interface EventRecord extends Omit<TraceEvent, "id" | "parent"> {
  v: typeof FORMAT_VERSION;
  id: string;
  parent: string | null;
  pid: number;
  /** 0 for the main thread. */
  thread: number;
}

/** The line that a process writes when it stops recording because the file is full. */
export interface LimitRecord {
  v: typeof FORMAT_VERSION;
  event: "limit";
  bytes: number;
  pid: number;
}
