import fc from "fast-check";
import { expect, test } from "vitest";
import { inputOf } from "../../src/view/describe.js";
import { summary } from "../../src/view/formats/summary.js";
import { forests, lines, load, recursion, render, shop, traceOf } from "./traces.js";

test("gives calls, errors, total and self time for each member", async () => {
  expect(await render(summary, traceOf(shop))).toBe(
    lines(
      "calls  errors   total   self  member",
      "    2       1   9.0ms  7.0ms  Stock.take",
      "    2       1  15.0ms  5.5ms  Cart.add  src/cart.ts:7:3",
      "    2       0   2.5ms  2.5ms  Cart.total",
      "    1       0   1.0ms  1.0ms  new Cart",
      "    1       0     0µs    0µs  set Cart.size",
    ),
  );
});

test("a filter does not turn hidden children into self time", async () => {
  expect(await render(summary, traceOf(shop), { members: ["add"] })).toBe(
    lines("calls  errors   total   self  member", "    2       1  15.0ms  5.5ms  Cart.add  src/cart.ts:7:3"),
  );
});

test("counts the time of a recursion once, and of concurrent calls each", async () => {
  const concurrent = [0, 1].map((start) => ({ name: "Api.get", at: [start, start + 100] }));
  expect(await render(summary, traceOf([...recursion(10_000), ...concurrent, { name: "Api.get", at: [2] }]))).toBe(
    lines(
      " calls  errors  unfinished    total     self  member",
      "10,000       0           0   20.00s   20.00s  Walk.down",
      "     3       0           1  200.0ms  200.0ms  Api.get",
    ),
  );
});

test("self time is the milliseconds in which no child ran", async () => {
  const property = fc.asyncProperty(forests, async ({ all, roots }) => {
    const { calls } = await load(traceOf(roots));
    const last = Math.max(...all.flatMap((call) => call.at));
    const runs = ({ at: [start, end = last] }, time) => start <= time && time < end;
    expect(calls.count).toBe(all.length);
    for (let call = 0; call < calls.count; call++) {
      const plan = all[inputOf(calls, call)[0]];
      const alone = [...Array(last).keys()].filter(
        (time) => runs(plan, time) && !plan.calls.some((child) => runs(child, time)),
      );
      expect(calls.self(call)).toBe(alone.length * 1000);
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 100 });
});
