import {
  type Attributes,
  context,
  type HrTime,
  type Span,
  SpanStatusCode,
  type Tracer,
  trace,
} from "@opentelemetry/api";
import type { Captured, TraceEvent } from "../runtime/events.js";
import { formatValue } from "../runtime/format.js";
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
}

/** How many ended calls are remembered for children that start late, as a `.then` callback does. */
const REMEMBERED = 10_000;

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

  /** A span that the program started inside the calling method is nearer than that method's own. */
  const parentOf = ({ parent }: TraceEvent): Span | undefined => {
    const active = trace.getSpan(context.active());
    const caller = parent === null ? undefined : (running.get(parent) ?? recent.get(parent) ?? older.get(parent));
    return caller && (active === undefined || active === caller.ambient) ? caller.span : active;
  };

  const begin = (event: TraceEvent, time: number): Call => {
    const parent = parentOf(event);
    const span = tracer.startSpan(
      spanName(event),
      { startTime: hrTime(time), attributes: attributesOf(event, values) },
      parent ? trace.setSpan(context.active(), parent) : context.active(),
    );
    return { span, ambient: trace.getSpan(context.active()) };
  };

  const finish = (call: Call, event: TraceEvent): void => {
    if (event.event === "raise") recordError(call.span, event, values);
    if (event.event === "return" && values) call.span.setAttribute("codemod.result", formatValue(event.value));
    call.span.end(hrTime(event.time));
    running.delete(event.id);
    if (recent.size >= REMEMBERED) [older, recent] = [recent, new Map()];
    // Only the span's ids are kept, not its attributes.
    recent.set(event.id, { ...call, span: trace.wrapSpanContext(call.span.spanContext()) });
  };

  const unsubscribe = subscribe((event) => {
    if (event.open) running.set(event.id, begin(event, event.time));
    else if (event.event === "return" || event.event === "raise" || event.kind !== "field") {
      // With `--events`, or when recording starts in mid-call, only one end of a call is seen.
      finish(running.get(event.id) ?? begin(event, event.time - (event.duration ?? 0)), event);
    } else parentOf(event)?.addEvent(spanName(event), attributesOf(event, values), hrTime(event.time));
  });

  return () => {
    unsubscribe();
    for (const { span } of running.values()) span.setAttribute("codemod.unfinished", true).end();
    for (const calls of [running, recent, older]) calls.clear();
  };
}

function spanName(event: TraceEvent): string {
  if (event.kind === "constructor") return `new ${event.class}`;
  const isAccess = event.event === "get" || event.event === "set" || event.event === "del";
  return `${isAccess ? `${event.event} ` : ""}${event.class}.${event.member}`;
}

function attributesOf(event: TraceEvent, values: boolean): Attributes {
  const hasValue = event.event === "set" || (event.event === "get" && !event.open);
  const attributes: Attributes = {
    "code.function.name": `${event.class}.${event.member}`,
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

function recordError(span: Span, { error, time }: TraceEvent, values: boolean): void {
  const fields: Record<string, Captured> = typeof error === "object" && !Array.isArray(error) ? (error ?? {}) : {};
  const name = typeof fields.$error === "string" ? fields.$error : undefined;
  // A thrown object that is no Error is data like any argument, and is sent only when values are.
  const other = typeof error === "string" ? error : values ? formatValue(error) : "A value that is not an Error";
  const message = name === undefined ? other : typeof fields.message === "string" ? fields.message : "";
  span.recordException(name === undefined ? message : { name, message }, hrTime(time));
  span.setAttribute("error.type", name ?? "_OTHER").setStatus({ code: SpanStatusCode.ERROR, message });
}

function hrTime(milliseconds: number): HrTime {
  const seconds = Math.floor(milliseconds / 1000);
  return [seconds, Math.floor((milliseconds - seconds * 1000) * 1e6)];
}
