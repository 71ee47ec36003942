type Key = string | symbol;

/** The operations that a mirror hands over. All others go straight to the object. */
export interface Operations {
  /** What the mirror shows for a property's value. It must give the same answer each time. */
  present(key: Key, value: unknown): unknown;
  get(key: Key, receiver: unknown): unknown;
  set(key: Key, value: unknown, receiver: unknown): boolean;
  delete(key: Key): boolean;
}

const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/**
 * A proxy for an object. A proxy must show a frozen property of its target as it is, which would leave the methods of
 * a frozen object unwrapped. So the target is a shadow, which takes on locked properties as they are presented.
 */
export function mirror(object: object, operations: Operations): object {
  const shadow: object = typeof object === "function" ? object.bind(null) : Array.isArray(object) ? [] : {};
  // `console.log` looks at the target, past the traps.
  Object.setPrototypeOf(shadow, { [INSPECT]: () => object });

  const describe = (key: Key): PropertyDescriptor | undefined => {
    const property = Reflect.getOwnPropertyDescriptor(object, key);
    if (!property) Reflect.deleteProperty(shadow, key);
    else if (!property.configurable || !Object.isExtensible(shadow)) {
      if ("value" in property && !property.configurable) property.value = operations.present(key, property.value);
      Reflect.defineProperty(shadow, key, property);
    }
    return property;
  };
  const lockIfLocked = (): boolean => {
    if (Object.isExtensible(object)) return false;
    if (Object.isExtensible(shadow)) {
      for (const key of Reflect.ownKeys(object)) {
        if (!Object.hasOwn(shadow, key)) Reflect.defineProperty(shadow, key, { configurable: true });
      }
      Object.setPrototypeOf(shadow, Object.getPrototypeOf(object));
      Object.preventExtensions(shadow);
    }
    for (const key of Reflect.ownKeys(shadow)) describe(key);
    return true;
  };
  const synced = (key: Key, result: boolean): boolean => {
    describe(key);
    return result;
  };

  return new Proxy(shadow, {
    get: (_, key, receiver) => operations.get(key, receiver),
    set: (_, key, value, receiver) => operations.set(key, value, receiver),
    deleteProperty: (_, key) => synced(key, operations.delete(key)),
    has: (_, key) => synced(key, Reflect.has(object, key)),
    defineProperty: (_, key, property) => synced(key, Reflect.defineProperty(object, key, property)),
    getOwnPropertyDescriptor: (_, key) => describe(key),
    ownKeys: () => {
      if (!Object.isExtensible(shadow)) lockIfLocked();
      return Reflect.ownKeys(object);
    },
    getPrototypeOf: () => Reflect.getPrototypeOf(object),
    setPrototypeOf: (_, prototype) => Reflect.setPrototypeOf(object, prototype),
    isExtensible: () => !lockIfLocked(),
    preventExtensions: () => Reflect.preventExtensions(object) && lockIfLocked(),
    apply: (_, self, args) => Reflect.apply(object as () => unknown, self, args),
    construct: (_, args, target) => Reflect.construct(object as new () => object, args, target),
  });
}
