import type { Captured, MemberKind, TraceEvent } from "../../runtime/events.js";

/** A call, or one read, write or deletion of a field, put together from its events. */
export interface Call<Value = Captured> {
  id: number;
  parent: number | null;
  class: string;
  member: string;
  kind: MemberKind;
  action: "call" | "get" | "set" | "del";
  label: string | undefined;
  by: string | undefined;
  /** The arguments, or the one value that was written. Absent when the start was not recorded. */
  args: (Value | undefined)[] | undefined;
  /** `unknown` when the end was not asked for. */
  status: "running" | "returned" | "raised" | "unknown";
  /** What was returned, read or thrown. */
  result: Value | undefined;
}

/** Calls by id, in the order in which they began. */
export type CallsById<Value = Captured> = Map<number, Call<Value>>;

/** Adds an event to the call that it belongs to. */
export function addEvent<Value>(calls: CallsById<Value>, event: TraceEvent<Value>): void {
  const call = calls.get(event.id) ?? callFor(event);
  calls.set(event.id, call);
  if (event.event === "raise") {
    call.status = "raised";
    call.result = event.error;
  } else if (event.event === "return" || (event.event === "get" && !event.open)) {
    call.status = "returned";
    call.result = event.value;
  }
}

function callFor<Value>(event: TraceEvent<Value>): Call<Value> {
  const { event: name, id, parent, member, kind, label, by } = event;
  const action = name === "return" || name === "raise" ? "call" : name;
  const args = name === "set" ? [event.value] : name === "get" || name === "del" ? [] : event.args;
  const status = event.open ? "running" : "unknown";
  return { id, parent, class: event.class, member, kind, action, label, by, args, status, result: undefined };
}

/** The recorded calls above a call, the nearest first. */
export function* callersOf<Value>(calls: CallsById<Value>, call: Call<Value>): Generator<Call<Value>> {
  for (let above = calls.get(call.parent ?? -1); above; above = calls.get(above.parent ?? -1)) yield above;
}

/** `Cart.add`, `new Cart`, `get Cart.total`. */
export function nameOf(call: Call<unknown>): string {
  if (call.kind === "constructor") return `new ${call.class}`;
  return `${call.action === "call" ? "" : `${call.action} `}${call.class}.${call.member}`;
}
