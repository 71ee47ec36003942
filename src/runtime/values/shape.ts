import { nodeForm } from "./node-forms.js";
import { className, isInert, lineage, types } from "./reflect.js";
import type { ShortForm } from "./short-form.js";
import { Name } from "./sink.js";
import { webForm } from "./web-forms.js";

/** The classes of the language whose contents are no properties, each with Node's test for a real one. */
const BUILT_INS = {
  Date: types?.isDate,
  RegExp: types?.isRegExp,
  Promise: types?.isPromise,
  Error: types?.isNativeError,
  Map: types?.isMap,
  Set: types?.isSet,
  TypedArray: types?.isTypedArray,
};

export type BuiltIn = keyof typeof BUILT_INS;

/** What all objects with one prototype have in common. */
export interface Shape {
  readonly name: Name;
  /** `[Cart]`, for an object that is too deep to open. */
  readonly folded: Name;
  readonly isPlain: boolean;
  readonly builtIn: BuiltIn | undefined;
  readonly form: ShortForm | undefined;
  /** A stream's `_internal` fields are Node's, also in a class of the user's. */
  readonly isStream: boolean;
}

let shapes = new WeakMap<object, Shape>();
const ownForms = new WeakMap<object, ShortForm>();
/** Stands for the prototype of an object that has none. */
const NONE = {};

export function shapeOf(value: object): Shape {
  const prototype: object | null = Object.getPrototypeOf(value);
  let shape = shapes.get(prototype ?? NONE);
  if (!shape) {
    shape = findShape(value, prototype);
    shapes.set(prototype ?? NONE, shape);
  }
  return shape;
}

/** Classes are known by name, since a value may come from another realm, such as a test runner's sandbox. */
function findShape(value: object, prototype: object | null): Shape {
  const name = className(value);
  const classes = lineage(prototype);
  const isBuiltIn = (kind: BuiltIn): boolean => (types ? classes.has(kind) : isNative(classes.get(kind)));
  return {
    name: new Name(name),
    folded: new Name(`[${name}]`),
    isPlain: name === "Object",
    builtIn: (Object.keys(BUILT_INS) as BuiltIn[]).find(isBuiltIn),
    form: ownForm(prototype) ?? webForm(classes) ?? nodeForm(classes, name),
    isStream: classes.has("Stream") && classes.has("EventEmitter"),
  };
}

const isNative = (prototype: object | undefined): boolean =>
  prototype !== undefined && Function.prototype.toString.call(prototype.constructor).includes("[native code]");

/** Which of the language's classes an object really is of. One that only inherits from `Map` is none. */
export function builtInOf(value: object, { builtIn }: Shape): BuiltIn | undefined {
  return builtIn && (BUILT_INS[builtIn]?.(value) ?? true) ? builtIn : undefined;
}

function ownForm(prototype: object | null): ShortForm | undefined {
  if (!prototype || !isInert(prototype)) return undefined;
  return ownForms.get(prototype) ?? ownForm(Object.getPrototypeOf(prototype));
}

/** Gives the objects with this prototype a short form, and returns a function that brings back the one before. */
export function setShortForm(prototype: object, form: ShortForm | undefined): () => void {
  const before = ownForms.get(prototype);
  if (form) ownForms.set(prototype, form);
  else ownForms.delete(prototype);
  shapes = new WeakMap();
  return () => void setShortForm(prototype, before);
}
