import type { PromiseAwareEvent, TraceEvent } from "../../runtime/events.js";
import type { SubscribeOptions } from "../../runtime/index.js";
import { addEvent, type CallsById } from "./calls.js";
import { copyValue } from "./copy.js";
import { wholeTree } from "./print.js";
import { currentTest } from "./running-tests.js";

/** What traced code has done in one test. Give it to `expect`. */
export interface Recording<Event = TraceEvent> {
  /** The events so far, with values that are bounded, and with secrets hidden. */
  readonly events: readonly Event[];
  /** Forgets what has been recorded so far, and goes on recording. */
  clear(): void;
  /** The calls as a tree, with no times or ids. */
  toString(): string;
}

/** The same calls twice: for messages, and with whole copies of their values for comparing. */
export interface Recorded {
  shown: CallsById;
  exact: CallsById<unknown>;
}

/** A registered symbol, since the matchers may come from another instance of this module. */
const RECORDED = Symbol.for("codemod-kit.recorded");

/** The calls of a recording, or `undefined` for any other value. */
export function recordedIn(value: unknown): Recorded | undefined {
  return typeof value === "object" && value !== null
    ? Object.getOwnPropertyDescriptor(value, RECORDED)?.value
    : undefined;
}

/**
 * Records what traced code and `wrapTrace` objects do, from now until the current test ends. It prints nothing.
 * The options say what its events and snapshots hold. Matchers need none.
 */
export function recordTrace(options?: SubscribeOptions & { promises?: false }): Recording;
export function recordTrace(options: SubscribeOptions): Recording<PromiseAwareEvent>;
export function recordTrace({ promises, shortForms }: SubscribeOptions = {}): Recording<PromiseAwareEvent> {
  const test = currentTest();
  const events: PromiseAwareEvent[] = [];
  const asked: CallsById = new Map();
  const { shown, exact }: Recorded = { shown: new Map(), exact: new Map() };
  test.listenLive((event) => {
    const { args, value, error } = event;
    addEvent(exact, { ...event, args: args?.map(copyValue), value: copyValue(value), error: copyValue(error) });
  });
  test.listen((event) => addEvent(shown, event), { promises: true, shortForms: true });
  const keep = (event: PromiseAwareEvent): void => {
    events.push(event);
    addEvent(asked, event);
  };
  test.listen(keep, { promises, shortForms });
  const recording: Recording<PromiseAwareEvent> = {
    events,
    clear(): void {
      events.length = 0;
      for (const calls of [asked, shown, exact]) calls.clear();
    },
    toString: () => wholeTree(asked),
  };
  return Object.defineProperty(recording, RECORDED, { value: { shown, exact } });
}
