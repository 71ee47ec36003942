const PARTS_PER_FLUSH = 512;

/** Joins very many strings outside the heap, where the garbage collector does not copy them about. */
export class TextBuilder {
  private readonly encoding: "latin1" | "utf16le";
  private readonly parts: string[] = [];
  private bytes: Buffer;
  private used = 0;

  /** The result may hold only ASCII and the characters of `source`, and is expected to be about as long. */
  constructor(source: string) {
    this.encoding = /[\u0100-\uffff]/.test(source) ? "utf16le" : "latin1";
    this.bytes = Buffer.allocUnsafe(Buffer.byteLength(source, this.encoding));
  }

  add(part: string): void {
    if (this.parts.push(part) === PARTS_PER_FLUSH) this.flush();
  }

  finish(): string {
    this.flush();
    return this.bytes.toString(this.encoding, 0, this.used);
  }

  private flush(): void {
    const chunk = this.parts.splice(0).join("");
    const needed = this.used + Buffer.byteLength(chunk, this.encoding);
    if (needed > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * needed);
    this.used += this.bytes.write(chunk, this.used, this.encoding);
  }
}
