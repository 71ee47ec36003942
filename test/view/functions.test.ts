import { expect, test } from "vitest";
import { mermaid } from "../../src/view/formats/mermaid.js";
import { perfetto } from "../../src/view/formats/perfetto.js";
import { summary } from "../../src/view/formats/summary.js";
import { tree } from "../../src/view/formats/tree.js";
import { lines, load, render, tooMany, traceOf } from "./traces.js";

const route = traceOf([
  {
    name: '.app.get("/orders/:id")',
    file: "app.js",
    at: [0, 9],
    calls: [
      { name: ".orders.find", at: [1, 3], promised: 1.5, args: ["9"], value: { cost: 4 } },
      { name: "Store.save", at: [4, 7], promised: 4.5, error: tooMany },
      { name: ".notify", at: [8], promised: 8.5 },
    ],
  },
]);

test("the tree names functions, and tells what each promise settled to and when", async () => {
  expect(await render(tree, route)).toBe(
    lines(
      'app.get("/orders/:id")()  9.0ms',
      '  orders.find("9") → resolved { cost: 4 }  2.0ms',
      "  Store.save() ✗ rejected RangeError: too many  3.0ms",
      "  notify() never settled",
    ),
  );
});

test.each([
  [{ raised: true }, ['app.get("/orders/:id")', "Store.save"]],
  [{ functions: ["find", "app.get"] }, ['app.get("/orders/:id")', "orders.find"]],
  [{ functions: ["!*i*"] }, ["Store.save"]],
  [{ functions: ["notify"], classes: ["Store"] }, ["Store.save", "notify"]],
  [{ members: ["orders.*"] }, ["orders.find"]],
  [{ classes: ["*"] }, ["Store.save"]],
  [{ classes: ["!Store"], depth: 1 }, ['app.get("/orders/:id")']],
])("%j shows %j", async (filters, names) => {
  const shown = await render(tree, route, { ...filters, values: false });
  expect(shown.match(/\S.*(?=\(…\))/g)).toEqual(names);
});

test("a name that is not there gets a suggestion", async () => {
  const { warnings } = await load(route, { functions: ["notfy"] });
  expect(warnings[0]).toMatch(/^--function notfy matches nothing in t.ndjson. .*notify/);
});

test("the other formats count a rejection, and name functions", async () => {
  expect(await render(summary, route)).toMatch(/ 1 +1 +0 +3.0ms +3.0ms {2}Store.save\n/);
  expect(await render(summary, route)).toMatch(/ 1 +0 +1 +0µs +0µs {2}notify\n/);
  const slices = JSON.parse(await render(perfetto, route)).traceEvents.filter(({ ph }) => ph === "X");
  expect(slices.slice(1).map(({ name, dur, args }) => [name, dur, args.promise])).toEqual([
    ["orders.find", 2000, "resolved"],
    ["Store.save", 3000, "rejected"],
    ["notify", 1000, "never settled"],
  ]);
  const diagram = await render(mermaid, route);
  for (const part of ["c1 as app.js", "c3--x-c1: rejected RangeError: too many", "Note over c2: never settled"]) {
    expect(diagram).toContain(part);
  }
});
