// Ways to look at an object that run none of the user's code.
import type { types as NodeTypes } from "node:util";
import { builtin, hostGlobal, isOff } from "../host.js";
import { clip } from "./style.js";

/** Only Node, and hosts that imitate it, can tell a proxy from an object. */
export const types: typeof NodeTypes | undefined = builtin("util")?.types;
const isProxy = types?.isProxy;

export const opensObjects: boolean = isProxy !== undefined || !isOff("CODEMOD_TRACE_OBJECTS");

/** Taken now, as field tracing replaces it. */
export const ownProperty: typeof Object.getOwnPropertyDescriptor = Object.getOwnPropertyDescriptor;

type QuietReads = WeakMap<object, () => unknown>;

/** The getters that stand in for traced data fields, each with a read that leaves no event. All runtimes share them. */
export const quietReads: QuietReads =
  hostGlobal<{ quietReads?: QuietReads }>("__codemodKit1")?.quietReads ?? new WeakMap();

/** Whether an object may be looked into: it is no proxy, as far as the host can tell. */
export function isInert(value: object): boolean {
  return isProxy ? !isProxy(value) : opensObjects;
}

export const isObject = (value: unknown): value is object =>
  (typeof value === "object" && value !== null) || typeof value === "function";

/** The value of a data property of an object or its prototypes. A getter or a proxy on the way gives `undefined`. */
export function dataOf(value: unknown, key: PropertyKey): unknown {
  for (let owner = value; isObject(owner) && isInert(owner); owner = Object.getPrototypeOf(owner)) {
    const property = ownProperty(owner, key);
    if (property) return property.value;
  }
  return undefined;
}

/** As {@link dataOf}, for a string. Anything else gives an empty one. */
export function ownText(value: unknown, key: PropertyKey): string {
  const text = dataOf(value, key);
  return typeof text === "string" ? text : "";
}

/** As {@link dataOf}, for an own property under a symbol that its library keeps to itself. */
export function hiddenDataOf(value: object, description: string): unknown {
  const key = Object.getOwnPropertySymbols(value).find((symbol) => symbol.description === description);
  return key && dataOf(value, key);
}

export const functionName = (fn: unknown): string => (typeof fn === "function" ? clip(ownText(fn, "name")) : "");

/** The name of an object's class. */
export function className(value: object): string {
  return (isInert(value) && functionName(dataOf(Object.getPrototypeOf(value), "constructor"))) || "Object";
}

/** A prototype and those above it, by the names of their classes. Of two with one name, the upper one counts. */
export function lineage(prototype: object | null): Map<string, object> {
  const found = new Map<string, object>();
  for (let owner = prototype; owner && isInert(owner); owner = Object.getPrototypeOf(owner)) {
    found.set(functionName(ownProperty(owner, "constructor")?.value), owner);
  }
  return found;
}
