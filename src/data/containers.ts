/** A key and what it holds. The keys of an array or a Set are positions. */
export type Entry = [key: unknown, value: unknown];

/** What sort of plain container a value is. Instances of any class, a subclass of these included, are none. */
export function containerKind(value: unknown): "object" | "array" | "map" | "set" | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const prototype: unknown = Object.getPrototypeOf(value);
  // Prototypes are told by their shape where possible, so that data from another realm counts too.
  if (Array.isArray(value)) return Array.isArray(prototype) ? "array" : undefined;
  if (prototype === Map.prototype) return "map";
  if (prototype === Set.prototype) return "set";
  if (prototype === null || prototype === Object.prototype) return "object";
  const foreign = Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype as object, "isPrototypeOf");
  return foreign ? "object" : undefined;
}

/** An empty container of the same sort and the entries of the given one, or `undefined` for a leaf. */
export function openContainer(value: unknown): [copy: object, entries: Entry[]] | undefined {
  switch (containerKind(value)) {
    case "object":
      return [Object.create(Object.getPrototypeOf(value)), ownEntries(value as Record<PropertyKey, unknown>)];
    case "array":
      return [[], [...(value as unknown[]).entries()]];
    case "map":
      return [new Map(), [...(value as Map<unknown, unknown>)]];
    case "set":
      return [new Set(), [...[...(value as Set<unknown>)].entries()]];
    default:
      return undefined;
  }
}

/** Adds one entry to a container. An array or a Set takes it at its end. */
export function addEntry(container: object, key: unknown, value: unknown): void {
  if (Array.isArray(container)) container.push(value);
  else if (container instanceof Map) container.set(key, value);
  else if (container instanceof Set) container.add(value);
  else if ((key as PropertyKey) in container) {
    // Assignment would run an inherited setter, such as that of `__proto__`.
    Object.defineProperty(container, key as PropertyKey, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  } else (container as Record<PropertyKey, unknown>)[key as PropertyKey] = value;
}

function ownEntries(object: Record<PropertyKey, unknown>): Entry[] {
  const entries: Entry[] = Object.entries(object);
  for (const symbol of Object.getOwnPropertySymbols(object)) {
    if (Object.prototype.propertyIsEnumerable.call(object, symbol)) entries.push([symbol, object[symbol]]);
  }
  return entries;
}
