import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { remap } from "../../src/data/remap.js";

test("copies any data when it is given no callbacks", () => {
  const data = fc.anything({ withMap: true, withSet: true, withDate: true, withNullPrototype: true });
  fc.assert(
    fc.property(data, (value) => void expect(remap(value)).toEqual(value)),
    { seed: 1, numRuns: 300 },
  );
});

test("enters top down, and exits and visits bottom up", () => {
  const calls = [];
  const log = (name) => (path, key) => void calls.push([name, path, key]);
  remap({ a: [1], b: 2 }, { enter: log("enter"), visit: log("visit"), exit: log("exit") });
  expect(calls).toEqual([
    ["enter", [], undefined],
    ["enter", [], "a"],
    ["enter", ["a"], 0],
    ["visit", ["a"], 0],
    ["exit", [], "a"],
    ["visit", [], "a"],
    ["enter", [], "b"],
    ["visit", [], "b"],
    ["exit", [], undefined],
  ]);
});

test("keeps, drops and replaces in every sort of container, and leaves the input alone", () => {
  const map = (object) => new Map(Object.entries(object));
  const make = () => ({ list: [1, 2, 3], map: map({ a: 1, b: 2, c: 3 }), set: new Set([1, 2, 3]), n: 3 });
  const input = make();
  const visit = (_path, key, value) => (value === 3 ? [`${key}!`, 30] : value !== 2);
  expect(remap(input, { visit })).toEqual({
    list: [1, 30],
    map: map({ a: 1, "c!": 30 }),
    set: new Set([1, 30]),
    "n!": 30,
  });
  expect(input).toEqual(make());
});

test("dates and instances, of subclasses too, are leaves", () => {
  const leaves = [new Date(0), /x/, new (class {})(), new (class extends Map {})(), new (class extends Array {})()];
  const copy = remap(leaves);
  expect(leaves.map((leaf, index) => copy[index] === leaf)).toEqual(leaves.map(() => true));
});

test("opens objects and arrays of another realm", () => {
  const copy = remap(runInNewContext("({ a: [1, 2] })"), { visit: (_path, _key, value) => value !== 1 });
  expect(JSON.stringify(copy)).toBe('{"a":[2]}');
});

test("keeps cycles and shared references, and visits their items once", () => {
  const shared = { n: 1 };
  const input = { a: shared, b: shared, set: new Set() };
  input.set.add(input);
  const keys = [];
  const copy = remap(input, { visit: (_path, key) => void keys.push(key) });
  expect([copy.a === copy.b, copy.a === shared, copy.set.has(copy)]).toEqual([true, false, true]);
  expect(keys).toEqual(["n", "a", "b", 0, "set"]);
});

test("enter makes a leaf or opens an instance, and exit rebuilds it", () => {
  class Box {
    constructor(public content) {}
  }
  const raw = { n: 1 };
  const box = new Box(1);
  const copy = remap(
    { raw, box, again: box, list: [2, 1] },
    {
      enter: (_path, key, value) => (value instanceof Box ? [{}, Object.entries(value)] : key !== "raw"),
      visit: (_path, key, value) => (typeof value === "number" ? [key, value * 10] : true),
      exit: (_path, _key, original, _container, items) => (original instanceof Box ? new Box(items[0][1]) : undefined),
    },
  );
  expect(copy).toStrictEqual({ raw: { n: 1 }, box: new Box(10), again: new Box(10), list: [20, 10] });
  expect([copy.raw === raw, copy.box === copy.again]).toEqual([true, true]);
});

test("__proto__, symbols and a null prototype stay what they are", () => {
  const symbol = Symbol("s");
  const copy = remap({ ...JSON.parse('{"__proto__":{"a":1}}'), [symbol]: Object.create(null) });
  expect(Reflect.ownKeys(copy)).toEqual(["__proto__", symbol]);
  expect([Object.getPrototypeOf(copy), Object.getPrototypeOf(copy[symbol])]).toEqual([Object.prototype, null]);
});

test("handles any depth, with paths that can be kept", () => {
  let input = "leaf";
  for (let level = 99_999; level >= 0; level--) input = { [`k${level}`]: input };
  const paths = [];
  remap(input, { visit: (path) => void paths.push(path) });
  const keys = (length) => Array.from({ length }, (_, level) => `k${level}`);
  expect([paths.length, paths[0].length, Array.isArray(paths[0])]).toEqual([100_000, 99_999, true]);
  expect([...paths[0]]).toEqual(keys(99_999));
  expect(paths.at(-151).map(String)).toEqual(keys(150));
  expect(paths.at(-3)).toEqual(keys(2));
});

test("a wrong result of a callback is named", () => {
  expect(() => remap([1], { visit: () => "yes" })).toThrow("remap: visit must return true, false or [key, value].");
  expect(() => remap([1], { enter: () => [[]] })).toThrow(
    "remap: enter must return true, false or [container, entries].",
  );
});
