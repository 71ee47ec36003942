import { addEntry, type Entry, openContainer } from "./containers.js";

/** The callbacks of {@link remap}. `path` holds the keys from the root to the item's parent, and may be kept. */
export interface RemapOptions {
  /** Runs on each item but the root, after the items inside it: `true` keeps, `false` drops, `[key, value]` replaces. */
  visit?(path: readonly unknown[], key: unknown, value: unknown): boolean | Readonly<Entry> | undefined;
  /**
   * Runs on each value before the items inside it, and on the root with no key. `false` makes it a leaf,
   * `[container, entries]` opens it your way, and `true` or nothing opens it if it is an object, array, Map or Set.
   */
  enter?(
    path: readonly unknown[],
    key: unknown,
    value: unknown,
  ): boolean | readonly [container: object, entries: Iterable<Readonly<Entry>>] | undefined;
  /**
   * Runs on each opened value after its items were visited, and gives what takes its place.
   * Returning nothing puts `items` into `container`, which is still empty and is what cycles point to.
   */
  exit?(path: readonly unknown[], key: unknown, original: unknown, container: object, items: Entry[]): unknown;
}

interface Frame {
  key: unknown;
  original: unknown;
  container: object;
  entries: Iterator<Readonly<Entry>>;
  items: Entry[];
  /** The keys from the root to this container. */
  path: readonly unknown[];
  depth: number;
  parent: Frame | undefined;
}

const ROOT_PATH: readonly unknown[] = Object.freeze([]);
const EAGER_DEPTH = 100;

/**
 * Builds a changed copy of nested data, and leaves the input alone. A container that is met twice is rebuilt once,
 * so cycles and shared references keep their shape. Dates and other class instances are leaves.
 */
export function remap<Result = unknown>(root: unknown, { visit, enter, exit }: RemapOptions = {}): Result {
  const rebuilt = new Map<unknown, unknown>();

  const open = (parent: Frame | undefined, key: unknown, original: unknown): Frame | undefined => {
    const choice = enter?.(parent?.path ?? ROOT_PATH, key, original) ?? true;
    const opened = choice === true ? openContainer(original) : choice;
    if (!opened) return undefined;
    const [container, entries] = checkedPair(opened, "enter", "[container, entries]");
    if (Object(original) === original) rebuilt.set(original, container);
    const depth = parent ? parent.depth + 1 : 0;
    const path = parent ? extendPath(parent, key) : ROOT_PATH;
    return { key, original, container, entries: entries[Symbol.iterator](), items: [], path, depth, parent };
  };

  const close = ({ parent, key, original, container, items }: Frame): unknown => {
    const custom = exit?.(parent?.path ?? ROOT_PATH, key, original, container, items);
    if (custom === undefined) {
      for (const item of items) addEntry(container, item[0], item[1]);
      return container;
    }
    if (rebuilt.has(original)) rebuilt.set(original, custom);
    return custom;
  };

  const offer = (parent: Frame, key: unknown, value: unknown): void => {
    const choice = visit?.(parent.path, key, value) ?? true;
    if (choice === true) parent.items.push([key, value]);
    else if (choice !== false) parent.items.push([...checkedPair(choice, "visit", "[key, value]")]);
  };

  let frame = open(undefined, undefined, root);
  while (frame) {
    const next = frame.entries.next();
    if (next.done) {
      const result = close(frame);
      if (!frame.parent) return result as Result;
      offer(frame.parent, frame.key, result);
      frame = frame.parent;
      continue;
    }
    const [key, value] = next.value;
    const seen = rebuilt.has(value);
    const child: Frame | undefined = seen ? undefined : open(frame, key, value);
    if (child) frame = child;
    else offer(frame, key, seen ? rebuilt.get(value) : value);
  }
  return root as Result;
}

function checkedPair<Pair>(pair: Pair, callback: string, shape: string): Pair {
  if (Array.isArray(pair) && pair.length === 2) return pair;
  throw new TypeError(`remap: ${callback} must return true, false or ${shape}.`);
}

/** Copying the path at each level takes quadratic time, so a very deep one is filled in when it is first read. */
function extendPath(parent: Frame, key: unknown): readonly unknown[] {
  if (parent.depth < EAGER_DEPTH) return Object.freeze([...parent.path, key]);
  const filled = (keys: unknown[]): unknown[] => {
    if (keys.length > 0) return keys;
    keys.push(key);
    for (let frame = parent; frame.parent; frame = frame.parent) keys.push(frame.key);
    return keys.reverse();
  };
  return new Proxy<unknown[]>([], {
    get: (keys, name) => (name === "length" ? parent.depth + 1 : Reflect.get(filled(keys), name)),
    has: (keys, name) => Reflect.has(filled(keys), name),
    ownKeys: (keys) => Reflect.ownKeys(filled(keys)),
    getOwnPropertyDescriptor: (keys, name) => Reflect.getOwnPropertyDescriptor(filled(keys), name),
  });
}
