import { types } from "node:util";

/** `#private` members, what compilers turn them into, and the internal slots of built-in classes. */
const HIDDEN = /[\s.;{}]#[\p{L}_$]|\b_+(?:classP|p)rivate|\[native code\]/u;

/** The built-in classes whose slots a copy gets too. */
const COPIED = /^(?:Object|Array|Map|Set|Date|\w*Error)$/;

/** What is known of a class's instances. */
export interface Lineage {
  /** Whether the instances cannot be copied at all. */
  isOpaque: boolean;
  /** If they may have state that no copy can have: a prototype for copies, whose members fall back on the original. */
  bridge: object | undefined;
}

/** The object that each copy with a bridge was made from. */
export const originals: WeakMap<object, object> = new WeakMap();

const lineages = new WeakMap<object, Lineage>();

export function lineageOf(prototype: object): Lineage {
  const lineage = lineages.get(prototype) ?? study(prototype);
  lineages.set(prototype, lineage);
  return lineage;
}

function study(prototype: object): Lineage {
  const chain: object[] = [];
  for (let link: object | null = prototype; link; link = Object.getPrototypeOf(link)) {
    // A DOM node leads to its whole window, and Vitest compares nodes by a method of theirs.
    if (types.isProxy(link) || Object.hasOwn(link, "isEqualNode")) return { isOpaque: true, bridge: undefined };
    chain.push(link);
  }
  const hiding = chain.filter(hidesState);
  return { isOpaque: false, bridge: hiding.length > 0 ? bridgeTo(prototype, hiding) : undefined };
}

function hidesState(prototype: object): boolean {
  const owner: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  // Iterators have no class of their own, only a tag.
  if (typeof owner !== "function") return Object.hasOwn(prototype, Symbol.toStringTag);
  const source = Function.prototype.toString.call(owner);
  const builtIn = /^function (\w+)\(\) \{ \[native code\]/.exec(source)?.[1];
  if (builtIn) return !COPIED.test(builtIn);
  // A getter may read from a WeakMap, as those of DOMException do.
  return HIDDEN.test(source) || Object.values(Object.getOwnPropertyDescriptors(prototype)).some(({ get }) => get);
}

function bridgeTo(prototype: object, hiding: object[]): object {
  const bridge: object = Object.create(prototype);
  for (const link of hiding.toReversed()) {
    for (const key of Reflect.ownKeys(link)) {
      const { get, value } = Object.getOwnPropertyDescriptor(link, key) as PropertyDescriptor;
      if (get) {
        const read = withFallback((self) => Reflect.get(prototype, key, self));
        Object.defineProperty(bridge, key, { get: read, configurable: true });
      } else if (typeof value === "function" && key !== "constructor") {
        const method = withFallback((self, args) => Reflect.apply(Reflect.get(prototype, key), self, args));
        Object.defineProperty(bridge, key, { value: method, configurable: true });
      }
    }
  }
  return bridge;
}

function withFallback(run: (self: object, args: unknown[]) => unknown): (this: object, ...args: unknown[]) => unknown {
  return function (...args) {
    try {
      return run(this, args);
    } catch {
      const real = args.map((argument) => originals.get(argument as object) ?? argument);
      return run(originals.get(this) ?? this, real);
    }
  };
}
