type Page = Uint8Array | Int32Array | Float64Array;

const PAGE_BITS = 10;
const PAGE_MASK = 2 ** PAGE_BITS - 1;

/** A list of numbers that starts as zeros, grows without copying, and lies outside the JavaScript heap. */
export class Column {
  readonly #pages: Page[] = [];
  readonly #Page: new (
    length: number,
  ) => Page;

  constructor(type: new (length: number) => Page) {
    this.#Page = type;
  }

  get(index: number): number {
    return this.#pages[index >>> PAGE_BITS]?.[index & PAGE_MASK] ?? 0;
  }

  set(index: number, value: number): void {
    if (value === this.get(index)) return;
    const page = this.#pages[index >>> PAGE_BITS] ?? new this.#Page(PAGE_MASK + 1);
    this.#pages[index >>> PAGE_BITS] = page;
    page[index & PAGE_MASK] = value;
  }
}
