import type { TraceEvent } from "../../runtime/events.js";
import { addEvent, type CallsById } from "./calls.js";
import { copyValue } from "./copy.js";
import { wholeTree } from "./print.js";
import { currentTest } from "./running-tests.js";

/** What traced code has done in one test. Give it to `expect`. */
export interface Recording {
  /** The events so far, with values as a trace file would have them: bounded, and with secrets hidden. */
  readonly events: readonly TraceEvent[];
  /** Forgets what has been recorded so far, and goes on recording. */
  clear(): void;
  /** The calls as a tree, with no times or ids. */
  toString(): string;
}

/** The same calls twice: for printing, and with whole copies of their values for comparing. */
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

/** Records what traced classes and `wrapTrace` objects do, from now until the current test ends. It prints nothing. */
export function recordTrace(): Recording {
  const test = currentTest();
  const events: TraceEvent[] = [];
  const { shown, exact }: Recorded = { shown: new Map(), exact: new Map() };
  test.listenLive((event) => {
    const { args, value, error } = event;
    addEvent(exact, { ...event, args: args?.map(copyValue), value: copyValue(value), error: copyValue(error) });
  });
  test.listen((event) => {
    events.push(event);
    addEvent(shown, event);
  });
  const recording: Recording = {
    events,
    clear(): void {
      events.length = 0;
      shown.clear();
      exact.clear();
    },
    toString: () => wholeTree(shown),
  };
  return Object.defineProperty(recording, RECORDED, { value: { shown, exact } });
}
