import type { Packed } from "./values/sink.js";

const FIRST_SIZE = 128 * 1024;
/** The most that one UTF-16 unit takes in JSON, as `\u001b` does. */
const LONGEST_UNIT = 6;
const QUOTE = 34;
const BACKSLASH = 92;

/**
 * Text that recurs, made quick to write. Eight bytes of UTF-8 are never a NaN, so they pass through a number unchanged.
 * The text must be JSON, or part of it.
 */
export function pack(json: string): Packed {
  const block = new ByteBlock(json.length * 3 + 8);
  block.raw(json);
  const view = new DataView(block.contents.buffer);
  const words = Float64Array.from({ length: Math.ceil(block.length / 8) }, (_, i) => view.getFloat64(8 * i, true));
  return { words, length: block.length };
}

/** Builds lines as bytes. Joining strings and encoding them afterwards took most of the time of a traced call. */
export class ByteBlock {
  #bytes: Uint8Array;
  #view: DataView;
  length = 0;

  constructor(size: number = FIRST_SIZE) {
    this.#bytes = new Uint8Array(size);
    this.#view = new DataView(this.#bytes.buffer);
  }

  get contents(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  byte(code: number): void {
    this.#reserve(1)[this.length++] = code;
  }

  /** Takes back the last byte, if it is this one. */
  trim(code: number): void {
    if (this.#bytes[this.length - 1] === code) this.length--;
  }

  packed({ words, length }: Packed): void {
    this.#reserve(length + 8);
    const view = this.#view;
    const start = this.length;
    for (let i = 0; i < words.length; i++) view.setFloat64(start + 8 * i, words[i] as number, true);
    this.length = start + length;
  }

  /** A whole number that is not negative, with zeros in front up to `width`. */
  digits(number: number, width = 1): void {
    if (number >= 1e9) {
      const high = Math.floor(number / 1e9);
      this.digits(high);
      this.digits(number - high * 1e9, 9);
      return;
    }
    let count = 1;
    for (let limit = 10; limit <= number; limit *= 10) count++;
    if (count < width) count = width;
    const bytes = this.#reserve(count);
    const start = this.length;
    for (let at = start + count - 1, rest = number | 0; at >= start; at--) {
      const next = (rest / 10) | 0;
      bytes[at] = 48 + rest - next * 10;
      rest = next;
    }
    this.length = start + count;
  }

  /** Milliseconds, to three decimals. */
  decimal(number: number): void {
    const whole = Math.floor(number);
    this.digits(whole);
    this.byte(46);
    this.digits(Math.floor((number - whole) * 1000), 3);
  }

  /** Text that is JSON already, and so has no half of a surrogate pair on its own. */
  raw(json: string): void {
    const bytes = this.#reserve(json.length * 3);
    let at = this.length;
    for (let i = 0; i < json.length; i++) {
      const code = json.codePointAt(i) as number;
      if (code < 0x80) bytes[at++] = code;
      else at = encode(bytes, at, code);
      if (code > 0xffff) i++;
    }
    this.length = at;
  }

  /** A JSON string, with `…` in place of what lies past so many characters. */
  string(text: string, characters: number): void {
    const end = Math.min(text.length, characters);
    const bytes = this.#reserve((end + 2) * LONGEST_UNIT);
    let at = this.length;
    bytes[at++] = QUOTE;
    for (let i = 0; i < end; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x20 && code < 0x80 && code !== QUOTE && code !== BACKSLASH) bytes[at++] = code;
      else if (code >= 0x80 && (code < 0xd800 || code > 0xdfff)) at = encode(bytes, at, code);
      else at = escaped(bytes, at, code);
    }
    if (end < text.length) at = encode(bytes, at, 0x2026);
    bytes[at++] = QUOTE;
    this.length = at;
  }

  #reserve(more: number): Uint8Array {
    if (this.length + more > this.#bytes.length) this.#grow(more);
    return this.#bytes;
  }

  #grow(more: number): void {
    const bytes = new Uint8Array((this.length + more) * 2);
    bytes.set(this.contents);
    this.#view = new DataView(bytes.buffer);
    this.#bytes = bytes;
  }
}

/** Writes a character that is not ASCII as UTF-8, and gives the place after it. */
function encode(bytes: Uint8Array, at: number, code: number): number {
  const following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  bytes[at] = (0xff80 >> following) | (code >> (6 * following));
  for (let i = 1; i <= following; i++) bytes[at + i] = 0x80 | ((code >> (6 * (following - i))) & 0x3f);
  return at + following + 1;
}

/** Writes a UTF-16 unit as an escape, and gives the place after it. */
function escaped(bytes: Uint8Array, at: number, code: number): number {
  bytes[at] = BACKSLASH;
  if (code === QUOTE || code === BACKSLASH || code === 10) {
    bytes[at + 1] = code === 10 ? 110 : code;
    return at + 2;
  }
  bytes[at + 1] = 117;
  for (let i = 0; i < 4; i++) bytes[at + 2 + i] = "0123456789abcdef".charCodeAt((code >> (12 - 4 * i)) & 15);
  return at + LONGEST_UNIT;
}
