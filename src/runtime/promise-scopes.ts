import { Adopter } from "./adopter.js";
import { builtin } from "./host.js";
import { type Scope, state } from "./tracer.js";

/** A private field on a promise. AsyncLocalStorage would add symbols that `console.log` shows, and cost more a call. */
class Stamp extends Adopter {
  readonly #scope: Scope;

  constructor(promise: object, scope: Scope) {
    super(promise);
    this.#scope = scope;
  }

  static read(promise: object): Scope | undefined {
    return #scope in promise ? promise.#scope : undefined;
  }
}

const STOP = Symbol.for("codemod-kit.stopFollowingPromises");
let following = false;

/** Carries a call's scope into the `.then` callbacks and the untraced async functions that it starts. Node only. */
export function followPromises(): void {
  if (following) return;
  following = true;
  const suspended: (Scope | undefined)[] = [];
  try {
    const hooks = builtin("v8")?.promiseHooks;
    if (!hooks) return;
    // Test runners load a runtime into a new context for each file, and the hooks of all would slow every promise.
    Reflect.get(hooks, STOP)?.();
    const stop = hooks.createHook({
      init(promise) {
        if (state.scope) new Stamp(promise, state.scope);
      },
      before(promise) {
        suspended.push(state.scope);
        state.scope = Stamp.read(promise);
      },
      after() {
        state.scope = suspended.pop();
      },
    });
    Reflect.set(hooks, STOP, stop);
  } catch {
    // Runtimes that imitate Node lack these hooks. Awaits in the traced bodies themselves need none.
  }
}
