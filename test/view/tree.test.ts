import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { childrenOf } from "../../src/view/calls.js";
import { walker } from "../../src/view/fold.js";
import { tree } from "../../src/view/formats/tree.js";
import { eventsOf, hostile, lines, load, ndjson, recursion, render, shop, traceOf } from "./traces.js";

const loop = (count, make) => Array.from({ length: count }, (_, i) => ({ at: [i * 2, i * 2 + 1], ...make(i) }));

test("shows each call under its caller", async () => {
  expect(await render(tree, traceOf(shop))).toBe(
    lines(
      "new Cart()  1.0ms",
      'Cart.add("tea", 2) → 2  10.0ms',
      '  Stock.take("tea") → true  6.0ms',
      "    Cart.total() → 0  2.0ms",
      "  set Cart.size = 2  by Cart.add",
      'Cart.add("jam", 99) ✗ RangeError: too many  5.0ms',
      "  Cart.total() → 8  500µs",
      '  Stock.take("jam") ✗ RangeError: too many  3.0ms',
    ),
  );
});

test("untangles concurrent calls, and marks late and unfinished ones", async () => {
  const roots = [
    {
      name: "Api.get",
      args: [1],
      at: [0, 10],
      calls: [
        { name: "Db.read", args: [1], at: [4, 8] },
        { name: "Log.add", at: [15, 16] },
      ],
    },
    { name: "Api.get", args: [2], at: [1], label: "b", calls: [{ name: "Db.read", args: [2], at: [3, 9] }] },
  ];
  expect(await render(tree, traceOf(roots))).toBe(
    lines(
      "Api.get(1)  10.0ms",
      "  Db.read(1)  4.0ms",
      "  Log.add()  1.0ms (after its caller ended)",
      "[b] Api.get(2) never returned  (concurrent)",
      "  Db.read(2)  6.0ms",
    ),
  );
});

test("keeps threads and appended runs apart, in the order that they began", async () => {
  const main = eventsOf([{ name: "A.main", at: [0, 9] }]);
  const worker = eventsOf([{ name: "A.work", at: [1, 2] }], { thread: 1 });
  const again = eventsOf([{ name: "A.again", at: [900, 901] }], { run: "later" });
  expect(await render(tree, ndjson([...worker, main[0], ...again, main[1]]))).toBe(
    lines(
      "process 100",
      "A.main()  9.0ms",
      "",
      "process 100, worker 1",
      "A.work()  1.0ms",
      "",
      "process 100",
      "A.again()  1.0ms",
    ),
  );
});

test("takes any string as an id, and an id that comes again as a new call", async () => {
  const once = traceOf([{ name: "A.a", at: [0, 3], calls: [{ name: "A.b", at: [1, 2] }] }]).replaceAll(
    /r100\.0-(\d)/g,
    "x$1y",
  );
  expect(await render(tree, once + once)).toBe(
    lines("A.a()  3.0ms", "  A.b()  1.0ms", "… the call above, 1 more time  3.0ms"),
  );
});

describe("with one end of each call", () => {
  const only = (...names) => eventsOf([shop[2]]).filter(({ event }) => names.includes(event));

  test("the ends alone still make the tree", async () => {
    expect(await render(tree, ndjson(only("return", "raise")))).toBe(
      lines(
        "Cart.add(…) ✗ RangeError: too many  5.0ms",
        "  Cart.total(…) → 8  500µs",
        "  Stock.take(…) ✗ RangeError: too many  3.0ms",
      ),
    );
  });

  test("a call whose caller has no event is a root", async () => {
    expect(await render(tree, ndjson(only("return")))).toBe(lines("Cart.total(…) → 8  500µs"));
  });

  test("a call whose return was not asked for is not marked, but gets its raise", async () => {
    expect(await render(tree, ndjson(only("call", "raise").map((event) => ({ ...event, open: undefined }))))).toBe(
      lines(
        'Cart.add("jam", 99) ✗ RangeError: too many  5.0ms',
        "  Cart.total()",
        '  Stock.take("jam") ✗ RangeError: too many  3.0ms',
      ),
    );
  });

  test("a getter's one event carries its value and duration", async () => {
    const getter = { name: "Cart.total", at: [5], field: "get", kind: "accessor", value: 8, duration: 2 };
    expect(await render(tree, traceOf([getter]))).toBe(lines("get Cart.total → 8  2.0ms"));
  });
});

describe("folding", () => {
  test("folds exact repeats of one call or of a few", async () => {
    expect(await render(tree, traceOf(loop(4, () => ({ name: "A.a" }))))).toBe(
      lines("A.a()  1.0ms", "… the call above, 3 more times  3.0ms"),
    );
    expect(await render(tree, traceOf(loop(7, (i) => ({ name: i % 2 ? "A.b" : "A.a" }))))).toBe(
      lines("A.a()  1.0ms", "A.b()  1.0ms", "… the 2 calls above, 2 more times  4.0ms", "A.a()  1.0ms"),
    );
  });

  test("keeps the ends of a long loop, and every call that went another way", async () => {
    const calls = loop(103, (i) => ({ name: "A.a", args: [i], error: i === 100 ? "no" : undefined }));
    expect(await render(tree, traceOf(calls))).toBe(
      lines(
        "A.a(0)  1.0ms",
        "A.a(1)  1.0ms",
        "… the call above, 97 more times with other values  97.0ms",
        "A.a(99)  1.0ms",
        'A.a(100) ✗ "no"  1.0ms',
        "A.a(101)  1.0ms",
        "A.a(102)  1.0ms",
      ),
    );
  });

  test("accounts for every call, and hides only what repeats", async () => {
    const plans = fc.array(fc.tuple(fc.nat(1), fc.nat(1)), { maxLength: 60, size: "max" });
    const property = fc.asyncProperty(plans, async (plan) => {
      const { calls } = await load(
        traceOf(loop(plan.length, (i) => ({ name: `A.m${plan[i][0]}`, args: [plan[i][1]] }))),
      );
      const seen = [];
      for (const step of walker(calls, true)(childrenOf(calls, -1))) {
        if (step.type === "enter") seen.push(step.call);
        if (step.type !== "fold") continue;
        seen.push(...step.hidden);
        const key = (call) => plan[call].slice(0, step.sameValues ? 2 : 1);
        expect(step.hidden.map(key)).toEqual(step.hidden.map((call) => key(call - step.period)));
      }
      expect(seen).toEqual([...plan.keys()]);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe("filters", () => {
  const names = async (filters, roots = shop) => (await render(tree, traceOf(roots), filters)).replace(/[(=].*/g, "");

  test("a hidden call's children move up to its caller", async () => {
    expect(await names({ classes: ["C*"], members: ["!constructor", "!Cart.size"] })).toBe(
      lines("Cart.add", "  Cart.total", "Cart.add", "  Cart.total"),
    );
  });

  test("depth counts the levels that are shown", async () => {
    expect(await names({ depth: 1 })).toBe(lines("new Cart", "Cart.add", "Cart.add"));
    expect(await names({ depth: 1, classes: ["Stock"] })).toBe(lines("Stock.take", "Stock.take"));
  });

  test("least duration keeps what never returned", async () => {
    expect(await names({ minDuration: 6 }, [...shop, { name: "A.hang", at: [30] }])).toBe(
      lines("Cart.add", "  Stock.take", "A.hang"),
    );
  });

  test("raised keeps the whole path, also to a late call whose error no caller saw", async () => {
    const late = { name: "A.start", at: [30, 31], calls: [{ name: "A.later", at: [40, 41], error: 1 }] };
    expect(await names({ raised: true }, [...shop, late])).toBe(
      lines("Cart.add", "  Stock.take", "A.start", "  A.later"),
    );
  });

  test("a name that matches nothing gets a suggestion", async () => {
    expect((await load(traceOf(shop), { classes: ["Crat"] })).warnings).toEqual([
      '--class Crat matches nothing in t.ndjson. Did you mean "Cart"?',
      "The filters leave none of the 8 calls in t.ndjson.",
    ]);
  });
});

test("a stack 20,000 calls deep gives short lines", async () => {
  const shown = (await render(tree, traceOf(recursion(20_000)))).trimEnd().split("\n");
  expect(shown).toHaveLength(20_000);
  expect(shown.at(-1)).toBe(`${" ".repeat(64)}[19999] Walk.down() → 0  2.0ms`);
});

test("traced text cannot act on the terminal", async () => {
  const calls = loop(hostile.length, (i) => {
    const text = hostile[i];
    return {
      name: `${text}.${text}`,
      args: [text, { $text: text }],
      label: text,
      by: text,
      error: { $error: text, message: text },
    };
  });
  const output = await render(tree, traceOf(calls));
  expect(output.match(/[\p{Cc}\u202e]/gu)).toEqual(hostile.map(() => "\n"));
});
