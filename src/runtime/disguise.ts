// Automocks, `jest.replaceProperty` and cloning helpers read descriptors, and treat an accessor unlike a data field.
import { attempt, outerGlobal } from "./host.js";
import { ownProperty } from "./values/reflect.js";

type Reads = WeakMap<object, () => unknown>;
type Describe = (...args: unknown[]) => unknown;

/** Under this key a replaced function keeps the getters that it hides, so that all runtimes of a thread share it. */
const READS = Symbol.for("codemod-kit.fieldReads");

let realms: Reads[] | undefined;

/** Makes the language's functions for descriptors show the accessor with this getter as the data field that it was. */
export function disguise(get: object, read: () => unknown): void {
  // Jest's mocks are made outside its sandbox.
  realms ??= [...new Set([globalThis, outerGlobal])].flatMap((global) => attempt(() => readsOf(global)) ?? []);
  for (const reads of realms) reads.set(get, read);
}

function readsOf({ Object: objects, Reflect: reflect }: typeof globalThis): Reads {
  const shared: Reads | undefined = ownProperty(objects.getOwnPropertyDescriptor, READS)?.value;
  if (shared) return shared;
  const reads: Reads = new WeakMap();
  const asData = (found: unknown): unknown => {
    const property = found as PropertyDescriptor | undefined;
    // A proxy may not report a locked property other than it is.
    const read = property?.configurable && property.get && reads.get(property.get);
    return read ? { value: read(), writable: true, enumerable: property.enumerable, configurable: true } : found;
  };
  const allAsData = (found: unknown): unknown => {
    const properties = found as Record<string, unknown>;
    for (const key of Object.keys(properties)) properties[key] = asData(properties[key]);
    return properties;
  };
  const replace = (owner: object, name: string, correct: (found: unknown) => unknown): void => {
    const original: Describe = Reflect.get(owner, name);
    const value = { [name]: (...args: unknown[]): unknown => correct(original(...args)) }[name] as Describe;
    Object.defineProperties(value, { length: { value: original.length }, [READS]: { value: reads } });
    Reflect.defineProperty(owner, name, { value });
  };
  replace(objects, "getOwnPropertyDescriptor", asData);
  replace(objects, "getOwnPropertyDescriptors", allAsData);
  replace(reflect, "getOwnPropertyDescriptor", asData);
  return reads;
}
