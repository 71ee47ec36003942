import type { Guard } from "./guard.js";

type Members = Record<PropertyKey, unknown>;

/**
 * Stands in for the iterable of a `for await` or `yield*`, which suspend the body at places where no code can be put.
 * Each step runs inside the call and leaves it afterwards. The results pass through untouched, so no tick is added.
 */
export function stepwise<T>(iterable: T, call: Guard): T {
  if (iterable === null || iterable === undefined) return iterable;
  const open = (key: symbol): unknown =>
    forward(iterable as Members, key, (start) => {
      const iterator = start();
      return Object(iterator) === iterator ? steps(iterator as Members, call) : iterator;
    });
  // Getters, so that each of the user's properties is read just when the language would have read it.
  return {
    get [Symbol.asyncIterator]() {
      return open(Symbol.asyncIterator);
    },
    get [Symbol.iterator]() {
      return open(Symbol.iterator);
    },
  } as T;
}

function steps(iterator: Members, call: Guard): object {
  const step = (key: string): unknown =>
    forward(iterator, key, (run) => {
      call.woke();
      try {
        return run();
      } finally {
        call.away(undefined);
      }
    });
  return {
    get next() {
      return step("next");
    },
    get return() {
      return step("return");
    },
    get throw() {
      return step("throw");
    },
  };
}

/** The owner's method, run through `around`. Anything else under that key is given as it is. */
function forward(owner: Members, key: PropertyKey, around: (run: () => unknown) => unknown): unknown {
  const method = owner[key];
  return typeof method === "function"
    ? (...args: unknown[]) => around(() => Reflect.apply(method, owner, args))
    : method;
}
