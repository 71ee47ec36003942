import { capture } from "./capture.js";
import type { Captured } from "./events.js";
import { parseJson, stringify } from "./json.js";
import { type Reader, type Take, Trait } from "./lines-probe.js";

type Fields = Record<string, Captured>;

/** A changed object is shown whole up to this length as JSON, and a longer one by the parts that changed. */
const SHORT_VALUE = 50;
const MOST_PARTS = 4;
/** A shorter secret would be found inside ordinary text. */
const SHORTEST_SECRET = 6;

/** What the locals of one call last held. */
export class Locals {
  readonly #seen = new Map<number, { value: unknown; json: string }>();
  readonly #secrets = new Set<string>();

  /** The locals that changed since they were last read, by name or as `order.total`. Those in `except` are not read. */
  changes(read: Reader, except?: Set<number>): Fields | undefined {
    const changes: [string, Captured][] = [];
    readAll(read, (slot, name, value, traits) => {
      if (!except?.has(slot)) this.#compare(slot, name, value, traits, changes);
    });
    if (changes.length === 0) return undefined;
    return Object.fromEntries(this.#secrets.size > 0 ? changes.map(([name, is]) => [name, this.#mask(is)]) : changes);
  }

  #compare(slot: number, name: string, value: unknown, traits: number, changes: [string, Captured][]): void {
    const last = this.#seen.get(slot);
    const isObject = typeof value === "object" && value !== null;
    const isKept = !(traits & Trait.declared) && Object.is(last?.value, value);
    if (isKept && !isObject) return;
    const captured = capture(value, Boolean(traits & Trait.secret));
    const json = isObject ? stringify(captured) : "";
    if (isKept && json === last?.json) return;
    this.#seen.set(slot, { value, json });
    const isHidden = traits & Trait.secret && typeof value === "string" && typeof captured !== "string";
    if (isHidden && value.length >= SHORTEST_SECRET) this.#secrets.add(value);
    if (!last && traits & Trait.quiet) return;
    const inParts = isKept && last && (json.length > SHORT_VALUE || name === "this");
    const parts = inParts ? changedParts(name, parseJson(last.json), captured) : [];
    changes.push(
      ...(parts.length > 0 && parts.length <= MOST_PARTS ? parts : [[name, captured] as [string, Captured]]),
    );
  }

  /** A secret that was copied into another local, as in `header = "Bearer " + token`, stays hidden. */
  #mask(value: Captured): Captured {
    const hide = (text: string): string =>
      [...this.#secrets].reduce((masked, secret) => masked.replaceAll(secret, "[hidden]"), text);
    return parseJson(stringify(value), (_, item) => (typeof item === "string" ? hide(item) : item));
  }
}

/** The slots that a reader's line declares. */
export function declaredSlots(read: Reader): Set<number> {
  const slots = new Set<number>();
  readAll(read, (slot, _name, _value, traits) => {
    if (traits & Trait.declared) slots.add(slot);
  });
  return slots;
}

function readAll(read: Reader, visit: (slot: number, name: string, value: unknown, traits: number) => void): void {
  const take: Take = (slot, name, value, traits = 0) => {
    visit(slot, name, value, traits);
    return take;
  };
  try {
    read(take);
  } catch {
    // The line threw before it initialised what it declares, or `super()` has not run. Such locals come last.
  }
}

/** The deepest parts in which two captures of one object differ. A part that lost something is given whole. */
function changedParts(path: string, was: Captured | undefined, is: Captured): [string, Captured][] {
  if (stringify(was) === stringify(is)) return [];
  const isOpen = (value: unknown): value is Fields => typeof value === "object" && value !== null;
  if (!isOpen(was) || !isOpen(is) || Array.isArray(was) !== Array.isArray(is)) return [[path, is]];
  const before = new Map(Object.entries(was));
  const changed = Object.entries(is).filter(([key, item]) => stringify(before.get(key)) !== stringify(item));
  const isNote = ([key, item]: [string, Captured]): boolean =>
    key.startsWith("$") || (isOpen(item) && String(item.$text).startsWith("…"));
  if (changed.some(isNote) || [...before.keys()].some((key) => !Object.hasOwn(is, key))) return [[path, is]];
  return changed.flatMap(([key, item]) => {
    const step = Array.isArray(is) ? `[${key}]` : /^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `[${stringify(key)}]`;
    return changedParts(path + step, before.get(key), item);
  });
}
