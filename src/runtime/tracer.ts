import { capture } from "./capture.js";
import type { EventName, NewRecord, TraceEvent } from "./events.js";
import { formatValue } from "./format.js";
import { now, timeOrigin, warnOnce } from "./host.js";
import type { Site } from "./site.js";

export type LiveEvent = TraceEvent<unknown>;
export type Output = (event: TraceEvent, site: Site) => void;

/** The trace file, as the rest of the runtime sees it. */
export interface FileOutput {
  event: Output;
  /** Writes a line that is no event. */
  write(record: NewRecord): void;
  /** A number of this runtime as an id in the file, where it is unique among all writers. */
  id(number: number): string;
  readonly writer: { pid: number; thread: number };
}

/** A running call, as the code inside it sees it. */
export interface Scope {
  /** The parent of the events in this scope. A call that is not recorded passes on its own parent. */
  readonly id: number | null;
  readonly depthBelow: number;
  readonly site: Site;
}

interface State {
  /** Whether anything listens. The guards in traced code read this alone while it is `false`. */
  on: boolean;
  /** Set while a hook runs, so that traced code which it calls makes no events. */
  busy: boolean;
  scope: Scope | undefined;
  hooks: readonly ((event: TraceEvent) => void)[];
  liveHooks: readonly ((event: LiveEvent) => void)[];
  file: FileOutput | undefined;
  /** Prints only while no hook or file takes the events. */
  tree: Output | undefined;
  lastId: number;
  /** Gives the id of the test that the running code belongs to. */
  currentTest: (() => string | undefined) | undefined;
}

export const state: State = {
  on: false,
  busy: false,
  scope: undefined,
  hooks: [],
  liveHooks: [],
  file: undefined,
  tree: undefined,
  lastId: 0,
  currentTest: undefined,
};

/** An event with all but the rare keys in place, so that most events share one shape. */
export function createEvent(
  event: EventName,
  site: Site,
  id: number,
  scope: Scope | undefined,
  instance: number | null,
): LiveEvent {
  return {
    event,
    class: site.class,
    member: site.member,
    kind: site.kind,
    static: site.static,
    id,
    parent: scope ? scope.id : null,
    depth: scope ? scope.depthBelow : 0,
    open: undefined,
    time: timeOrigin + now(),
    duration: undefined,
    instance,
    file: site.file,
    line: site.line,
    column: site.column,
    label: site.label,
    args: undefined,
    value: undefined,
  };
}

/** Runs the user's code for the tracer: it makes no events, and what it throws is reported and goes no further. */
export function shielded<Argument, Result>(run: (value: Argument) => Result, value: Argument): Result | undefined {
  const busy = state.busy;
  state.busy = true;
  try {
    const result = run(value);
    // The rejection of an async hook would otherwise end the process.
    if (result !== undefined && result instanceof Promise) result.catch(reportHookError);
    return result;
  } catch (error) {
    reportHookError(error);
    return undefined;
  } finally {
    state.busy = busy;
  }
}

function reportHookError(error: unknown): void {
  warnOnce("hook", `a trace hook or condition threw ${formatValue(capture(error))}; the program goes on`);
}

/** Hands an event to all who listen, capturing its values in place. `own` is a hook for this event alone. */
export function emit(live: LiveEvent, site: Site, own?: (event: TraceEvent) => void): void {
  const { hooks, liveHooks, file, tree } = state;
  if (liveHooks.length > 0) tellLive(live);
  const prints = tree !== undefined && !own && !file && hooks.length + liveHooks.length === 0;
  if (!prints && !own && !file && hooks.length === 0) return;
  const event = captureValues(live, site);
  if (file) file.event(event, site);
  if (prints) tree(event, site);
  if (own) shielded(own, event);
  for (let i = 0; i < hooks.length; i++) shielded(hooks[i] as (event: TraceEvent) => void, event);
}

function tellLive(event: LiveEvent): void {
  for (const hook of state.liveHooks) shielded(hook, { ...event, args: event.args?.slice() });
}

function captureValues(event: LiveEvent, site: Site): TraceEvent {
  const { args } = event;
  if (args) for (let i = 0; i < args.length; i++) args[i] = capture(args[i], site.isSecretArgument(i));
  if (event.value !== undefined) {
    event.value = capture(event.value, site.secretValue || (event.event === "set" && site.isSecretArgument(0)));
  }
  if (event.event === "raise") event.error = capture(event.error);
  return event as TraceEvent;
}
