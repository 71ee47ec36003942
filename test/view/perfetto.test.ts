import fc from "fast-check";
import { expect, test } from "vitest";
import { perfetto } from "../../src/view/formats/perfetto.js";
import { forests, render, shop, traceOf } from "./traces.js";

const eventsIn = async (trace) => JSON.parse(await render(perfetto, trace)).traceEvents;

test("writes calls as slices and field events as instants", async () => {
  const where = { pid: 100, tid: 1 };
  const trace = traceOf([{ ...shop[2], calls: [{ name: "Cart.size", at: [21], field: "set", value: 2 }] }]);
  expect(await eventsIn(trace)).toEqual([
    { ...where, ph: "M", name: "thread_name", args: { name: "main" } },
    {
      ...{ ...where, ph: "X", name: "Cart.add", cat: "method", ts: 0, dur: 5000 },
      args: { arguments: '"jam", 99', error: "RangeError: too many", instance: 1, source: "src/cart.ts:7:3" },
    },
    {
      ...where,
      ph: "i",
      s: "t",
      name: "set Cart.size",
      cat: "field",
      ts: 1000,
      args: { value: "2", caller: "Cart.add", instance: 1 },
    },
  ]);
  expect(await eventsIn("")).toEqual([]);
});

test("gives overlapping calls tracks of their own, and uses the first that is free", async () => {
  const spans = [
    [0, 9],
    [1, 4],
    [2, 9],
    [3, 5],
    [3, 9],
    [6, 7],
    [6, 7],
    [6, 7],
    [9, 10],
  ];
  const events = await eventsIn(
    traceOf(spans.map((at) => ({ name: "A.a", at }))) + traceOf([{ name: "A.a", at: [20] }], { thread: 3 }),
  );
  expect(events.filter(({ ph }) => ph === "X").map(({ tid }) => tid)).toEqual([1, 2, 3, 4, 5, 2, 4, 6, 1, 7]);
  expect(events.filter(({ ph }) => ph === "M").map(({ args }) => args.name)).toEqual([
    "main",
    ...[1, 2, 3, 4, 5].map((lane) => `main, async ${lane}`),
    "worker 3",
  ]);
});

test("on every track, a slice lies only within its own caller", async () => {
  const property = fc.asyncProperty(forests, async ({ all, roots }) => {
    const slices = (await eventsIn(traceOf(roots))).filter(({ ph }) => ph === "X");
    expect(slices).toHaveLength(all.length);
    const stacks = {};
    for (const slice of slices) {
      stacks[slice.tid] = (stacks[slice.tid] ?? []).filter(({ ts, dur }) => ts + dur > slice.ts);
      const outer = stacks[slice.tid].at(-1);
      // A slice of no length has no inside, so what lies in it cannot be told.
      if (outer && slice.dur > 0) {
        expect(slice.ts + slice.dur).toBeLessThanOrEqual(outer.ts + outer.dur);
        expect(all[outer.args.arguments].calls).toContain(all[slice.args.arguments]);
      }
      stacks[slice.tid].push(slice);
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 200 });
});
