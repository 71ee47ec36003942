import { attempt } from "../host.js";
import { hideUrlSecrets } from "../secrets.js";
import { reactForm } from "./react-forms.js";
import { functionName, isInert, opensObjects, ownProperty, ownText, quietReads } from "./reflect.js";
import { type BuiltIn, builtInOf, type Shape, shapeOf } from "./shape.js";
import type { Pairs } from "./short-form.js";
import { keyName, Name, type Sink } from "./sink.js";
import { clip, type Style, showsSecrets } from "./style.js";

export const UNREADABLE = "[Unreadable]";

const TEXT = new Name("$text");
const TYPE = new Name("$type");
const ERROR = new Name("$error");
const MESSAGE = new Name("message");
const ITEMS = new Name("$items");
const ENTRIES = new Name("$entries");
const MORE = new Name("$more");
const UNDEFINED = new Name("undefined");
const HIDDEN = new Name("[hidden]");
const GETTER = new Name("[Getter]");
const CIRCULAR = new Name("[Circular]");

/** No URL with a secret in it is shorter. */
const SHORTEST_URL = 6;

/** Goes through one value within the bounds of a style, and runs no getter, `toString` or proxy trap. */
export class Walk {
  readonly #sink: Sink;
  readonly #style: Style;
  readonly #above: object[] = [];
  #left: number;

  constructor(sink: Sink, style: Style) {
    this.#sink = sink;
    this.#style = style;
    this.#left = style.values;
  }

  /** Makes it ready for another value. */
  restart(): this {
    this.#left = this.#style.values;
    // Only a walk that threw has left something here.
    if (this.#above.length > 0) this.#above.length = 0;
    return this;
  }

  value(value: unknown, secret: boolean): void {
    if (!this.#style.short) this.#left--;
    if (value === null || typeof value === "boolean") this.#sink.literal(value);
    else if (value === undefined) this.#word(UNDEFINED);
    else if (secret && !showsSecrets) this.#word(HIDDEN);
    else if (typeof value === "string") this.#string(value);
    else if (typeof value === "number") {
      if (Object.is(value, -0)) this.#text("-0");
      else if (Number.isFinite(value)) this.#sink.literal(value);
      else this.#text(String(value));
    } else if (typeof value === "bigint") this.#text(clip(`${value}n`));
    else if (typeof value === "symbol") this.#text(clip(String(value)));
    else if (!isInert(value)) this.#text(opensObjects ? "[Proxy]" : `[${typeof value}]`);
    else if (typeof value === "function") this.#text(`[Function ${functionName(value) || "(anonymous)"}]`);
    else if (this.#above.includes(value)) this.#word(CIRCULAR);
    else {
      this.#above.push(value);
      this.#object(value);
      this.#above.pop();
    }
  }

  #string(value: string): void {
    const { short, characters } = this.#style;
    if (!short || showsSecrets || value.length < SHORTEST_URL) this.#sink.string(value, characters);
    else {
      // A password is known by the `@` after it, which may lie past the cut.
      const start = value.length > 2 * characters ? value.slice(0, 2 * characters) : value;
      const safe = hideUrlSecrets(start);
      this.#sink.string(start !== value && safe.length <= characters ? `${safe}…` : safe, characters);
    }
  }

  #word(name: Name): void {
    this.#sink.openFields();
    this.#sink.key(TEXT);
    this.#sink.name(name);
    this.#sink.closeFields();
  }

  #text(text: string, isUsers = false): void {
    this.#sink.openFields();
    this.#sink.key(TEXT);
    if (isUsers) this.#string(text);
    else this.#sink.string(text, text.length);
    this.#sink.closeFields();
  }

  #object(value: object): void {
    const shape = shapeOf(value);
    const isFolded = this.#above.length > this.#style.depth || this.#left <= 0;
    const form = shape.form && this.#style.short ? formOf(value, shape) : undefined;
    const builtIn = builtInOf(value, shape);
    if (typeof form === "string") this.#text(form, true);
    else if (builtIn === "Date") this.#text(dateText(value));
    else if (builtIn === "RegExp") this.#text(clip(regExpText(value)));
    else if (builtIn === "Error") this.#error(value, shape);
    else if (builtIn === "Promise" || isFolded) this.#word(shape.folded);
    else if (Array.isArray(value)) this.#array(value);
    else if (form) this.#pairs(form, shape);
    else if (builtIn) this.#collection(value, builtIn, shape);
    else this.#instance(value, shape);
  }

  #error(error: object, shape: Shape): void {
    const sink = this.#sink;
    sink.openFields();
    sink.key(ERROR);
    sink.name(shape.name);
    sink.key(MESSAGE);
    this.#string(ownText(error, "message"));
    if (this.#above.length <= this.#style.depth) this.#fields(error, errorKeys(error, this.#style), shape);
    sink.closeFields();
  }

  #instance(value: object, shape: Shape): void {
    const keys = Object.keys(value);
    const form = this.#style.short ? reactForm(value, keys[0]) : undefined;
    if (form !== undefined) {
      this.#text(form, true);
      return;
    }
    if (shape.isPlain) this.#sink.openFields();
    else this.#open(shape);
    this.#fields(value, keys, shape);
    this.#sink.closeFields();
  }

  #open(shape: Shape): void {
    this.#sink.openFields();
    this.#sink.key(TYPE);
    this.#sink.name(shape.name);
  }

  /** How many items a container may show. The short style sets their places aside, so that the first cannot take all. */
  #claim(size: number): number {
    if (!this.#style.short) return Math.min(size, this.#style.items);
    const count = Math.min(size, this.#style.items, this.#left);
    this.#left -= count;
    return count;
  }

  #hasRoom(): boolean {
    return this.#style.short || this.#left > 0;
  }

  #more(count: number): void {
    if (count <= 0) return;
    this.#sink.key(MORE);
    this.#sink.literal(count);
  }

  #array(array: unknown[]): void {
    const { length } = array;
    const count = this.#claim(length);
    let shown = 0;
    this.#sink.openList();
    while (shown < count && this.#hasRoom()) this.#property(ownProperty(array, shown++), false);
    if (shown < length) this.#text(`… ${length - shown} more`);
    this.#sink.closeList();
  }

  #fields(value: object, allKeys: string[], shape: Shape): void {
    const { short } = this.#style;
    const keys = short && shape.isStream ? allKeys.filter(isStreamsOwn) : allKeys;
    const count = this.#claim(keys.length);
    // Where not all fits, an object's bound methods give way to its data.
    const skipsMethods = short && !shape.isPlain && count < keys.length;
    let internal: string[] | undefined;
    let shown = 0;
    for (let i = 0; i < keys.length && shown < count && this.#hasRoom(); i++) {
      const key = keys[i] as string;
      const name = keyName(key);
      if (short && name.internal) {
        internal ??= [];
        internal.push(key);
      } else if (this.#field(value, key, name, skipsMethods)) shown++;
    }
    for (let i = 0; internal && i < internal.length && shown < count; i++) {
      const key = internal[i] as string;
      if (this.#field(value, key, keyName(key), skipsMethods)) shown++;
    }
    if (short) this.#left += count - shown;
    this.#more(keys.length - shown);
  }

  #field(owner: object, key: string, name: Name, skipsMethods: boolean): boolean {
    const property = ownProperty(owner, key);
    if (skipsMethods && typeof property?.value === "function") return false;
    const isUrl = name.isUrl && this.#style.short && !showsSecrets;
    this.#sink.key(isUrl ? keyName(hideUrlSecrets(key)) : name);
    this.#property(property, name.secret);
    return true;
  }

  #property(property: PropertyDescriptor | undefined, secret: boolean): void {
    const get = property?.get;
    const read = get && quietReads.get(get);
    if (get && !read) this.#word(GETTER);
    else this.value(read ? read() : property?.value, secret);
  }

  #collection(value: object, builtIn: BuiltIn, shape: Shape): void {
    if (builtIn === "Map") {
      const entries = Map.prototype.entries.call(value);
      this.#list(shape, ENTRIES, Reflect.get(Map.prototype, "size", value), () => {
        const [key, item] = entries.next().value as [unknown, unknown];
        this.#entry(key, item, typeof key === "string" && keyName(key).secret);
      });
    } else if (builtIn === "Set") {
      const items = Set.prototype.values.call(value);
      this.#list(shape, ITEMS, Reflect.get(Set.prototype, "size", value), () => this.value(items.next().value, false));
    } else {
      const length = Reflect.get(Uint8Array.prototype, "length", value);
      this.#list(shape, ITEMS, length, (index) => this.value((value as Uint8Array)[index], false));
    }
  }

  #pairs({ pairs, isSecret }: Pairs, shape: Shape): void {
    this.#list(shape, ENTRIES, pairs.length, (index) => {
      const [name, item] = pairs[index] as Pairs["pairs"][number];
      this.#entry(name, item, isSecret(name));
    });
  }

  #entry(key: unknown, item: unknown, secret: boolean): void {
    this.#sink.openList();
    this.value(key, false);
    this.value(item, secret);
    this.#sink.closeList();
  }

  #list(shape: Shape, key: Name, size: number, item: (index: number) => void): void {
    const count = this.#claim(size);
    let shown = 0;
    this.#open(shape);
    this.#sink.key(key);
    this.#sink.openList();
    while (shown < count && this.#hasRoom()) item(shown++);
    this.#sink.closeList();
    this.#more(size - shown);
    this.#sink.closeFields();
  }
}

/** The host's getters throw for an object that only inherits from their class, and its fields are then shown. */
const formOf = (value: object, { form, name }: Shape): string | Pairs | undefined =>
  attempt(() => form?.(value, name.text));

/** The language hides `cause` and `errors` from a list of keys, and they are often all that an error has to say. */
function errorKeys(error: object, { short }: Style): string[] {
  const hidden = short ? ["cause", "errors"].filter((key) => ownProperty(error, key)?.enumerable === false) : [];
  return [...hidden, ...Object.keys(error)];
}

const isStreamsOwn = (key: string): boolean => !key.startsWith("_") && key !== "allowHalfOpen";

function dateText(value: object): string {
  return Number.isNaN(Date.prototype.getTime.call(value)) ? "Invalid Date" : Date.prototype.toISOString.call(value);
}

const FLAGS = { hasIndices: "d", global: "g", ignoreCase: "i", multiline: "m", dotAll: "s", unicode: "u", sticky: "y" };

function regExpText(value: object): string {
  const read = (key: string): unknown => Reflect.get(RegExp.prototype, key, value);
  const flags = Object.entries(FLAGS).map(([key, flag]) => (read(key) ? flag : ""));
  return `/${read("source")}/${flags.join("")}`;
}
