// `codemod-kit/runtime`. It has no dependencies, and runs in browsers too.
import type { PromiseAwareEvent, TraceEvent } from "./events.js";
import type { TraceFilter } from "./filter.js";
import { runtime } from "./instance.js";
import type { SubscribeOptions } from "./subscribers.js";
import type { WrapOptions } from "./wrap.js";

export type { Captured, EventName, OutcomeEvent, PromiseAwareEvent, TraceEvent } from "./events.js";
export type { TraceFilter } from "./filter.js";
export type { SubscribeOptions } from "./subscribers.js";
export type { Raised, WrapOptions } from "./wrap.js";

/**
 * Calls a hook with each event, at the moment that it happens, and returns a function that ends this.
 * While any hook is subscribed, the tree on stderr is off. A hook that throws does not reach the program.
 */
export function subscribe(
  hook: (event: TraceEvent) => void,
  options?: SubscribeOptions & { live?: false; promises?: false },
): () => void;
/** With `promises`, the hook also learns how each returned promise settles. */
export function subscribe(
  hook: (event: PromiseAwareEvent) => void,
  options: SubscribeOptions & { live?: false },
): () => void;
/** Live values, and the outcomes of promises. */
export function subscribe(
  hook: (event: PromiseAwareEvent<unknown>) => void,
  options: { live: true; promises: boolean },
): () => void;
/** With `live`, events hold the program's own values: whole, secrets included, and open to later change. */
export function subscribe(hook: (event: TraceEvent<unknown>) => void, options: { live: true }): () => void;
export function subscribe(
  hook: (event: never) => void,
  options: SubscribeOptions & { live?: boolean } = {},
): () => void {
  if (typeof hook !== "function") throw new TypeError(`subscribe needs a function, not ${typeof hook}`);
  return runtime().subscribe(hook as (event: unknown) => void, options.live ?? false, options);
}

/**
 * Shows the instances of a class, and of its subclasses, as a few words in place of their fields. Where `describe`
 * gives `undefined` or throws, the fields are shown. Returns a function that takes the form off again.
 */
export function registerShortForm<Instance extends object>(
  type: { prototype: Instance },
  describe: (value: Instance) => string | undefined,
): () => void {
  const prototype: unknown = typeof type === "function" ? (type as { prototype: unknown }).prototype : undefined;
  if (typeof prototype !== "object" || prototype === null || typeof describe !== "function") {
    throw new TypeError("registerShortForm needs a class, and a function that gives the text for an instance");
  }
  return runtime().addShortForm(prototype, describe as (value: object) => unknown);
}

/** Narrows what is recorded from now on, and returns a function that brings back the filter before. */
export function setTraceFilter(filter: TraceFilter): () => void {
  return runtime().setFilter(filter);
}

/** Gives a stand-in for one object that records what is done through it. The object itself is not changed. */
export function wrapTrace<T extends object>(object: T, options: WrapOptions = {}): T {
  return runtime().wrap(object, options);
}
