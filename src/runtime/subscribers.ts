import { followPromises } from "./promise-scopes.js";
import { type LiveEvent, type Subscriber, state } from "./tracer.js";

/** What a hook gets beyond the six events with plain values. */
export interface SubscribeOptions {
  /** Also gives `resolve` and `reject` events, and marks the `return` before each with `promise`. */
  promises?: boolean;
  /** Gives values as the tree and the trace file have them: with short forms, public fields first, and no secrets in URLs. */
  shortForms?: boolean;
}

export function subscribe(hook: (event: LiveEvent) => void, live: boolean, options: SubscribeOptions = {}): () => void {
  const subscriber: Subscriber = {
    hook,
    live,
    promises: options.promises === true,
    short: options.shortForms === true,
  };
  // The lists are replaced, not changed, because a hook may subscribe or leave while an event is being handed out.
  subscribers = [...subscribers, subscriber];
  refresh();
  return () => {
    subscribers = subscribers.filter((other) => other !== subscriber);
    refresh();
  };
}

let subscribers: readonly Subscriber[] = [];

/** Works out anew who listens, and to what. */
export function refresh(): void {
  const isPlain = ({ live, promises, short }: Subscriber): boolean => !live && !promises && !short;
  state.hooks = subscribers.filter(isPlain).map(({ hook }) => hook);
  state.others = subscribers.filter((subscriber) => !isPlain(subscriber));
  state.prints = state.tree !== undefined && state.file === undefined && subscribers.length === 0;
  state.wantsPromises = state.file !== undefined || subscribers.some(({ promises }) => promises);
  state.on = state.tree !== undefined || subscribers.length > 0;
  if (state.on) followPromises();
}
