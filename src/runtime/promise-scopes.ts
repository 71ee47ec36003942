import type { PromiseHooks } from "node:v8";
import { Adopter } from "./adopter.js";
import { attempt, builtin } from "./host.js";
import { noteChild, noteReaction, noteSettled, outcomes } from "./promise-outcomes.js";
import { type Scope, state } from "./tracer.js";

/** Counts the reactions that have begun. */
let job = 0;

/** Private fields on a promise. AsyncLocalStorage would add symbols that `console.log` shows, and cost more a call. */
class Stamp extends Adopter {
  readonly #scope: Scope;
  readonly #job = job;

  constructor(promise: object, scope: Scope) {
    super(promise);
    this.#scope = scope;
  }

  static read(promise: object): Scope | undefined {
    return #scope in promise ? promise.#scope : undefined;
  }

  /** Whether a promise was made since the last reaction began. */
  static isNew(promise: object): boolean {
    return #job in promise && promise.#job === job;
  }
}

const STOP = Symbol.for("codemod-kit.stopPromiseHooks");
let following = false;

/**
 * Carries a call's scope into the `.then` callbacks and the untraced async functions that it starts, and lets returned
 * promises be watched. Node only: awaits in the traced bodies themselves need none of this.
 */
export function followPromises(): void {
  if (following) return;
  following = true;
  const hooks = builtin("v8")?.promiseHooks;
  if (hooks) attempt(() => install(hooks));
}

function install(hooks: PromiseHooks): void {
  const suspended: (Scope | undefined)[] = [];
  let works = false;
  // Test runners load a runtime into a new context for each file, and the hooks of all would slow every promise.
  Reflect.get(hooks, STOP)?.();
  const stop = hooks.createHook({
    init(promise, parent) {
      works = true;
      if (state.scope) new Stamp(promise, state.scope);
      if (parent) noteChild(promise, parent, Stamp.isNew);
    },
    settled: noteSettled,
    before(promise) {
      job++;
      noteReaction(promise);
      suspended.push(state.scope);
      state.scope = Stamp.read(promise);
    },
    after() {
      state.scope = suspended.pop();
    },
  });
  Reflect.set(hooks, STOP, () => {
    outcomes.areSeen = false;
    stop();
  });
  // A host that imitates Node may take the hooks and never call them.
  void (async (): Promise<void> => {})();
  outcomes.areSeen = works;
}
