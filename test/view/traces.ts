import fc from "fast-check";
import { loadCalls } from "../../src/view/read/load.js";
import { project } from "../support/project.js";

export const BEGAN = 1_800_000_000_000;

/**
 * The events of one thread, in order of time. A call is `{ name: "Cart.add", at: [start, end] }` in milliseconds, with
 * any of `args`, `value`, `error` and `calls`. With no end it never returns; with `field: "set"` it is a field event.
 * With `promised`, it returned a promise at that time. `ran` lists `[line, time, locals]`.
 * A root with `outcome` is a test, and its `name` is any text. A function's name starts with a dot.
 */
export function eventsOf(roots, { pid = 100, thread = 0, run = `r${pid}.${thread}` } = {}) {
  const events = [];
  const queue = roots.map((call) => ({ call, parent: null, depth: 0 }));
  for (const [index, { call, parent, depth, test }] of queue.entries()) {
    const { name, at, args = [], value, error, calls = [], field, promised, ran = [], outcome, ...rest } = call;
    const id = `${run}-${index + 1}`;
    if (outcome) {
      const start = { v: 2, event: "test", id, name, pid, thread, ...rest, time: BEGAN + at[0] };
      const end = { ...start, event: "test-end", time: BEGAN + at[1], duration: at[1] - at[0], outcome, error };
      events.push(start, ...(at.length > 1 ? [end] : []));
      for (const child of calls) queue.push({ call: child, parent: null, depth: 0, test: id });
      continue;
    }
    const [className, member] = [name.slice(0, name.indexOf(".")), name.slice(name.indexOf(".") + 1)];
    const kind = field ? "field" : member === "constructor" ? "constructor" : className ? "method" : "function";
    const shared = { id, test, parent, class: className, member, kind, depth, instance: 1, pid, thread, ...rest };
    const opening = field ? { event: field, value } : { event: "call", open: true, args };
    events.push({ v: 1, ...opening, ...shared, time: BEGAN + at[0] });
    for (const [line, time, values] of ran) {
      const step = { v: 2, event: "line", id, time: BEGAN + time, line };
      events.push(step, ...(values ? [{ ...step, event: "locals", values }] : []));
    }
    const isPromised = promised !== undefined;
    if (isPromised) {
      const value = { $text: "[Promise]" };
      events.push({ v: 1, event: "return", ...shared, promise: true, value, time: BEGAN + promised });
    }
    if (at.length > 1) {
      const [gives, fails] = isPromised ? ["resolve", "reject"] : ["return", "raise"];
      const closing = error === undefined ? { event: gives, value } : { event: fails, error };
      events.push({ v: isPromised ? 2 : 1, ...closing, ...shared, time: BEGAN + at[1], duration: at[1] - at[0] });
    }
    for (const child of calls) queue.push({ call: child, parent: id, depth: depth + 1, test });
  }
  return events.sort((a, b) => a.time - b.time);
}

export const ndjson = (events) => events.map((event) => `${JSON.stringify(event)}\n`).join("");

export const traceOf = (roots, writer = undefined) => ndjson(eventsOf(roots, writer));

/** Runs `codemod view` on a trace. */
export const view = (trace, ...args) => project({ "t.ndjson": trace }).codemod(["view", "t.ndjson", ...args]);

/** Loads a trace in this process. */
export async function load(trace, filters = {}) {
  const warnings = [];
  const { path } = project({ "t.ndjson": trace });
  const warn = (message) => warnings.push(message.replace(path("t.ndjson"), "t.ndjson"));
  return { calls: await loadCalls(path("t.ndjson"), filters, warn), warnings };
}

/** A trace in a format, made in this process. */
export async function render(format, trace, filters = {}) {
  const { calls, warnings } = await load(trace, filters);
  const options = { name: "t.ndjson", fold: true, wide: true, warnings, paint: (_, text) => text, warn: () => {} };
  return [...format(calls, options)].join("");
}

export const lines = (...texts) => texts.map((text) => `${text}\n`).join("");

export const tooMany = { $error: "RangeError", message: "too many" };

export const shop = [
  { name: "Cart.constructor", at: [0, 1] },
  {
    name: "Cart.add",
    at: [2, 12],
    args: ["tea", 2],
    value: 2,
    file: "src/cart.ts",
    line: 7,
    column: 3,
    calls: [
      {
        name: "Stock.take",
        at: [3, 9],
        args: ["tea"],
        value: true,
        calls: [{ name: "Cart.total", at: [4, 6], value: 0 }],
      },
      { name: "Cart.size", at: [10], field: "set", value: 2, by: "Cart.add" },
    ],
  },
  {
    name: "Cart.add",
    at: [20, 25],
    args: ["jam", 99],
    error: tooMany,
    file: "src/cart.ts",
    line: 7,
    column: 3,
    calls: [
      { name: "Cart.total", at: [20.5, 21], value: 8 },
      { name: "Stock.take", at: [21, 24], args: ["jam"], error: tooMany },
    ],
  },
];

export const CART_SOURCE = lines(
  "export function total(items) {",
  "  let sum = 0;",
  "  for (const item of items) {",
  "    if (!item) continue;",
  "    sum = price(item);",
  "  }",
  "  return sum;",
  "}",
  "const price = (item) => item * 2;",
);

const price = (item, at) => ({ name: ".price", file: "src/cart.js", line: 9, at, args: [item], value: item * 2 });

/** One test of each outcome. The first to fail does so on an assertion, and has its lines recorded. */
export const suite = [
  { name: "cart > prices", file: "cart.test.js", outcome: "passed", at: [0, 2], calls: [price(1, [0.5, 1.5])] },
  {
    name: "cart > adds up",
    file: "cart.test.js",
    outcome: "failed",
    at: [10, 20],
    error: { $error: "AssertionError", message: "expected 6 to be 10", actual: 6, expected: 10 },
    calls: [
      {
        ...{ name: ".total", file: "src/cart.js", line: 1, at: [11, 19], args: [[2, 3]], value: 6 },
        ran: [
          [1, 11.1, { items: [2, 3] }],
          [2, 11.2, { sum: 0 }],
          [3, 11.3, { item: 2 }],
          [5, 12, { sum: 4 }],
          [3, 14, { item: 3 }],
          [5, 15, { sum: 6 }],
          [7, 18],
        ],
        calls: [price(2, [12.5, 13.5]), price(3, [15.5, 16.5])],
      },
    ],
  },
  {
    name: "store > saves",
    file: "store.test.js",
    outcome: "failed",
    at: [30, 40],
    error: tooMany,
    calls: [{ name: "Store.save", at: [31, 36], promised: 32, error: tooMany }],
  },
  { name: "store > loads", file: "store.test.js", outcome: "skipped", at: [50, 50] },
];

/** The line that holds the text of `suite`'s file. */
export const sourceLine = (text = CART_SOURCE) => ndjson([{ v: 2, event: "source", file: "src/cart.js", text }]);

/** A recursion this many calls deep. */
export function recursion(depth, innermost = 0) {
  let calls = [];
  for (let level = depth - 1; level >= 0; level--) {
    calls = [{ name: "Walk.down", at: [level, 2 * depth - level], value: level === depth - 1 ? innermost : 0, calls }];
  }
  return calls;
}

/** Any forest of calls: overlapping, late, instant, unfinished. Each call's one argument is unique. */
export const forests = fc
  .array(fc.record({ parent: fc.nat(40), wait: fc.nat(6), took: fc.nat(12), fate: fc.nat(9), name: fc.nat(3) }), {
    minLength: 1,
    maxLength: 40,
    size: "max",
  })
  .map((plans) => {
    const all = [];
    for (const { parent, wait, took, fate, name } of plans) {
      const caller = all[parent % (all.length + 1)];
      const start = (caller?.at[0] ?? 0) + wait;
      const at = fate === 0 ? [start] : [start, start + took];
      const error = fate === 1 ? "no" : undefined;
      const call = { name: ["A.a", "A.b", "B.a", "C.c"][name], at, args: [all.length], error, calls: [] };
      caller?.calls.push(call);
      all.push(call);
    }
    return { all, roots: all.filter((call) => !all.some((other) => other.calls.includes(call))) };
  });

/** Text that some reader of the output might act on. */
export const hostile = [
  "</script><img src=x onerror=alert(1)><!--",
  "\u001b[2J\u009b31m\u202e",
  "a;b\nend\r\nNote over x: y",
  '%%{init: {"theme":"dark"}}%% #35; &amp;',
  "``` $$x^2$$ <br/> *b*",
  "wrap:style:#f00; classDef:#1;",
  "日本語 😀 \ud800",
];
