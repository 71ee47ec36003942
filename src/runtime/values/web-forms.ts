// Short forms for the objects of the web's standards. Their state is behind getters, and only the host's own are run.
import { stringify } from "../json.js";
import { isSecretName, isSecretParameter } from "../secrets.js";
import { dataOf, hiddenDataOf, isInert, isObject, lineage, ownProperty, ownText } from "./reflect.js";
import { type Pairs, type ShortForm, words } from "./short-form.js";
import { clip } from "./style.js";

/** Reads an attribute as the standard's own class defines it, past any subclass. */
type Read = (key: string) => unknown;
type WebForm = (read: Read, type: string, value: object) => ReturnType<ShortForm>;

/**
 * A standard's class carries its name as a plain `toStringTag`, and its getters are enumerable, which those of a
 * `class` in a program are not. This holds in any realm, and for jsdom.
 */
function standardClass(classes: Map<string, object>, name: string): object | undefined {
  const prototype = classes.get(name);
  return prototype && ownProperty(prototype, Symbol.toStringTag)?.value === name ? prototype : undefined;
}

function reader(prototype: object, value: object): Read {
  return (key) => {
    const property = ownProperty(prototype, key);
    if (!property?.enumerable) return undefined;
    return property.get ? property.get.call(value) : property.value;
  };
}

const pairs =
  (isSecret: Pairs["isSecret"]): WebForm =>
  (read, _, value) => {
    const entries = read("entries");
    return typeof entries === "function" ? { pairs: [...entries.call(value)], isSecret } : undefined;
  };

function tag(name: unknown, id: unknown, classes: unknown): string {
  const dotted = words(classes).split(/\s+/).filter(Boolean).slice(0, 3);
  return `<${[words(name) + (words(id) && `#${id}`), ...dotted].join(".")}>`;
}

const element: WebForm = (read) => tag(read("localName"), read("id"), read("className"));

const event: WebForm = (read, type) => words(type, read("type"), onElement(read("target")));

function onElement(target: unknown): string {
  if (!isObject(target) || !isInert(target)) return "";
  const prototype = standardClass(lineage(Object.getPrototypeOf(target)), "Element");
  return prototype ? `on ${element(reader(prototype, target), "", target)}` : "";
}

const nameAlone: WebForm = (_, type) => type;

/** The first that fits counts. */
const FORMS: Record<string, WebForm> = {
  URL: (read, type) => words(type, read("href")),
  Location: (_, type, value) => words(type, reader(value, value)("href")),
  Request: (read, type) => words(type, read("method"), read("url")),
  Response: (read, type) => words(type, read("status"), read("url")),
  Headers: pairs(isSecretName),
  FormData: pairs(isSecretName),
  URLSearchParams: pairs(isSecretParameter),
  File: (read, type) => words(type, read("name")),
  Blob: (read, type) => words(`${type}(${words(read("size")) || 0})`, read("type")),
  AbortSignal: (read, type) => words(type, read("aborted") && "aborted"),
  DOMException: (read) => `${words(read("name"))}: ${words(read("message"))}`,
  WebSocket: (read, type) => words(type, read("url")),
  ReadableStream: nameAlone,
  WritableStream: nameAlone,
  TransformStream: nameAlone,
  Element: element,
  CharacterData: (read, type) => words(type, stringify(clip(words(read("data")), 40))),
  Document: (read, type) => words(type, read("URL")),
  Node: nameAlone,
  Window: nameAlone,
  Event: event,
};

/** React wraps each event in one of its own, whose class a production build renames. */
export const reactEvent: ShortForm = (value) =>
  words("SyntheticEvent", ownText(value, "type"), onElement(dataOf(value, "target")));

/** happy-dom has ordinary classes, and keeps their state under symbols. */
const happyElement: ShortForm = (value) => {
  const name = hiddenDataOf(value, "localName");
  return typeof name === "string" ? tag(name, "", "") : undefined;
};

/** The short form for a class of the web's, given the classes that an object is of. */
export function webForm(classes: Map<string, object>): ShortForm | undefined {
  for (const [name, form] of Object.entries(FORMS)) {
    const prototype = standardClass(classes, name);
    if (prototype) return (value, type) => form(reader(prototype, value), type, value);
  }
  return classes.has("Element") && classes.has("EventTarget") ? happyElement : undefined;
}
