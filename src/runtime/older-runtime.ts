import { setFilter, type TraceFilter } from "./filter.js";
import { subscribe } from "./subscribers.js";
import type { LiveEvent } from "./tracer.js";

/** A copy of the runtime that knows only format 1 of traced source. */
export interface OlderRuntime {
  setFilter(filter: TraceFilter): () => void;
  subscribe(hook: (event: LiveEvent) => void, live: boolean): () => void;
}

/** Both runtimes count from 1. */
const OLDER_IDS = 2 ** 40;

const both =
  (...stops: (() => void)[]) =>
  (): void => {
    for (const stop of stops) stop();
  };

/** An older copy that loaded first keeps the files in its format, so hooks and filters must reach it too. */
export function withOlder(older: OlderRuntime): { setFilter: typeof setFilter; subscribe: typeof subscribe } {
  const apart = (event: LiveEvent): LiveEvent => ({
    ...event,
    id: event.id + OLDER_IDS,
    parent: event.parent === null ? null : event.parent + OLDER_IDS,
  });
  return {
    setFilter: (filter) => both(setFilter(filter), older.setFilter(filter)),
    subscribe: (hook, live, options) =>
      both(
        subscribe(hook, live, options),
        older.subscribe((event) => hook(apart(event)), live),
      ),
  };
}
