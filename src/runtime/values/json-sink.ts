import { type ByteBlock, pack } from "../byte-block.js";
import { stringify } from "../json.js";
import type { Name, Sink } from "./sink.js";
import { SHORT } from "./style.js";
import { UNREADABLE, Walk } from "./walk.js";

const COMMA = 44;
const NULL = pack("null,");
const TRUE = pack("true,");
const FALSE = pack("false,");

/** Writes a captured value as JSON without building it first. Each value ends in a comma, which a closer takes back. */
export class JsonSink implements Sink {
  readonly #block: ByteBlock;
  readonly #walk = new Walk(this, SHORT);

  constructor(block: ByteBlock) {
    this.#block = block;
  }

  /** Writes what `capture` would give for one of the program's values, and a comma. */
  capture(value: unknown, secret: boolean): void {
    const start = this.#block.length;
    try {
      this.#walk.restart().value(value, secret);
    } catch {
      this.#block.length = start;
      this.#block.raw(`{"$text":"${UNREADABLE}"},`);
    }
  }

  literal(value: null | boolean | number): void {
    const block = this.#block;
    if (typeof value !== "number") block.packed(value === null ? NULL : value ? TRUE : FALSE);
    else {
      if (value >>> 0 === value) block.digits(value);
      else block.raw(String(value));
      block.byte(COMMA);
    }
  }

  string(value: string, characters: number): void {
    this.#block.string(value, characters);
    this.#block.byte(COMMA);
  }

  name(name: Name): void {
    this.#name(name, COMMA);
  }

  key(name: Name): void {
    this.#name(name, 58);
  }

  openList(): void {
    this.#block.byte(91);
  }

  closeList(): void {
    this.#close(93);
  }

  openFields(): void {
    this.#block.byte(123);
  }

  closeFields(): void {
    this.#close(125);
  }

  #name(name: Name, after: number): void {
    // Packing pays only for a name that recurs, which the key of an object that serves as a map may never do.
    if (name.packed) this.#block.packed(name.packed);
    else {
      this.#block.string(name.text, name.text.length);
      if (++name.uses > 20) name.packed = pack(stringify(name.text));
    }
    this.#block.byte(after);
  }

  #close(closer: number): void {
    this.#block.trim(COMMA);
    this.#block.byte(closer);
    this.#block.byte(COMMA);
  }
}
