import { expect, test } from "vitest";
import { findPartings } from "../../src/view/diff/parting.js";
import { reportPartings } from "../../src/view/diff/report.js";
import { lines, load, recursion, shop, traceOf } from "./traces.js";

async function diff(good, bad, filters = {}) {
  const [a, b] = [(await load(good, filters)).calls, (await load(bad, filters)).calls];
  return reportPartings({ name: "good", calls: a }, { name: "bad", calls: b }, findPartings(a, b), (_, text) => text);
}
const verdict = async (good, bad) => (await diff(traceOf(good), traceOf(bad))).trimEnd().split("\n").at(-1);

test("times, ids, instances, source positions and the interleaving of concurrent calls do not count", async () => {
  const run = (first, second, extra) => [
    { name: "Api.get", args: [1], at: [0, 20], calls: [{ name: "Db.read", args: [1], at: first }], ...extra },
    { name: "Api.get", args: [2], at: [1, 21], calls: [{ name: "Db.read", args: [2], at: second }] },
  ];
  const other = traceOf(run([9, 15], [2, 3], { instance: 9, file: "a.ts", line: 3 }), { pid: 7 });
  expect(await diff(traceOf(run([2, 3], [4, 5])), other)).toBe("No difference in 4 calls.\n");
});

test.each([
  [{ a: { $text: "[Object]" } }, true],
  [{ a: 1, $more: 2 }, true],
  [[1, { $text: "… 2 more" }], true],
  ["long…", true],
  [{ a: { $text: "[Getter]" }, b: { $text: "[hidden]" } }, false],
])("no difference in %j tells whether it was cut short", async (value, isCut) => {
  const run = [{ name: ".f", at: [0, 1], value }];
  expect((await verdict(run, run)).startsWith("Some values were cut short")).toBe(isCut);
});

test("shows the innermost cause, not the results that followed from it", async () => {
  const bad = structuredClone(shop);
  bad[1].calls[0].calls[0].value = -1;
  bad[1].calls[0].value = false;
  bad[1].value = 0;
  expect(await diff(traceOf(shop), traceOf(bad))).toBe(
    lines(
      "--- good",
      "+++ bad",
      '  Cart.add("tea", 2)',
      '    Stock.take("tea")',
      "-     Cart.total() → 0",
      "+     Cart.total() → -1",
      "",
      "The runs part at Cart.total: result is -1, not 0.",
    ),
  );
  expect(await diff(traceOf(shop), traceOf(bad), { values: false })).toBe("No difference in 8 calls.\n");
});

test("of concurrent calls, the one that differs first in time is shown", async () => {
  const run = (value) => [
    { name: "Server.run", at: [0, 100], value },
    { name: "Config.load", at: [1, 2], value },
  ];
  expect(await verdict(run(1), run(2))).toBe("The runs part at Config.load: result is 2, not 1.");
});

test.each([
  [
    { args: [1, { a: [{ price: 2 }] }] },
    { args: [1, { a: [{ price: 3 }] }] },
    "A.a: arguments[1].a[0].price is 3, not 2",
  ],
  [{ value: { a: 1, b: 2 } }, { value: { b: 2, a: 1 } }, "A.a: result has its keys in another order"],
  [
    { value: `${"x".repeat(150)}a` },
    { value: `${"x".repeat(150)}b` },
    `A.a: result is …${"x".repeat(20)}b", not …${"x".repeat(20)}a"`,
  ],
  [{ value: null }, {}, "A.a: result is undefined, not null"],
  [{}, { error: "no" }, "A.a: it raised, where it returned before"],
  [{ error: "no" }, { error: "never" }, 'A.a: error is "never", not "no"'],
  [{}, { at: [0] }, "A.a: it never returned, where it returned before"],
  [{}, { name: "A.b" }, "A.b: it comes in place of A.a"],
  [{ at: [0], field: "set", value: 1 }, { at: [0], field: "set", value: 2 }, "set A.a: value is 2, not 1"],
  [{}, { calls: [{ name: "B.b", at: [1, 2] }] }, "B.b: only bad makes this call"],
  [{ calls: [{ name: "B.b", at: [1, 2] }], value: 1 }, {}, "B.b: only good makes this call"],
])("names the difference between %j and %j", async (good, bad, expected) => {
  const call = { name: "A.a", at: [0, 5] };
  expect(await verdict([{ ...call, ...good }], [{ ...call, ...bad }])).toBe(`The runs part at ${expected}.`);
});

test("pairs threads by what they did, in whatever order they ran", async () => {
  const job = (name, value, start, pid) => traceOf([{ name, at: [start, start + 1], value }], { pid });
  const good = job("A.a", 1, 0, 1) + job("B.b", 1, 10, 2) + job("C.c", 1, 20, 3);
  expect(await diff(good, job("C.c", 1, 0, 4) + job("A.a", 1, 10, 5) + job("B.b", 1, 20, 6))).toBe(
    "No difference in 3 calls.\n",
  );
  expect(await diff(good, job("C.c", 2, 0, 4) + job("A.a", 1, 10, 5))).toBe(
    lines(
      "--- good (process 3)",
      "+++ bad (process 4)",
      "- C.c() → 1",
      "+ C.c() → 2",
      "",
      "The runs part at C.c: result is 2, not 1.",
      "They also differ in 1 other thread.",
    ),
  );
});

test("finds a difference 20,000 calls deep, and shows the nearest callers", async () => {
  const shown = (await diff(traceOf(recursion(20_000)), traceOf(recursion(20_000, 1)))).split("\n");
  expect(shown).toHaveLength(16);
  expect(shown[2]).toBe("  … 19,991 outer calls");
  expect(shown.at(-2)).toBe("The runs part at Walk.down: result is 1, not 0.");
});
