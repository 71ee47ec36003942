import {
  type Attributes,
  context,
  type HrTime,
  type Span,
  SpanStatusCode,
  type Tracer,
  trace,
} from "@opentelemetry/api";
import type { Captured, PromiseAwareEvent } from "../runtime/events.js";
import { formatValue, shownName } from "../runtime/format.js";
import { now, timeOrigin } from "../runtime/host.js";
import { subscribe } from "../runtime/index.js";

/** Settings for {@link recordSpans}. */
export interface RecordSpansOptions {
  /** Makes the spans. The default is the global provider's tracer named `codemod-kit`. */
  tracer?: Tracer;
  /** Whether to attach arguments, results and written values. Off by default, because spans leave the machine. */
  values?: boolean;
}

interface Call {
  span: Span;
  /** The span that was active when the call began. */
  ambient: Span | undefined;
  /** The clock's drift when the call began. Its end keeps it, so that no span ends before it starts. */
  drift: number;
}

/** How many ended calls are remembered for children that start late, as a `.then` callback does. */
const REMEMBERED = 10_000;
const MOST_RUNNING = 100_000;

/**
 * Turns each traced call into an OpenTelemetry span, under its caller's span or else the active one.
 * Returns a function that stops, and ends the spans of calls that are still running.
 */
export function recordSpans({
  tracer = trace.getTracer("codemod-kit"),
  values = false,
}: RecordSpansOptions = {}): () => void {
  const running = new Map<number, Call>();
  let recent = new Map<number, Call>();
  let older = new Map<number, Call>();
  const currentDrift = driftMeter();

  /** A span that the program started inside the calling method is nearer than that method's own. */
  const parentOf = ({ parent }: PromiseAwareEvent): Span | undefined => {
    const active = trace.getSpan(context.active());
    const caller = parent === null ? undefined : (running.get(parent) ?? recent.get(parent) ?? older.get(parent));
    return caller && (active === undefined || active === caller.ambient) ? caller.span : active;
  };

  const begin = (event: PromiseAwareEvent, time: number): Call => {
    const parent = parentOf(event);
    const drift = currentDrift();
    const span = tracer.startSpan(
      spanName(event),
      { startTime: hrTime(time + drift), attributes: attributesOf(event, values) },
      parent ? trace.setSpan(context.active(), parent) : context.active(),
    );
    return { span, ambient: trace.getSpan(context.active()), drift };
  };

  const finish = (call: Call, event: PromiseAwareEvent): void => {
    const time = hrTime(event.time + call.drift);
    if (event.event === "raise" || event.event === "reject") recordError(call.span, event.error, time, values);
    else if (values && (event.event === "return" || event.event === "resolve")) {
      call.span.setAttribute("codemod.result", formatValue(event.value));
    }
    call.span.end(time);
    running.delete(event.id);
    if (recent.size >= REMEMBERED) [older, recent] = [recent, new Map()];
    // Only the span's ids are kept, not its attributes.
    recent.set(event.id, { ...call, span: trace.wrapSpanContext(call.span.spanContext()) });
  };

  const onEvent = (event: PromiseAwareEvent): void => {
    if (event.kind === "field") {
      parentOf(event)?.addEvent(spanName(event), attributesOf(event, values), hrTime(event.time + currentDrift()));
      return;
    }
    // With `--events`, or when recording starts in mid-call, only one end of a call is seen.
    const call = running.get(event.id) ?? begin(event, event.time - (event.duration ?? 0));
    if (!event.open && !("promise" in event)) finish(call, event);
    else running.set(event.id, call);
    // Promises that never settle must not fill the memory. The first in the map is the oldest.
    if (running.size <= MOST_RUNNING) return;
    const [id, oldest] = running.entries().next().value as [number, Call];
    endUnfinished(oldest);
    running.delete(id);
  };
  const endUnfinished = ({ span, drift }: Call): void =>
    span.setAttribute("codemod.unfinished", true).end(hrTime(timeOrigin + now() + drift));
  const unsubscribe = subscribe(onEvent, { promises: true, shortForms: true });

  return () => {
    unsubscribe();
    for (const call of running.values()) endUnfinished(call);
    for (const calls of [running, recent, older]) calls.clear();
  };
}

/**
 * How far the wall clock, from which the SDK starts its spans, is ahead of the clock of events, which stands still
 * while the machine sleeps. The wall clock has whole milliseconds only, so a smaller change is passed over.
 */
function driftMeter(): () => number {
  let drift = 0;
  return () => {
    const before = now();
    const measured = Date.now() + 0.5 - timeOrigin - before;
    // A pause between the two readings would look like drift.
    if (Math.abs(measured - drift) > 1.5 && now() - before < 0.5) drift = measured;
    return drift;
  };
}

function spanName(event: PromiseAwareEvent): string {
  if (event.kind === "constructor") return `new ${event.class}`;
  const isAccess = event.event === "get" || event.event === "set" || event.event === "del";
  return `${isAccess ? `${event.event} ` : ""}${shownName(event)}`;
}

function attributesOf(event: PromiseAwareEvent, values: boolean): Attributes {
  const hasValue = event.event === "set" || (event.event === "get" && !event.open);
  const attributes: Attributes = {
    "code.function.name": shownName(event),
    "code.file.path": event.file,
    "code.line.number": event.line,
    "code.column.number": event.column,
    "codemod.label": event.label,
    "codemod.by": event.by,
    "codemod.arguments": values ? event.args?.map(formatValue) : undefined,
    "codemod.value": values && hasValue ? formatValue(event.value) : undefined,
  };
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined));
}

function recordError(span: Span, error: Captured | undefined, time: HrTime, values: boolean): void {
  const fields: Record<string, Captured> = typeof error === "object" && !Array.isArray(error) ? (error ?? {}) : {};
  const name = typeof fields.$error === "string" ? fields.$error : undefined;
  // A thrown object that is no Error is data like any argument, and is sent only when values are.
  const other = typeof error === "string" ? error : values ? formatValue(error) : "A value that is not an Error";
  const message = name === undefined ? other : typeof fields.message === "string" ? fields.message : "";
  span.recordException(name === undefined ? message : { name, message }, time);
  span.setAttribute("error.type", name ?? "_OTHER").setStatus({ code: SpanStatusCode.ERROR, message });
}

function hrTime(milliseconds: number): HrTime {
  const seconds = Math.floor(milliseconds / 1000);
  return [seconds, Math.floor((milliseconds - seconds * 1000) * 1e6)];
}
