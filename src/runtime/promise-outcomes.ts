// Learns how a returned promise settles. A reaction of ours would mark it as handled, and so hide an unhandled
// rejection. So one is added only once the program has added its own, and a promise that gets none is peeked into.
import { Adopter } from "./adopter.js";
import { atExit, notAtExit } from "./exit.js";
import { attempt, hostProcess, warnOnce } from "./host.js";
import { canPeek, isStandIn, type PromiseOutcome, peek } from "./promise-peek.js";
import { dataOf, functionName, isInert, ownProperty, types } from "./values/reflect.js";

type Report = (outcome: PromiseOutcome) => void;

/** `areSeen` while this runtime has the host's promise hooks. */
export const outcomes = { areSeen: false };

// Taken now, as programs replace `Promise` and its `then`, and tests fake `nextTick`.
const resolved = (async (): Promise<void> => {})();
const { then } = resolved;
const nextTick = hostProcess?.nextTick;
const isPromise = types?.isPromise;

class Watch {
  readonly promise: object;
  reports: Report[] = [];
  hasReaction = false;
  outcome: PromiseOutcome | undefined = undefined;

  constructor(promise: object) {
    this.promise = promise;
  }
}

class Watched extends Adopter {
  readonly #watch: Watch = new Watch(this);

  static read(promise: object): Watch | undefined {
    return #watch in promise ? promise.#watch : undefined;
  }
}

/** Whether a value is a native promise and no more. A subclass, like any thenable, may give `then` another meaning. */
export function isWatchable(value: unknown): value is object {
  if (!outcomes.areSeen || typeof value !== "object" || value === null || !isPromise?.(value)) return false;
  if (ownProperty(value, "then") || ownProperty(value, "constructor")) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.getPrototypeOf(resolved)) return true;
  // That of another realm.
  const above: object | null = prototype && isInert(prototype) ? Object.getPrototypeOf(prototype) : null;
  const isBase = above !== null && isInert(above) && Object.getPrototypeOf(above) === null;
  return isBase && functionName(dataOf(prototype, "constructor")) === "Promise";
}

/** Reports, once, how a promise that {@link isWatchable} settles. */
export function watchPromise(promise: object, report: Report): void {
  const watch = Watched.read(promise) ?? (Watched.read(new Watched(promise)) as Watch);
  if (watch.outcome) report(watch.outcome);
  else {
    watch.reports.push(report);
    lookSoon(watch);
  }
}

/** A promise that was made from a watched one, and that stands for a reaction to it unless it settles first. */
class Child extends Adopter {
  #parent: Watch | undefined;

  constructor(promise: object, parent: Watch) {
    super(promise);
    this.#parent = parent;
  }

  static take(promise: object): Watch | undefined {
    if (!(#parent in promise)) return undefined;
    const parent = promise.#parent;
    promise.#parent = undefined;
    return parent;
  }
}

/** For the hook that tells of a promise that was made from another. */
export function noteChild(child: object, parent: object, isNew: (promise: object) => boolean): void {
  const watch = Watched.read(parent);
  if (!watch || watch.hasReaction || watch.outcome) return;
  // When an async function awaits what is no promise, V8 makes one from the function's own, and settles it at once.
  // That cannot be the case here if the parent is new, as its function has then not run again since it returned.
  if (isNew(parent)) react(watch);
  else new Child(child, watch);
}

/** For the hook that tells of a promise that is about to settle, or to follow another. */
export function noteSettled(promise: object): void {
  Child.take(promise);
  const watch = Watched.read(promise);
  if (watch && !watch.outcome) lookSoon(watch);
}

/** For the hook that tells of a reaction that is about to run. One of ours would now come after the program's. */
export function noteReaction(promise: object): void {
  const watch = Child.take(promise);
  if (!watch || watch.outcome) return;
  const outcome = peek(watch.promise);
  if (outcome && !isStandIn(outcome.value)) finish(watch, outcome);
  else react(watch);
}

function react(watch: Watch): void {
  if (watch.hasReaction || watch.outcome) return;
  watch.hasReaction = true;
  try {
    then.call(
      watch.promise,
      (value) => finish(watch, { rejected: false, value }),
      (value) => finish(watch, { rejected: true, value }),
    );
  } catch {
    // The stack is full.
    watch.hasReaction = false;
  }
}

function finish(watch: Watch, outcome: PromiseOutcome): void {
  if (watch.outcome) return;
  watch.outcome = outcome;
  due.delete(watch);
  for (const report of watch.reports.splice(0)) attempt(() => report(outcome));
}

/** The promises that may have settled with nobody listening. */
const due = new Set<Watch>();
let willLook = false;

/** A tick from a microtask comes after all microtasks, and before Node deals with unhandled rejections. */
function lookSoon(watch: Watch): void {
  try {
    due.add(watch);
    if (willLook) return;
    then.call(resolved, () => nextTick?.(look));
    atExit(lookAtExit);
    willLook = true;
  } catch {
    // The stack is full.
  }
}

function look(): void {
  willLook = false;
  notAtExit(lookAtExit);
  for (const watch of due) {
    due.delete(watch);
    if (watch.hasReaction) continue;
    if (!canPeek())
      warnOnce("peek", "this host hides the outcome of a promise that nothing awaits, so it counts as unsettled");
    const outcome = peek(watch.promise);
    // A reaction to a fulfilled promise hides nothing.
    if (outcome && !outcome.rejected && isStandIn(outcome.value)) react(watch);
    else if (outcome) finish(watch, outcome);
  }
}

/** Reports the promises that have settled, but whose reactions will never run. */
export function lookAtExit(): void {
  for (const watch of due) {
    const outcome = peek(watch.promise);
    if (outcome) finish(watch, outcome);
  }
}
