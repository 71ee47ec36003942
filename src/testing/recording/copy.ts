import { types } from "node:util";
import { runtime } from "../../runtime/instance.js";
import { lineageOf, originals } from "./hidden-state.js";

/** How many properties and items of one value are copied. What lies beyond is kept by reference. */
const MOST_VALUES = 100_000;

// Taken now, as tests stub and delete globals.
const { Map: RealMap, Set: RealSet, Date: RealDate } = globalThis;

/**
 * A deep copy that `toEqual` cannot tell from the value as it is now. It keeps prototypes and cycles, and runs no
 * getter or proxy trap. What cannot be copied, such as a function, a promise or a proxy, is kept by reference.
 */
export function copyValue(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  try {
    return new Copier().copyAll(value);
  } catch {
    // A buffer that was handed to another thread, or a full stack. The call must still be recorded.
    return value;
  }
}

class Copier {
  readonly #copies = new RealMap<object, object>();
  /** Breadth first, so that depth cannot overflow the stack and the limit falls on what is farthest away. */
  readonly #unfilled: [original: object, copy: object, keys: (string | symbol)[]][] = [];
  #left = MOST_VALUES;

  copyAll(value: object): unknown {
    const copy = this.#copy(value);
    for (const entry of this.#unfilled) this.#fill(...entry);
    return copy;
  }

  #copy(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    const copy = this.#copies.get(value) ?? this.#start(value) ?? value;
    this.#copies.set(value, copy);
    return copy;
  }

  #start(value: object): object | undefined {
    if (types.isProxy(value) || isKeptWhole(value)) return undefined;
    const prototype: object | null = Object.getPrototypeOf(value);
    const size = sizeOf(value);
    if (size > this.#left) return undefined;
    if (types.isTypedArray(value) || types.isArrayBuffer(value)) {
      this.#left -= size;
      return Object.setPrototypeOf(copyBytes(value), prototype);
    }
    const { isOpaque, bridge } = prototype ? lineageOf(prototype) : { isOpaque: false, bridge: undefined };
    const keys = isOpaque ? [] : Reflect.ownKeys(value);
    if (isOpaque || keys.length > this.#left) return undefined;
    const copy = emptyLike(value);
    // With all its state hidden, the object itself serves better than an empty shell.
    if (bridge && !copy && Object.keys(value).length === 0) return undefined;
    this.#left -= Math.max(size, keys.length);
    const shell: object = copy ? Object.setPrototypeOf(copy, bridge ?? prototype) : Object.create(bridge ?? prototype);
    if (bridge) originals.set(shell, value);
    this.#unfilled.push([value, shell, keys]);
    return shell;
  }

  #fill(original: object, copy: object, keys: (string | symbol)[]): void {
    if (types.isMap(original)) {
      for (const [key, item] of RealMap.prototype.entries.call(original)) {
        RealMap.prototype.set.call(copy, this.#copy(key), this.#copy(item));
      }
    } else if (types.isSet(original)) {
      for (const item of RealSet.prototype.values.call(original)) RealSet.prototype.add.call(copy, this.#copy(item));
    }
    for (const key of keys) Object.defineProperty(copy, key, this.#property(original, key));
  }

  #property(original: object, key: string | symbol): PropertyDescriptor {
    const late = (): unknown => Reflect.get(original, key);
    // Even a look at the descriptor of `stack` formats it, through the program's `prepareStackTrace`.
    if (key === "stack" && types.isNativeError(original)) return { get: late, configurable: true };
    const { get, value, enumerable, configurable } = Object.getOwnPropertyDescriptor(original, key) ?? {};
    const readField = get && runtime().quietReads.get(get);
    if (get && !readField) return { get: late, enumerable, configurable };
    return { value: this.#copy(readField ? readField() : value), writable: true, enumerable, configurable };
  }
}

const isKeptWhole = (value: object): boolean =>
  value === globalThis ||
  types.isPromise(value) ||
  types.isRegExp(value) ||
  types.isBoxedPrimitive(value) ||
  types.isModuleNamespaceObject(value);

/** How many items a collection holds. Bytes are cheap, so a thousand count as one. */
function sizeOf(value: object): number {
  if (Array.isArray(value)) return value.length;
  if (types.isMap(value)) return Reflect.get(RealMap.prototype, "size", value);
  if (types.isSet(value)) return Reflect.get(RealSet.prototype, "size", value);
  if (types.isTypedArray(value)) return Reflect.get(Uint8Array.prototype, "byteLength", value) / 1000;
  return types.isArrayBuffer(value) ? Reflect.get(ArrayBuffer.prototype, "byteLength", value) / 1000 : 0;
}

function copyBytes(value: NodeJS.TypedArray | ArrayBuffer): object {
  const kind: string | undefined = Reflect.get(Uint8Array.prototype, Symbol.toStringTag, value);
  if (kind) return new (Reflect.get(globalThis, kind) as new (from: object) => object)(value);
  return new Uint8Array(new Uint8Array(value as ArrayBuffer)).buffer;
}

/** An empty object with the same internal slots, where a plain object would not do. */
function emptyLike(value: object): object | undefined {
  if (Array.isArray(value)) return [];
  if (types.isMap(value)) return new RealMap();
  if (types.isSet(value)) return new RealSet();
  if (types.isDate(value)) return new RealDate(RealDate.prototype.getTime.call(value));
  return types.isNativeError(value) ? new Error() : undefined;
}
