import { expect, test } from "vitest";
import { compareRuns } from "../../src/view/diff/tests.js";
import { summary } from "../../src/view/formats/summary.js";
import { tree } from "../../src/view/formats/tree.js";
import { loadCalls } from "../../src/view/read/load.js";
import { pageExcerpt } from "../../src/view/scope.js";
import { project } from "../support/project.js";
import {
  CART_SOURCE,
  eventsOf,
  lines,
  load,
  ndjson,
  recursion,
  render,
  shop,
  sourceLine,
  suite,
  tooMany,
  traceOf,
  view,
} from "./traces.js";

const trace = traceOf(suite) + sourceLine();
const testNames = (text) => text.match(/(?<=^[✓✗-] ).*?(?= {2})/gm) ?? [];

test("the tree groups by test, and shows the lines that ran with the calls that they made", async () => {
  expect(await render(tree, trace)).toBe(
    lines(
      "✓ cart > prices  cart.test.js  2.0ms",
      "  price(1) → 2  1.0ms",
      "✗ cart > adds up  cart.test.js  10.0ms",
      "  AssertionError: expected 6 to be 10",
      "  total([2, 3]) → 6  8.0ms",
      "    1│ export function total(items) {  items = [2, 3]",
      "    2│   let sum = 0;                  sum = 0",
      "    3│   for (const item of items) {   item = 2",
      "    5│     sum = price(item);          sum = 4",
      "          price(2) → 4  1.0ms",
      "    3│   for (const item of items) {   item = 3",
      "    5│     sum = price(item);          sum = 6",
      "          price(3) → 6  1.0ms",
      "    7│   return sum;",
      "✗ store > saves  store.test.js  10.0ms",
      "  RangeError: too many",
      "  Store.save() ✗ rejected RangeError: too many  5.0ms",
      "- store > loads  store.test.js  skipped",
    ),
  );
  expect(await render(summary, trace)).not.toContain("cart >");
});

test.each([
  [{ failed: true }, ["cart > adds up", "store > saves"]],
  [{ tests: ["adds up"] }, ["cart > adds up"]],
  [{ tests: ["cart adds up", "*loads"] }, ["cart > adds up", "store > loads"]],
  [{ tests: ["cart", "!prices"] }, ["cart > adds up"]],
  [{ tests: ["store"], failed: true }, ["store > saves"]],
  [{ functions: ["price"] }, ["cart > prices", "cart > adds up"]],
  [{ raised: true }, ["cart > adds up", "store > saves"]],
])("%j shows the tests %j", async (filters, names) => {
  expect(testNames(await render(tree, trace, filters))).toEqual(names);
});

test("a pipe, which is read once, gives what a file gives", () => {
  const outside = traceOf(shop, { pid: 7 });
  const piped = project().codemod(["view", "-", "--failed", "--depth", "1"], { input: outside + trace }).stdout;
  expect(piped).toBe(view(outside + trace, "--failed", "--depth", "1").stdout);
  expect(piped).toMatch(/total\(\[2, 3\]\)/);
  expect(piped).not.toMatch(/price\(2\)|Cart/);
});

test("only the values of the chosen tests are kept, whatever keys they have", async () => {
  const tricky = { name: "A.a", at: [1, 2], args: [{ a: 1, test: "r100.0-1" }] };
  const tests = [
    { name: "one", outcome: "passed", at: [0, 3], calls: [{ name: "A.a", at: [1, 2], args: ["unwanted"] }] },
    { name: "two", outcome: "failed", at: [0, 3], calls: [tricky] },
  ];
  const { calls } = await load(traceOf(tests), { failed: true });
  expect(calls.values).toEqual(["null", JSON.stringify(tricky.args)]);
});

test("a call stands under its own test when its caller is another's, and a test that never ends has failed", async () => {
  const events = eventsOf([
    { name: "starts", outcome: "passed", at: [0, 2], calls: [{ name: "Server.listen", at: [1, 2] }] },
    { name: "asks", outcome: "failed", at: [3], calls: [{ name: "Server.handle", at: [4], parent: "r100.0-3" }] },
  ]);
  expect(await render(tree, ndjson(events), { failed: true })).toBe(
    lines("✗ asks  never ended", "  Server.handle() never returned"),
  );
});

test.each([
  [traceOf(shop), { failed: true }, "t.ndjson holds no tests"],
  [traceOf([suite[0]]), { failed: true }, "No test failed in t.ndjson."],
  [trace, { tests: ["adds"] }, "--test adds matches nothing in t.ndjson. For a part of a name, write '*adds*'."],
  [
    `${trace}{"v":2,"event":"test-end","id":"x","time":1}\n{"v":2,"event":"locals","id":"x","time":1,"line":1}\n`,
    {},
    "passed over 2",
  ],
])("what cannot be shown is said: %#", async (text, filters, warning) => {
  expect((await load(text, filters)).warnings[0]).toContain(warning);
});

test("a long suite is shortened to its failures and the way to each, unless more is asked for", () => {
  const noise = (count, from) =>
    Array.from({ length: count }, (_, i) => ({
      name: `N.n${i}`,
      at: [from + i, from + i + 0.5],
      calls: [{ name: "N.inner", at: [from + i, from + i + 0.1] }],
    }));
  const deep = {
    name: "A.outer",
    at: [1001, 1002],
    error: tooMany,
    calls: [{ name: "A.inner", at: [1001, 1002], error: tooMany }],
  };
  const long = traceOf([
    { name: "passes", outcome: "passed", at: [0, 999], calls: noise(300, 1) },
    { name: "fails", outcome: "failed", at: [1000, 2000], error: tooMany, calls: [deep, ...noise(100, 1010)] },
  ]);
  const shown = view(long).stdout.split("\n");
  expect(shown.slice(0, 6)).toEqual([
    "✗ fails  1.00s",
    "  RangeError: too many",
    "  A.outer() ✗ RangeError: too many  1.0ms",
    "    A.inner() ✗ RangeError: too many  1.0ms",
    "  … 176 calls",
    "  N.n88()  500µs (1 call below)",
  ]);
  expect(shown.at(-2)).toMatch(/^Shortened from 802 calls in 2 tests: 1 failed, 1 passed. --test NAME/);
  expect(view(long, "--test", "*").stdout.split("\n")).toHaveLength(806);
});

test("a page that cannot hold a suite holds its failing tests", () => {
  const tests = ["passed", "passed", "failed"].map((outcome, id) => [id, { id, name: "t", outcome, calls: 200_000 }]);
  const excerpt = pageExcerpt({ calls: 600_000, tests: new Map(tests) }, {});
  expect(excerpt.tests.map(({ id }) => id)).toEqual([2, 0]);
});

test.each([
  ["is as it was", CART_SOURCE.replaceAll("\n", "\r\n"), true, /^$/, 10],
  ["has changed", "let a", true, /has changed since. This is the text that ran/, 10],
  ["is gone", undefined, true, /is gone/, 10],
  ["was not recorded", CART_SOURCE, false, /its text on disk/, 10],
  ["was not recorded and has changed", `\n\n\n\n${CART_SOURCE}`, false, /on disk it has changed/, 0],
  ["was not recorded and is gone", undefined, false, /it is gone/, 0],
])("the source of a file that %s", async (_, onDisk, isRecorded, note, length) => {
  const { path } = project({ t: isRecorded ? trace : traceOf(suite), ...(onDisk && { "src/cart.js": onDisk }) });
  const { sources } = await loadCalls(path("t"), {}, () => {});
  expect([sources[0].note, sources[0].lines.length]).toEqual([expect.stringMatching(note), length]);
});

test("no source is read from outside the project, and none at all without values", async () => {
  const outside = project({ "a.js": "total" }).path("a.js");
  const named = traceOf([{ name: ".total", at: [0, 1], file: outside, line: 1, ran: [[1, 0.5]] }]);
  expect((await load(named)).calls.sources[0].lines).toEqual([]);
  const { calls } = await load(trace, { values: false });
  expect([calls.sources, calls.values]).toEqual([[], ["null"]]);
});

async function diff(good, bad, failed = false) {
  const [a, b] = [(await load(good)).calls, (await load(bad)).calls];
  return compareRuns({ name: "good", calls: a }, { name: "bad", calls: b }, (_, text) => text, failed);
}

test("--diff pairs tests by name, in whatever order, file or worker they ran", async () => {
  const loading = recursion(2);
  const shuffled = suite.toReversed().map((one, pid) => traceOf([...loading, { ...one, file: "moved.js" }], { pid }));
  expect(await diff(traceOf([...loading, ...suite]), shuffled.join(""))).toEqual({
    differs: false,
    text: "No difference in 4 tests.\n",
  });
});

test("--diff shows what changed in each test, those that end differently first", async () => {
  const before = structuredClone(suite);
  before[0].calls[0].value = 1;
  Object.assign(before[1], { outcome: "passed", error: undefined }).calls[0].value = 10;
  Object.assign(before[2], { outcome: "passed", error: undefined });
  before[3].name = "store > reads";
  expect((await diff(traceOf(before), trace)).text).toBe(
    lines(
      ...["--- good", "+++ bad", ""],
      ...["cart > adds up: passed, then failed", "- total([2, 3]) → 10", "+ total([2, 3]) → 6"],
      ...["The runs part at total (src/cart.js:1): result is 6, not 10.", ""],
      ...[
        "store > saves: passed, then failed",
        "- passed",
        "+ ✗ RangeError: too many",
        "Its traced calls are the same.",
        "",
      ],
      ...["cart > prices: passed in both", "- price(1) → 1", "+ price(1) → 2"],
      ...["The runs part at price (src/cart.js:9): result is 2, not 1.", ""],
      ...["store > loads: only in bad", "", "store > reads: only in good", "", "5 of 5 tests differ."],
    ),
  );
  expect((await diff(traceOf(before), trace, true)).text).toContain("2 of 2 tests differ.");
});
