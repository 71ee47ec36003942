import fc from "fast-check";
import { loadCalls } from "../../src/view/read/load.js";
import { project } from "../support/project.js";

export const BEGAN = 1_800_000_000_000;

/**
 * The events of one thread, in order of time. A call is `{ name: "Cart.add", at: [start, end] }` in milliseconds, with
 * any of `args`, `value`, `error` and `calls`. With no end it never returns; with `field: "set"` it is a field event.
 */
export function eventsOf(roots, { pid = 100, thread = 0, run = `r${pid}.${thread}` } = {}) {
  const events = [];
  const queue = roots.map((call) => ({ call, parent: null, depth: 0 }));
  for (const [index, { call, parent, depth }] of queue.entries()) {
    const { name, at, args = [], value, error, calls = [], field, ...rest } = call;
    const [className, member] = [name.slice(0, name.indexOf(".")), name.slice(name.indexOf(".") + 1)];
    const kind = field ? "field" : member === "constructor" ? "constructor" : "method";
    const id = `${run}-${index + 1}`;
    const shared = { id, parent, class: className, member, kind, depth, instance: 1, pid, thread, ...rest };
    const opening = field ? { event: field, value } : { event: "call", open: true, args };
    events.push({ v: 1, ...opening, ...shared, time: BEGAN + at[0] });
    if (at.length > 1) {
      const closing = error === undefined ? { event: "return", value } : { event: "raise", error };
      events.push({ v: 1, ...closing, ...shared, time: BEGAN + at[1], duration: at[1] - at[0] });
    }
    for (const child of calls) queue.push({ call: child, parent: id, depth: depth + 1 });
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
