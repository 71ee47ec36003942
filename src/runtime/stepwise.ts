import type { Guard } from "./guard.js";

type Members = Record<PropertyKey, unknown>;

/**
 * Stands in for the iterable of a `for await` or `yield*`, which suspend the body at places where no code can be put.
 * Each step runs inside the call and leaves it afterwards. The results pass through untouched, so no tick is added.
 */
export function stepwise<T>(iterable: T, call: Guard): T {
  return iterable === null || iterable === undefined ? iterable : (new Stepwise(iterable as Members, call) as T);
}

/** It has getters, so that each of the user's properties is read just when the language would have read it. */
class Stepwise {
  readonly #owner: Members;
  readonly #call: Guard;

  /** `owner` is the iterable, or its iterator. */
  constructor(owner: Members, call: Guard) {
    this.#owner = owner;
    this.#call = call;
  }

  get [Symbol.asyncIterator](): unknown {
    return this.#opener(this.#owner[Symbol.asyncIterator]);
  }

  get [Symbol.iterator](): unknown {
    return this.#opener(this.#owner[Symbol.iterator]);
  }

  get next(): unknown {
    return this.#step(this.#owner.next);
  }

  get return(): unknown {
    return this.#step(this.#owner.return);
  }

  get throw(): unknown {
    return this.#step(this.#owner.throw);
  }

  #opener(method: unknown): unknown {
    if (typeof method !== "function") return method;
    return (): unknown => {
      const iterator: unknown = Reflect.apply(method, this.#owner, []);
      return Object(iterator) === iterator ? new Stepwise(iterator as Members, this.#call) : iterator;
    };
  }

  #step(method: unknown): unknown {
    if (typeof method !== "function") return method;
    return (...args: unknown[]): unknown => {
      this.#call.woke();
      try {
        return Reflect.apply(method, this.#owner, args);
      } finally {
        this.#call.away(undefined);
      }
    };
  }
}
