import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { copyValue } from "../../src/testing/recording/copy.js";

test("a copy equals any value strictly", () => {
  const kinds = { withMap: true, withSet: true, withDate: true, withTypedArray: true, withSparseArray: true };
  const values = fc.anything({ ...kinds, withBigInt: true, withBoxedValues: true, withNullPrototype: true });
  fc.assert(
    fc.property(values, (value) => void expect(copyValue(value)).toStrictEqual(value)),
    { seed: 5, numRuns: 300 },
  );
});

test("later changes do not reach the copy", () => {
  class Line {
    count = 1;
  }
  const make = () => ({
    line: new Line(),
    map: new Map([["a", [1]]]),
    set: new Set([1]),
    date: new Date(5),
    bytes: Buffer.from("ab"),
    memory: new ArrayBuffer(1),
    error: Object.assign(new RangeError("no", { cause: [1] }), { code: 1 }),
  });
  const value = make();
  const copy = copyValue(value);
  value.line.count++;
  value.map.get("a").push(2);
  value.set.clear();
  value.date.setTime(6);
  value.bytes.fill(0);
  new Uint8Array(value.memory).fill(1);
  value.error.cause.push(2);
  value.error.message = "yes";
  expect(copy).toStrictEqual(make());
  expect(copy.error.stack).toBe(value.error.stack);
});

test("runs no getter and no proxy trap", () => {
  const touched = [];
  const handler = new Proxy({}, { get: (_, trap) => void touched.push(trap) });
  const value = {
    proxy: new Proxy({}, handler),
    heir: Object.create(new Proxy({}, handler)),
    get lazy() {
      return touched.push("lazy");
    },
  };
  const copy = copyValue(value);
  expect(touched).toEqual([]);
  expect(copy.lazy).toBe(1);
});

test("keeps cycles, and any depth", () => {
  const first = {};
  let last = first;
  for (let depth = 0; depth < 50_000; depth++) last = last.next = {};
  last.next = first;
  const copy = copyValue(first);
  let reached = copy;
  for (let depth = 0; depth <= 50_000; depth++) reached = reached.next;
  expect([reached === copy, copy === first]).toEqual([true, false]);
});

test("keeps by reference what is too large or cannot be copied", () => {
  const kept = [Array(100_001).fill(0), Promise.resolve(), new URL("file:///a"), new WeakMap(), [].values(), /a/];
  expect(copyValue(kept).map((item, index) => item === kept[index])).toEqual(kept.map(() => true));
});

test("the getters and methods of a class with #private state work on its copy", () => {
  class Money {
    #cents = 250;
    currency = "EUR";
    get amount() {
      return this.#cents / 100;
    }
    get unit() {
      return this.currency;
    }
    equals(other) {
      return this.#cents === other.#cents;
    }
  }
  const money = new Money();
  const copy = copyValue(money);
  money.currency = "USD";
  expect(copy).toEqual(expect.any(Money));
  expect(copy).toEqual(expect.objectContaining({ amount: 2.5, unit: "EUR", currency: "EUR" }));
  expect(copy.equals(copyValue(new Money()))).toBe(true);
});

test("built-in objects with hidden state still compare", () => {
  const make = () => [new DOMException("stop", "AbortError"), new Headers({ a: "1" }), new URLSearchParams("a=1")];
  const [error, headers, query] = copyValue(make());
  expect([error.name, error.message, headers.get("a"), query.get("a")]).toEqual(["AbortError", "stop", "1", "1"]);
  expect([error, headers, query]).toEqual(make());
});

test("copies while a test has taken globals away", () => {
  const value = { map: new Map([[1, new Date(1)]]) };
  for (const name of ["Map", "Date"]) vi.stubGlobal(name, undefined);
  const copy = copyValue(value);
  vi.unstubAllGlobals();
  value.map.clear();
  expect(copy).toEqual({ map: new Map([[1, new Date(1)]]) });
});
