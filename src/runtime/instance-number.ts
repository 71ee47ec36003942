import { Adopter } from "./adopter.js";

let last = 0;

/** A private field is read several times faster than a WeakMap, and costs the garbage collector nothing. */
class Numbered extends Adopter {
  readonly #number = ++last;

  static read(object: object): number | undefined {
    return #number in object ? object.#number : undefined;
  }
}

/** For objects that take no field: a window, or a frozen object in engines to come. */
const others = new WeakMap<object, number>();

/** The number that stands for an object in events. */
export function instanceNumber(object: unknown): number | null {
  if (object === null || (typeof object !== "object" && typeof object !== "function")) return null;
  return Numbered.read(object) ?? others.get(object) ?? give(object);
}

function give(object: object): number {
  try {
    new Numbered(object);
  } catch {
    others.set(object, last);
  }
  return last;
}
