import { isSecretName } from "../secrets.js";
import { clip } from "./style.js";

/** A key or a class name. They recur, so all that can be worked out about one is kept with it. */
export class Name {
  readonly text: string;
  readonly secret: boolean;
  /** Whether it is a key such as `_events`. */
  readonly internal: boolean;
  readonly isUrl: boolean;
  /** For the sink that writes JSON. */
  packed: Packed | undefined = undefined;
  uses = 0;

  constructor(text: string, secret = false) {
    this.text = text;
    this.secret = secret;
    this.internal = text.startsWith("_");
    this.isUrl = text.includes("://");
  }
}

/** UTF-8 text that can be copied eight bytes at a time. */
export interface Packed {
  readonly words: Float64Array;
  readonly length: number;
}

/** Takes the parts of a captured value in the order of its JSON, and builds either a copy or the JSON itself. */
export interface Sink {
  literal(value: null | boolean | number): void;
  /** A string, cut after so many characters. */
  string(value: string, characters: number): void;
  /** A name, as a string. */
  name(name: Name): void;
  key(name: Name): void;
  openList(): void;
  closeList(): void;
  openFields(): void;
  closeFields(): void;
}

/** Objects that serve as maps have keys without end. */
const MOST_KEYS = 10_000;
const keys = new Map<string, Name>();

/** A key of the user's, as it is written. */
export function keyName(key: string): Name {
  let name = keys.get(key);
  if (name) return name;
  const text = clip(key);
  name = new Name(text.startsWith("$") ? `$${text}` : text, isSecretName(text));
  if (keys.size >= MOST_KEYS) keys.clear();
  if (text === key) keys.set(key, name);
  return name;
}
