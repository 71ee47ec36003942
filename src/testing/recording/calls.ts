import type { Captured, MemberKind, PromiseAwareEvent } from "../../runtime/events.js";
import { shownName } from "../../runtime/format.js";
import { isOutcome } from "../../runtime/tracer.js";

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
  /** How the promise that it returned stands, where that is watched. */
  promise?: { status: "pending" | "resolved" | "rejected"; result?: Value };
}

/** Calls by id, in the order in which they began. */
export type CallsById<Value = Captured> = Map<number, Call<Value>>;

/** Adds an event to the call that it belongs to. */
export function addEvent<Value>(calls: CallsById<Value>, event: PromiseAwareEvent<Value>): void {
  // The call may have been forgotten since, and its outcome must not bring it back.
  if (isOutcome(event) && !calls.has(event.id)) return;
  const call = calls.get(event.id) ?? callFor(event);
  calls.set(event.id, call);
  if ("promise" in event) call.promise = { status: "pending" };
  if (event.event === "resolve") call.promise = { status: "resolved", result: event.value };
  else if (event.event === "reject") call.promise = { status: "rejected", result: event.error };
  else if (event.event === "raise") {
    call.status = "raised";
    call.result = event.error;
  } else if (event.event === "return" || (event.event === "get" && !event.open)) {
    call.status = "returned";
    call.result = event.value;
  }
}

function callFor<Value>(event: PromiseAwareEvent<Value>): Call<Value> {
  const { event: name, id, parent, member, kind, label, by } = event;
  const action = name === "get" || name === "set" || name === "del" ? name : "call";
  const args = name === "set" ? [event.value] : name === "get" || name === "del" ? [] : event.args;
  const status = event.open ? "running" : "unknown";
  return { id, parent, class: event.class, member, kind, action, label, by, args, status, result: undefined };
}

/** The recorded calls above a call, the nearest first. */
export function* callersOf<Value>(calls: CallsById<Value>, call: Call<Value>): Generator<Call<Value>> {
  for (let above = calls.get(call.parent ?? -1); above; above = calls.get(above.parent ?? -1)) yield above;
}

/** `Cart.add`, `new Cart`, `get Cart.total`, `price`. */
export function nameOf(call: Call<unknown>): string {
  if (call.kind === "constructor") return `new ${call.class}`;
  return `${call.action === "call" ? "" : `${call.action} `}${shownName(call)}`;
}
