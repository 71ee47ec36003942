// `codemod-kit/runtime`. It has no dependencies, and runs in browsers too.
import type { TraceEvent } from "./events.js";
import type { TraceFilter } from "./filter.js";
import { runtime } from "./instance.js";
import type { WrapOptions } from "./wrap.js";

export type { Captured, EventName, TraceEvent } from "./events.js";
export type { TraceFilter } from "./filter.js";
export type { Raised, WrapOptions } from "./wrap.js";

/**
 * Calls a hook with each event, at the moment that it happens, and returns a function that ends this.
 * While any hook is subscribed, the tree on stderr is off. A hook that throws does not reach the program.
 */
export function subscribe(hook: (event: TraceEvent) => void, options?: { live?: false }): () => void;
/** With `live`, events hold the program's own values: whole, secrets included, and open to later change. */
export function subscribe(hook: (event: TraceEvent<unknown>) => void, options: { live: true }): () => void;
export function subscribe(hook: (event: never) => void, options: { live?: boolean } = {}): () => void {
  if (typeof hook !== "function") throw new TypeError(`subscribe needs a function, not ${typeof hook}`);
  return runtime().subscribe(hook as (event: TraceEvent<unknown>) => void, options.live ?? false);
}

/** Narrows what is recorded from now on, and returns a function that brings back the filter before. */
export function setTraceFilter(filter: TraceFilter): () => void {
  return runtime().setFilter(filter);
}

/** Gives a stand-in for one object that records what is done through it. The object itself is not changed. */
export function wrapTrace<T extends object>(object: T, options: WrapOptions = {}): T {
  return runtime().wrap(object, options);
}
