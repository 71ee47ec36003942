import { type FieldEvent, recordField } from "./field-event.js";
import { warnOnce } from "./host.js";
import { isMobxLoaded, observedField } from "./mobx.js";
import { Site, type SiteSource } from "./site.js";
import { state } from "./tracer.js";
import { isInert, ownProperty, quietReads } from "./values/reflect.js";
import { watchField } from "./watched-field.js";
import { selector } from "./wildcard.js";

/** Reads an object's `#private` fields, in the order of their names. It throws for an object that lacks them. */
export type PrivateReader = (object: unknown) => unknown[];

/** A public field, and the class that saw it first. */
interface Seen {
  watcher: FieldWatcher;
  /** Where no accessor tells of writes, the value at the last look. */
  compared: { value: unknown } | undefined;
}

const known = new WeakMap<object, Map<string, Seen>>();

const MOBX_WARNING =
  "MobX is loaded, so data fields are compared at each traced call: reads are not recorded, and a write from outside shows late";

/** Watches the data fields of one class's instances, or of the class itself. */
export class FieldWatcher {
  readonly #source: SiteSource;
  readonly #place: { class: string; static: boolean; line: number; column: number };
  readonly #selects: (...names: string[]) => boolean;
  readonly #sites = new Map<string, Site>();
  readonly #lastPrivate = new WeakMap<object, unknown[]>();
  #privateNames: readonly string[] = [];
  #readPrivate: PrivateReader | undefined;

  constructor(
    source: SiteSource,
    place: { class: string; static: boolean; line: number; column: number },
    members: readonly string[],
  ) {
    this.#source = source;
    this.#place = place;
    this.#selects = selector(members);
  }

  watchPrivate(names: readonly string[], read: PrivateReader): void {
    this.#privateNames = names;
    this.#readPrivate = read;
  }

  /** Records what no accessor can see: fields that came or went, and changes to `#private` ones. */
  sweep(self: unknown): void {
    if (Object(self) !== self || state.busy || !isInert(self as object)) return;
    this.#sweepPublic(self as object);
    this.#sweepPrivate(self as object);
  }

  #sweepPublic(object: object): void {
    const seen = known.get(object) ?? new Map<string, Seen>();
    known.set(object, seen);
    for (const [key, { watcher }] of seen) {
      if (Object.hasOwn(object, key)) continue;
      seen.delete(key);
      watcher.#record("del", object, key, undefined);
    }
    // An array's elements are not fields, and listing them would make each call as slow as the array is long.
    if (Array.isArray(object) || ArrayBuffer.isView(object)) return;
    const hasMobx = isMobxLoaded();
    for (const key of Object.keys(object)) {
      const property = ownProperty(object, key) as PropertyDescriptor;
      if (property.get && quietReads.has(property.get)) continue;
      const field = "value" in property ? property : hasMobx ? observedField(object, key) : undefined;
      if (!field || typeof field.value === "function" || !this.#wants(key)) continue;
      const before = seen.get(key)?.compared;
      if (before && Object.is(before.value, field.value)) continue;
      const entry: Seen = { watcher: this, compared: { value: field.value } };
      seen.set(key, entry);
      this.#record("set", object, key, field.value);
      if (hasMobx) warnOnce("mobx", MOBX_WARNING);
      else if (
        watchField(object, key, property, (event, value, from) => this.#record(event, object, key, value, from))
      ) {
        entry.compared = undefined;
      }
    }
  }

  #sweepPrivate(object: object): void {
    let values: unknown[];
    try {
      values = this.#readPrivate?.(object) ?? [];
    } catch {
      return;
    }
    const before = this.#lastPrivate.get(object);
    this.#lastPrivate.set(object, values);
    values.forEach((value, index) => {
      const name = this.#privateNames[index] as string;
      if (this.#wants(name) && !(before && Object.is(before[index], value))) this.#record("set", object, name, value);
    });
  }

  #wants(member: string): boolean {
    return this.#selects(member, `${this.#place.class}.${member}`);
  }

  #record(event: FieldEvent, object: object, member: string, value: unknown, from?: object): void {
    if (!state.on || !this.#source.events.includes(event)) return;
    const site = this.#sites.get(member) ?? new Site(this.#source, { ...this.#place, member, kind: "field" });
    this.#sites.set(member, site);
    recordField(event, site, object, value, { from });
  }
}
