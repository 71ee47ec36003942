import type { TraceEvent } from "./events.js";
import { admits, meetsCondition } from "./filter.js";
import { shownName } from "./format.js";
import { instanceNumber } from "./instance-number.js";
import type { Site } from "./site.js";
import { createEvent, emit, state } from "./tracer.js";

export type FieldEvent = "get" | "set" | "del";

interface Details {
  /** The function that the writer called, when the write is happening now and so is on the stack. */
  from?: object;
  hook?: (event: TraceEvent) => void;
}

/** Records a read, write or deletion of a data field. */
export function recordField(name: FieldEvent, site: Site, object: object, value: unknown, details: Details): void {
  if (state.busy || !admits(site)) return;
  const event = createEvent(name, site, ++state.lastId, state.scope, site.static ? null : instanceNumber(object));
  event.value = value;
  if (name !== "get") {
    const running = state.scope?.site;
    event.by = (details.from && callerOf(details.from)) || (running && shownName(running));
  }
  if (meetsCondition(event)) emit(event, site, details.hook, state.currentTest?.());
}

/** The stack frame below a function, as in `checkout (/app/main.js:12:9)`. */
function callerOf(callee: object): string | undefined {
  const holder: { stack?: unknown } = {};
  Error.captureStackTrace?.(holder, callee as () => void);
  return typeof holder.stack === "string" ? /^\s*at (.*)/m.exec(holder.stack)?.[1] : undefined;
}
