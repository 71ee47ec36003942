/** The six kinds of event. */
export const EVENT_NAMES = ["call", "return", "raise", "get", "set", "del"] as const;

export type EventName = (typeof EVENT_NAMES)[number];

export type MemberKind = "constructor" | "method" | "accessor" | "field" | "function";

/** A value as it was when an event happened: bounded, and safe to write as JSON. See docs/trace-format.md. */
export type Captured = null | boolean | number | string | Captured[] | { [key: string]: Captured };

/** One thing that traced code did. `Value` is `unknown` for a hook that asked for live values. */
export interface TraceEvent<Value = Captured> {
  event: EventName;
  /** Empty for a function, and for an accessor of a plain object. */
  class: string;
  /** As written in the source: `add`, `#dispatch`, `[Symbol.iterator]`, `constructor`, or a function's name. */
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

/** How the promise that a call returned has settled. It has the call's `id`, and `duration` since the call began. */
export interface OutcomeEvent<Value = Captured> extends Omit<TraceEvent<Value>, "event"> {
  event: "resolve" | "reject";
}

/** What a hook gets that asked for promises. */
export type PromiseAwareEvent<Value = Captured> =
  | (TraceEvent<Value> & {
      /** On a `return` whose promise is watched: a `resolve` or `reject` follows, unless it never settles. */
      promise?: true;
    })
  | OutcomeEvent<Value>;

/** The `v` of the lines that the first format had: the six events, and `limit`. */
export const FORMAT_VERSION = 1;

/** The `v` of every other line, and the highest that this release reads. */
export const LATEST_FORMAT = 2;

/** Who wrote a line. */
interface Writer {
  pid: number;
  /** 0 for the main thread. */
  thread: number;
}

/** An event as a line of a trace file. Ids are strings there, unique among all who share the file. */
export interface EventRecord extends Omit<TraceEvent, "id" | "parent">, Writer {
  v: typeof FORMAT_VERSION;
  id: string;
  parent: string | null;
  /** The id of the test that the call belongs to. */
  test?: string;
  /** On a `return` whose promise is watched. If no {@link OutcomeRecord} follows, it never settled. */
  promise?: true;
}

/** An {@link OutcomeEvent} as a line. It comes after the call's `return`, and repeats its names. */
export interface OutcomeRecord extends Omit<EventRecord, "v" | "event" | "promise"> {
  v: typeof LATEST_FORMAT;
  event: OutcomeEvent["event"];
}

/** One attempt at a test begins. A retry has the same name and a new id. */
export interface TestStartRecord extends Writer {
  v: typeof LATEST_FORMAT;
  event: "test";
  id: string;
  /** With the names of its suites, joined by ` > `. */
  name: string;
  file?: string;
  time: number;
}

export type TestOutcome = "passed" | "failed" | "skipped";

export interface TestEndRecord extends Omit<TestStartRecord, "event"> {
  event: "test-end";
  outcome: TestOutcome;
  error?: Captured;
  duration: number;
}

/** A line of source starts to run. It is in the file of the call that has this `id`. */
export interface LineRecord {
  v: typeof LATEST_FORMAT;
  event: "line";
  id: string;
  time: number;
  line: number;
  /** Makes this stand for so many rounds of the loop at that line, which were left out. */
  skipped?: number;
}

/** The locals that a line changed, written when that line is over. */
export interface LocalsRecord extends Omit<LineRecord, "event" | "skipped"> {
  event: "locals";
  values: { [name: string]: Captured };
}

/** The text of a file that events name. Several writers may each write the same one. */
export interface SourceRecord {
  v: typeof LATEST_FORMAT;
  event: "source";
  file: string;
  text: string;
}

/** The line that a process writes when it stops recording because the file is full. */
export interface LimitRecord {
  v: typeof FORMAT_VERSION;
  event: "limit";
  bytes: number;
  pid: number;
}

/** Any line of a trace file. */
export type TraceRecord =
  | EventRecord
  | OutcomeRecord
  | TestStartRecord
  | TestEndRecord
  | LineRecord
  | LocalsRecord
  | SourceRecord
  | LimitRecord;

type Unversioned<Line> = Line extends unknown ? Omit<Line, "v"> : never;

/** A line that is no event, as it is handed to the trace file. */
export type NewRecord = Unversioned<TestStartRecord | TestEndRecord | LineRecord | LocalsRecord | SourceRecord>;
