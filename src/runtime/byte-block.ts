/** Builds lines as bytes. Joining strings and encoding them afterwards took most of the time of a traced call. */
export class ByteBlock {
  #bytes: Buffer = Buffer.allocUnsafe(128 * 1024);
  length = 0;

  get contents(): Buffer {
    return this.#bytes.subarray(0, this.length);
  }

  bytes(source: Uint8Array): void {
    this.#reserve(source.length).set(source, this.length);
    this.length += source.length;
  }

  /** For short text that is known to be ASCII. */
  ascii(text: string): void {
    const bytes = this.#reserve(text.length);
    const { length } = this;
    for (let i = 0; i < text.length; i++) bytes[length + i] = text.charCodeAt(i);
    this.length = length + text.length;
  }

  /** A whole number that is not negative, with zeros in front up to `width`. */
  digits(number: number, width = 1): void {
    if (number >= 1e9) {
      const high = Math.floor(number / 1e9);
      this.digits(high);
      this.digits(number - high * 1e9, 9);
      return;
    }
    let count = width;
    for (let rest = number | 0, seen = 1; rest >= 10; rest = (rest / 10) | 0) count = Math.max(width, ++seen);
    const bytes = this.#reserve(count);
    for (let at = this.length + count - 1, rest = number | 0; at >= this.length; at--, rest = (rest / 10) | 0) {
      bytes[at] = 48 + (rest % 10);
    }
    this.length += count;
  }

  /** Milliseconds, to three decimals. */
  decimal(number: number): void {
    const whole = Math.floor(number);
    this.digits(whole);
    this.ascii(".");
    this.digits(Math.floor((number - whole) * 1000), 3);
  }

  json(value: unknown): void {
    if (typeof value === "number" && value >>> 0 === value) {
      this.digits(value);
      return;
    }
    const text = JSON.stringify(value);
    this.length += this.#reserve(text.length * 3).write(text, this.length);
  }

  #reserve(more: number): Buffer {
    if (this.length + more > this.#bytes.length) this.#bytes = Buffer.concat([this.contents], (this.length + more) * 2);
    return this.#bytes;
  }
}
