import { expect, test } from "vitest";
import { cleanEmpty } from "../../src/data/clean-empty.js";

test.each([
  [
    { fruit: [{ apple: 1 }, { banana: null }], veg: [], result: { apple: 1, banana: null } },
    {},
    { fruit: [{ apple: 1 }], result: { apple: 1 } },
  ],
  [{ a: 0, b: false, c: "", d: undefined }, {}, { a: 0, b: false, c: "" }],
  [[[[null]]], {}, []],
  [null, {}, null],
  [{ o: { l: [], n: null, s: "" } }, { empty: ["null", "object"] }, { o: { l: [], s: "" } }],
  [{ o: { s: "" }, n: null }, { empty: ["string", "object"] }, { n: null }],
  [{ t: [null, { a: null }], e: [] }, { keepElements: true }, { t: [null, {}] }],
  [{ a: { b: { c: null } }, d: [null, []] }, { keep: ["a", "d[1]"] }, { a: { b: { c: null } }, d: [[]] }],
  [{ m: new Map([["a", null]]), s: new Set([[], 1]), d: new Date(0) }, {}, { s: new Set([1]), d: new Date(0) }],
  [{ m: new Map(), s: new Set() }, { empty: ["array"] }, { m: new Map() }],
])("%j with %j", (input, options, expected) => {
  const before = structuredClone(input);
  expect(cleanEmpty(input, options)).toStrictEqual(expected);
  expect(input).toStrictEqual(before);
});

test("a reference back to a container is not taken for an empty one", () => {
  const input = { child: { gone: null } };
  input.child.parent = input;
  const copy = cleanEmpty(input, { keep: ["**.other"] });
  expect([Object.keys(copy.child), copy.child.parent === copy]).toEqual([["parent"], true]);
});

test("a shared container goes everywhere, or keeps what any of its paths asks for", () => {
  const shared = { x: null, y: null };
  expect(cleanEmpty({ a: shared, b: shared })).toEqual({});
  expect(cleanEmpty({ a: shared, b: shared }, { keep: ["b.x"] })).toEqual({ a: { x: null }, b: { x: null } });
});

test("handles any depth", () => {
  let input = null;
  for (let level = 0; level < 50_000; level++) input = [input];
  expect(cleanEmpty({ input, n: 1 }, { keep: ["**.other"] })).toEqual({ n: 1 });
});

test("an unknown kind is refused", () => {
  expect(() => cleanEmpty({}, { empty: ["zero"] })).toThrow('"zero" is not a kind of empty value');
});
