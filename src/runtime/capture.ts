import type { Captured } from "./events.js";
import { builtin, isOn } from "./host.js";
import { isSecretName } from "./secrets.js";

type Fields = { [key: string]: Captured };

const MAX_DEPTH = 3;
const MAX_ITEMS = 20;
const MAX_VALUES = 100;
const MAX_TEXT = 200;

const types = builtin("util")?.types;
const showSecrets = isOn("CODEMOD_TRACE_SECRETS");
// Only Node can tell a proxy from an object without setting off its traps.
const mayOpenObjects = types !== undefined || isOn("CODEMOD_TRACE_OBJECTS");

/** The getters that stand in for traced data fields, each with a read that leaves no event. */
export const quietReads: WeakMap<object, () => unknown> = new WeakMap();

/** Whether looking inside an object is sure to run none of the user's code. */
export function isInert(value: object): boolean {
  return mayOpenObjects && !types?.isProxy(value);
}

/** A bounded copy of a value, made without running getters, `toString` or proxy traps. */
export function capture(value: unknown, secret = false): Captured {
  // Small enough to be inlined, for the commonest of values.
  return typeof value === "number" && value !== 0 && !secret && Number.isFinite(value)
    ? value
    : captureAny(value, secret);
}

function captureAny(value: unknown, secret: boolean): Captured {
  try {
    return copy(value, secret, { left: MAX_VALUES, above: [] });
  } catch {
    return text("[Unreadable]");
  }
}

interface Walk {
  left: number;
  above: object[];
}

const text = ($text: string): Captured => ({ $text });
const clip = (value: string): string => (value.length > MAX_TEXT ? `${value.slice(0, MAX_TEXT)}…` : value);

function copy(value: unknown, secret: boolean, walk: Walk): Captured {
  walk.left--;
  if (value === null || typeof value === "boolean") return value;
  if (value === undefined) return text("undefined");
  if (secret && !showSecrets) return text("[hidden]");
  if (typeof value === "string") return clip(value);
  if (typeof value === "number") {
    if (Object.is(value, -0)) return text("-0");
    return Number.isFinite(value) ? value : text(String(value));
  }
  if (typeof value === "bigint") return text(clip(`${value}n`));
  if (typeof value === "symbol") return text(clip(String(value)));
  const object = value as object;
  if (!isInert(object)) return text(mayOpenObjects ? "[Proxy]" : `[${typeof value}]`);
  if (typeof value === "function") return text(`[Function ${nameOf(object) || "(anonymous)"}]`);
  if (walk.above.includes(object)) return text("[Circular]");
  walk.above.push(object);
  const copied = copyObject(object, walk);
  walk.above.pop();
  return copied;
}

function copyObject(value: object, walk: Walk): Captured {
  const type = className(value);
  if (types ? types.isDate(value) : value instanceof Date) {
    const time = Date.prototype.getTime.call(value);
    return text(Number.isNaN(time) ? "Invalid Date" : Date.prototype.toISOString.call(value));
  }
  if (types?.isRegExp(value)) return text(clip(regExpText(value)));
  if (types?.isPromise(value)) return text(`[${type}]`);
  if (types ? types.isNativeError(value) : value instanceof Error) {
    const message = inherited(value, "message");
    const headline = { $error: type, message: typeof message === "string" ? clip(message) : "" };
    return walk.above.length > MAX_DEPTH ? headline : copyFields(value, headline, walk);
  }
  if (walk.above.length > MAX_DEPTH || walk.left <= 0) return text(`[${type}]`);
  if (Array.isArray(value)) {
    const items = take(value.length, walk, (index) => copyProperty(value, String(index), false, walk));
    return items.length < value.length ? [...items, text(`… ${value.length - items.length} more`)] : items;
  }
  return copyCollection(value, type, walk) ?? copyFields(value, type === "Object" ? {} : { $type: type }, walk);
}

function copyCollection(value: object, $type: string, walk: Walk): Fields | undefined {
  const list = (key: string, size: number, item: (index: number) => Captured): Fields => {
    const items = take(size, walk, item);
    return items.length < size ? { $type, [key]: items, $more: size - items.length } : { $type, [key]: items };
  };
  if (types ? types.isMap(value) : value instanceof Map) {
    const entries = Map.prototype.entries.call(value);
    return list("$entries", Reflect.get(Map.prototype, "size", value), () => {
      const [key, item] = entries.next().value as [unknown, unknown];
      return [copy(key, false, walk), copy(item, typeof key === "string" && isSecretName(clip(key)), walk)];
    });
  }
  if (types ? types.isSet(value) : value instanceof Set) {
    const items = Set.prototype.values.call(value);
    return list("$items", Reflect.get(Set.prototype, "size", value), () => copy(items.next().value, false, walk));
  }
  if (!types?.isTypedArray(value)) return undefined;
  return list("$items", Reflect.get(Uint8Array.prototype, "length", value), (index) => copy(value[index], false, walk));
}

function take(size: number, walk: Walk, item: (index: number) => Captured): Captured[] {
  const items: Captured[] = [];
  while (items.length < size && items.length < MAX_ITEMS && walk.left > 0) items.push(item(items.length));
  return items;
}

function copyFields(value: object, into: Fields, walk: Walk): Fields {
  const keys = Object.keys(value);
  const copies = take(keys.length, walk, (index) => {
    const key = keys[index] as string;
    return copyProperty(value, key, isSecretName(clip(key)), walk);
  });
  copies.forEach((item, index) => {
    const key = clip(keys[index] as string);
    if (key === "__proto__") Object.defineProperty(into, key, { value: item, enumerable: true });
    else into[key.startsWith("$") ? `$${key}` : key] = item;
  });
  if (copies.length < keys.length) into.$more = keys.length - copies.length;
  return into;
}

function copyProperty(owner: object, key: string, secret: boolean, walk: Walk): Captured {
  const property = Object.getOwnPropertyDescriptor(owner, key);
  if (!property?.get) return copy(property?.value, secret, walk);
  const read = quietReads.get(property.get);
  return read ? copy(read(), secret, walk) : text("[Getter]");
}

/** The value of a data property of an object or its prototypes. A getter or a proxy on the way gives `undefined`. */
function inherited(value: object, key: string): unknown {
  for (let owner: object | null = value; owner && isInert(owner); owner = Object.getPrototypeOf(owner)) {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    if (property) return property.value;
  }
  return undefined;
}

function nameOf(fn: object): string {
  const name = inherited(fn, "name");
  return typeof name === "string" ? clip(name) : "";
}

/** The name of an object's class. */
export function className(value: object): string {
  const prototype: object | null = isInert(value) ? Object.getPrototypeOf(value) : null;
  const owner = prototype && inherited(prototype, "constructor");
  return (typeof owner === "function" && nameOf(owner)) || "Object";
}

const FLAGS = { hasIndices: "d", global: "g", ignoreCase: "i", multiline: "m", dotAll: "s", unicode: "u", sticky: "y" };

function regExpText(value: RegExp): string {
  const read = (key: string): unknown => Reflect.get(RegExp.prototype, key, value);
  const flags = Object.entries(FLAGS).map(([key, flag]) => (read(key) ? flag : ""));
  return `/${read("source")}/${flags.join("")}`;
}
