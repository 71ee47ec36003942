import { capture } from "./capture.js";
import type { EventName, NewRecord, OutcomeEvent, TraceEvent } from "./events.js";
import { formatValue } from "./format.js";
import { now, timeOrigin, warnOnce } from "./host.js";
import type { Site } from "./site.js";
import { PLAIN, SHORT, type Style } from "./values/style.js";

/** An event of any kind, with the program's own values. */
export interface LiveEvent extends Omit<TraceEvent<unknown>, "event"> {
  event: EventName | OutcomeEvent["event"];
  promise?: true;
}

export const isOutcome = ({ event }: Pick<LiveEvent, "event">): boolean => event === "resolve" || event === "reject";

/** `isWatched` marks a `return` whose promise is watched. */
export type Output = (event: LiveEvent, site: Site, test: string | undefined, isWatched: boolean) => void;

/** The live tree, as the rest of the runtime sees it. */
export interface TreeOutput {
  event: Output;
  /** Prints a line that is no event. */
  text(site: Site, depth: number, text: string): void;
  /** Has a promise listed at exit as never settled, until the function that this gives is called. */
  awaits(site: Site): () => void;
}

export interface Subscriber {
  hook(event: LiveEvent): void;
  live: boolean;
  promises: boolean;
  short: boolean;
}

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
  /** The hooks that asked for nothing more. They share one event, which keeps a call cheap. */
  hooks: readonly Subscriber["hook"][];
  others: readonly Subscriber[];
  file: FileOutput | undefined;
  tree: TreeOutput | undefined;
  /** The tree prints only while no hook or file takes the events. */
  prints: boolean;
  /** Whether the file or a hook takes the outcomes of promises. */
  wantsPromises: boolean;
  lastId: number;
  /** Gives the id of the test that the running code belongs to. */
  currentTest: (() => string | undefined) | undefined;
}

export const state: State = {
  on: false,
  busy: false,
  scope: undefined,
  hooks: [],
  others: [],
  file: undefined,
  tree: undefined,
  prints: false,
  wantsPromises: false,
  lastId: 0,
  currentTest: undefined,
};

/** An event with all but the rare keys in place, so that most events share one shape. */
export function createEvent(
  event: LiveEvent["event"],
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

const HOOK = "a trace hook or condition";

/** Runs the user's code for the tracer: it makes no events, and what it throws is reported and goes no further. */
export function shielded<Argument, Result>(
  run: (value: Argument) => Result,
  value: Argument,
  who: string = HOOK,
): Result | undefined {
  const busy = state.busy;
  state.busy = true;
  try {
    return contained(run, value, who);
  } finally {
    state.busy = busy;
  }
}

function contained<Argument, Result>(
  run: (value: Argument) => Result,
  value: Argument,
  who: string,
): Result | undefined {
  try {
    const result = run(value);
    // The rejection of an async hook would otherwise end the process.
    if (result !== undefined && result instanceof Promise) result.catch(reporter(who));
    return result;
  } catch (error) {
    reporter(who)(error);
    return undefined;
  }
}

function reporter(who: string): (error: unknown) => void {
  return (error) => warnOnce(who, `${who} threw ${formatValue(capture(error))}; the program goes on`);
}

/** Hands an event to all who listen. `own` is a hook for this event alone. The event loses its values, or gets copies. */
export function emit(
  event: LiveEvent,
  site: Site,
  own: ((event: TraceEvent) => void) | undefined,
  test: string | undefined,
  isWatched = false,
): void {
  const { hooks, others, file, busy } = state;
  // In a browser, looking at a proxy runs its traps, which may be traced.
  state.busy = true;
  try {
    if (file) file.event(event, site, test, isWatched);
    else if (state.prints && !own) state.tree?.event(event, site, test, isWatched);
    if (others.length > 0) tellOthers(others, event, site, isWatched);
    if ((hooks.length === 0 && !own) || isOutcome(event)) {
      // A call keeps its opening event for as long as any promise from its body lives.
      event.args = event.value = undefined;
      return;
    }
    captureValues(event, site, PLAIN);
    if (own) contained(own, event as TraceEvent, HOOK);
    for (let i = 0; i < hooks.length; i++) contained(hooks[i] as Subscriber["hook"], event, HOOK);
  } finally {
    state.busy = busy;
  }
}

function tellOthers(subscribers: readonly Subscriber[], event: LiveEvent, site: Site, isWatched: boolean): void {
  for (const { hook, live, promises, short } of subscribers) {
    if (!promises && isOutcome(event)) continue;
    const copy: LiveEvent = { ...event, args: event.args?.slice() };
    if (promises && isWatched) copy.promise = true;
    if (!live) captureValues(copy, site, short ? SHORT : PLAIN);
    contained(hook, copy, HOOK);
  }
}

/** A number is its own copy, unless JSON lacks it or it is a secret. */
const isOwnCopy = (value: unknown, site: Site): boolean =>
  typeof value === "number" && Number.isFinite(value) && value !== 0 && !site.hasSecrets;

function captureValues(event: LiveEvent, site: Site, style: Style): void {
  const { args, value } = event;
  for (let i = 0; args !== undefined && i < args.length; i++) {
    if (!isOwnCopy(args[i], site)) args[i] = capture(args[i], site.isSecretArgument(i), style);
  }
  if (value !== undefined && !isOwnCopy(value, site))
    event.value = capture(value, site.isSecretValue(event.event), style);
  if (event.event === "raise" || event.event === "reject") event.error = capture(event.error, false, style);
}
