import { expect, test } from "vitest";
import { keepFailedTests, summarizeRecording } from "../../src/view/recording.js";
import { project } from "../support/project.js";
import { lines, recursion, shop, sourceLine, suite, tooMany, traceOf } from "./traces.js";

const summarize = (trace, commandFailed = true) =>
  summarizeRecording(project({ t: trace }).path("t"), { colour: false, commandFailed, width: 80 });

const failing = (error, calls) => traceOf([{ name: "t", outcome: "failed", at: [0, 1000], error, calls }]);
const mismatch = (fields) => ({ $error: "Error", message: "no", ...fields });
const trailIn = async (trace) => (await summarize(trace)).text.trimEnd().split("\n").slice(3);

test("tells the counts, and the calls that led to each failure", async () => {
  expect(await summarize(traceOf(suite))).toMatchObject({
    calls: 5,
    tests: { passed: 1, failed: 2, skipped: 1 },
    text: lines(
      "Recorded 5 calls in 4 tests: 2 failed, 1 passed, 1 skipped",
      ...["✗ cart > adds up", "  AssertionError: expected 6 to be 10", "  total([2, 3]) → 6", "    price(3) → 6"],
      "    ↑ the wrong value first shows here: src/cart.js:9",
      ...["✗ store > saves", "  RangeError: too many", "  Store.save() ✗ rejected RangeError: too many"],
      "  ↑ the error is thrown in this call",
    ),
    suspect: "price",
  });
});

test("a run that went well gets one line", async () => {
  expect((await summarize(traceOf(shop), false)).text).toBe("Recorded 8 calls\n");
});

const order = [
  {
    ...{ name: ".order", at: [1, 9], value: { id: 1, sum: 27 } },
    calls: [
      { name: ".sum", at: [2, 5], value: 27, calls: [{ name: ".round", at: [3, 4], args: [27], value: 27 }] },
      { name: ".id", at: [6, 7], value: 1 },
    ],
  },
  { name: ".close", at: [10, 11] },
];

test.each([
  ["assert", { actual: { id: 1, sum: 27 }, expected: { id: 1, sum: 30 } }],
  ["Jest", { matcherResult: { actual: 27, expected: 30 } }],
  ["Vitest", { actual: 'Object {\n  "id": 1,\n  "sum": 27,\n}', expected: 'Object {\n  "id": 1,\n  "sum": 30,\n}' }],
])("follows the wrong value of %s to the call that made it", async (_, fields) => {
  expect(await trailIn(failing(mismatch(fields), order))).toEqual([
    "  order() → { id: 1, sum: 27 }",
    "    sum() → 27",
    "    ↑ the wrong value first shows here",
  ]);
});

test("with nothing to follow, shows the last calls; after a timeout, the one that hung", async () => {
  expect(await trailIn(failing(mismatch({}), order))).toEqual([
    "  order() → { id: 1, sum: 27 }",
    "  close()",
    "  ↑ the last call before it failed",
  ]);
  const waits = [{ name: ".run", at: [1], calls: [{ name: ".lock", at: [2], promised: 3 }] }, ...order];
  expect(await trailIn(failing("Test timed out in 5000ms.", waits))).toEqual([
    "  run() never returned",
    "    lock() never settled",
    "    ↑ it got no further",
  ]);
  expect(await trailIn(failing(tooMany, []))).toEqual(["  It made no traced call."]);
});

test("keeps to a few lines that fit, however deep, wide or many the failures are", async () => {
  const error = mismatch({ message: "x".repeat(500), actual: "y".repeat(99) });
  const many = Array.from({ length: 50 }, (_, pid) =>
    traceOf([{ name: "t", outcome: "failed", at: [0, 99], error, calls: recursion(20, "y".repeat(99)).map(allGive) }], {
      pid,
    }),
  );
  function allGive(call) {
    return { ...call, args: ["z".repeat(99)], value: error.actual, calls: call.calls.map(allGive) };
  }
  const shown = (await summarize(many.join(""))).text.trimEnd().split("\n");
  expect([shown.length, shown.at(-1)]).toEqual([26, "… and 47 more failing tests"]);
  expect(Math.max(...shown.map((line) => line.length))).toBeLessThanOrEqual(80);
});

test("names what the failing tests call and the passing ones do not", async () => {
  const calling = (outcome, ...names) => ({
    name: "t",
    outcome,
    at: [0, 9],
    calls: names.map((name) => ({ name, at: [1, 2] })),
  });
  const passing = Array.from({ length: 4 }, () => calling("passed", ".shared"));
  const { text, suspect, next } = await summarize(traceOf([...passing, calling("failed", ".rare", ".odd", ".shared")]));
  expect(text.split("\n").slice(-4, -1)).toEqual([
    "Called by failing tests more than by others:",
    "  rare  1 of 1 failed, 0 of 4 passed",
    "  odd  1 of 1 failed, 0 of 4 passed",
  ]);
  expect(suspect).toBe("rare,odd");
  // The passing tests have the same name.
  expect(next[0].args).toEqual(["--test", "t", "--failed"]);
});

test("without tests, tells the last error or what was still running", async () => {
  expect((await summarize(traceOf(shop))).text).toBe(
    lines(
      "Recorded 8 calls",
      "The last error in traced code:",
      '  Cart.add("jam", 99) ✗ RangeError: too many',
      '    Stock.take("jam") ✗ RangeError: too many',
      "    ↑ the error is thrown in this call",
    ),
  );
  const killed = traceOf([{ name: ".main", at: [0], calls: [shop[2]] }]);
  expect((await summarize(killed)).text).toContain("Still running at the end:\n  main() never returned\n");
});

test("an earlier error does not hide a hang, which comes first after a signal", async () => {
  const trace = project({
    t: traceOf([
      { name: ".check", at: [0, 1], error: tooMany },
      { name: ".wait", at: [2] },
    ]),
  });
  const headings = async (interrupted) =>
    (await summarizeRecording(trace.path("t"), { colour: false, commandFailed: true, interrupted })).text.match(
      /^\S.*:$/gm,
    );
  const both = ["The last error in traced code:", "Still running at the end:"];
  expect(await headings(false)).toEqual(both);
  expect(await headings(true)).toEqual(both.toReversed());
});

test("a test that fails with the error of a set-up hook gets the call that raised it, also under --failed", async () => {
  const setUp = { name: ".connect", at: [0, 1], error: tooMany };
  const test = { name: "t", outcome: "failed", at: [2, 3], error: tooMany, calls: [] };
  const { path, read } = project({ t: traceOf([{ name: ".other", at: [0, 0] }, setUp, test]) });
  await keepFailedTests(path("t"));
  expect(read("t")).not.toContain("other");
  expect((await trailIn(read("t"))).slice(0, 2)).toEqual([
    "  Raised outside the test:",
    "  connect() ✗ RangeError: too many",
  ]);
});

test("says so when the command failed and no test did", async () => {
  const passing = traceOf([{ name: "t", outcome: "passed", at: [0, 3], calls: [{ name: ".a", at: [1, 2] }] }]);
  expect((await summarize(passing)).text).toContain("No recorded test failed, but the command did.");
});

test("keeps the failing tests of a file, with their lines and the source, byte for byte", async () => {
  const source = sourceLine("// Zoë");
  const { path, read, snapshot } = project({ t: traceOf(shop, { pid: 7 }) + traceOf(suite) + source });
  await keepFailedTests(path("t"));
  const kept = traceOf(suite)
    .split("\n")
    .filter((line) => /"(test|id)":"r100.0-[236]"/.test(line));
  expect(read("t")).toBe(lines(...kept) + source);
  expect(Object.keys(snapshot())).toEqual(["t"]);
});

test("passes over the runner's reading of a thrown error, whose message only a getter gives", async () => {
  const calls = [
    { name: ".parse", at: [1, 2], error: { $error: "ParseError", message: "" } },
    { name: "ParseError.describe", at: [3, 4], value: "no" },
  ];
  expect(await trailIn(failing(mismatch({}), calls))).toEqual([
    "  parse() ✗ ParseError",
    "  ↑ the error is thrown in this call",
  ]);
});
