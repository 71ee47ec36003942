import { disguise } from "./disguise.js";
import { ownProperty, quietReads } from "./values/reflect.js";

type Listener = (event: "get" | "set", value: unknown, from?: object) => void;
type Inspect = (value: unknown, options: object) => string;

const INSPECT = Symbol.for("nodejs.util.inspect.custom");

const hasOwnInspect = (object: object): boolean => ownProperty(object, INSPECT)?.value === inspectPlainly;

/** Whether a data property can be swapped for an accessor that acts like it. */
function canWatch(object: object, property: PropertyDescriptor): boolean {
  if (!property.writable || !property.configurable) return false;
  return hasOwnInspect(object) || (Object.isExtensible(object) && !Object.hasOwn(object, INSPECT));
}

/** Swaps a data property for an accessor that acts like it and tells the listener. Says whether that was possible. */
export function watchField(object: object, key: string, property: PropertyDescriptor, listen: Listener): boolean {
  if (!canWatch(object, property)) return false;
  if (!hasOwnInspect(object)) {
    Object.defineProperty(object, INSPECT, { value: inspectPlainly, writable: true, configurable: true });
  }
  let value: unknown = property.value;
  const get = (): unknown => {
    listen("get", value);
    return value;
  };
  function set(this: object, next: unknown): void {
    // `Object.freeze` leaves accessors working, but it shows on the one data property that we added.
    if (!Object.isExtensible(object) && !ownProperty(object, INSPECT)?.writable) {
      throw new TypeError(`Cannot assign to read only property '${key}' of object`);
    }
    // A write through an heir of the object, or through a proxy, is defined on that receiver.
    if (this !== object && ownProperty(this, key)?.set !== set) {
      Object.defineProperty(this, key, { value: next, writable: true, enumerable: true, configurable: true });
      return;
    }
    value = next;
    listen("set", next, set);
  }
  const read = (): unknown => value;
  quietReads.set(get, read);
  disguise(get, read);
  Object.defineProperty(object, key, { get, set });
  return true;
}

const inspecting = new WeakSet<object>();

/** Lets `console.log` show the values, by making them data properties again while it looks. */
function inspectPlainly(this: object, depth: number, options: object, inspect: Inspect): unknown {
  const custom: unknown = Reflect.get(Object.getPrototypeOf(this) ?? {}, INSPECT, this);
  if (typeof custom === "function" && custom !== inspectPlainly) return custom.call(this, depth, options, inspect);
  if (inspecting.has(this)) return this;
  const watched = Object.keys(this)
    .map((key) => [key, ownProperty(this, key) as PropertyDescriptor] as const)
    .filter(([, { get, configurable }]) => configurable && get && quietReads.has(get));
  inspecting.add(this);
  try {
    for (const [key, { get }] of watched)
      Object.defineProperty(this, key, { value: quietReads.get(get as object)?.() });
    return inspect(this, { ...options, depth });
  } finally {
    for (const [key, property] of watched) Object.defineProperty(this, key, property);
    inspecting.delete(this);
  }
}
