import { chmodSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { cli, nodes, project } from "../support/project.js";
import { lines, recursion, shop, traceOf, view } from "./traces.js";

const trace = traceOf(shop);

test.each(nodes)("filters a trace from standard input on %s", (node) => {
  const flags = [
    "--class",
    "Cart",
    "--class",
    "Stock",
    "--member",
    "!total",
    "--depth",
    "2",
    "--min-duration",
    "5500us",
  ];
  expect(project().run(node, [cli, "view", ...flags, "-"], { input: trace })).toMatchObject({
    status: 0,
    stdout: lines('Cart.add("tea", 2) → 2  10.0ms', '  Stock.take("tea") → true  6.0ms'),
    stderr: "",
  });
});

test("--raised, --no-values and --no-fold", () => {
  expect(view(trace, "--raised", "--no-values").stdout).toBe(
    lines("Cart.add(…) ✗ raised  5.0ms", "  Stock.take(…) ✗ raised  3.0ms"),
  );
  const twice = traceOf([0, 2].map((start) => ({ name: "A.a", at: [start, start + 1] })));
  expect(view(twice, "--no-fold").stdout).toBe(lines("A.a()  1.0ms", "A.a()  1.0ms"));
});

test("the tree shortens long values, unless --wide is given", () => {
  const long = traceOf([{ name: "A.a", at: [0, 1], args: ["x".repeat(99), 2], value: "y".repeat(99) }]);
  expect(view(long).stdout).toBe(lines(`A.a("${"x".repeat(58)}…, 2) → "${"y".repeat(58)}…  1.0ms`));
  expect(view(long, "--wide").stdout).toBe(lines(`A.a("${"x".repeat(99)}", 2) → "${"y".repeat(99)}"  1.0ms`));
});

test("colours a terminal, and never a file", () => {
  const { codemod, read } = project({ "1e3": trace });
  const env = { NO_COLOR: "", FORCE_COLOR: "1" };
  expect(codemod(["view", "1e3"], { env }).stdout).toContain("\x1b[31m✗ RangeError: too many\x1b[0m");
  codemod(["view", "1e3", "--out", "tree.txt"], { env });
  expect(read("tree.txt")).toBe(view(trace).stdout);
});

test.each([
  [["--out", "new folder/t.html"], /^<!doctype html>/],
  [["--out", "t.json"], /^\{"displayTimeUnit"/],
  [["--out", "t.mmd"], /^sequenceDiagram\n/],
  [["--out", "t.md"], /^```mermaid\nsequenceDiagram\n[^`]+\n```\n$/],
  [["--out", "t.md", "--format", "summary"], /^calls {2}errors/],
])("%j picks the format", (args, expected) => {
  const { codemod, read } = project({ "t.ndjson": trace });
  expect(codemod(["view", "t.ndjson", ...args])).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(read(args[1])).toMatch(expected);
});

test.skipIf(process.platform === "win32")("--open hands the page to the browser, or says why not", () => {
  const { codemod, path, read } = project({ t: trace, browser: '#!/bin/sh\ncp "$1" seen.html\n' });
  chmodSync(path("browser"), 0o755);
  expect(codemod(["view", "t", "--open"], { env: { BROWSER: path("browser"), TMPDIR: path(".") } })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^codemod-view-\w+\/trace.html\n$/),
    stderr: "",
  });
  const { stderr } = codemod(["view", "t", "--open", "--out", "t.html"], { env: { BROWSER: path("none") } });
  expect(stderr).toContain(`was not found. Open ${path("t.html")} yourself`);
  return expect.poll(() => read("seen.html")).toBe(read("t.html"));
});

test("a file that was cut off opens with a warning", () => {
  expect(view(trace.slice(0, -20), "--depth", "1")).toMatchObject({
    status: 0,
    stdout: lines("new Cart()  1.0ms", 'Cart.add("tea", 2) → 2  10.0ms', 'Cart.add("jam", 99) never returned'),
    stderr: "warning: t.ndjson is cut off at line 15, as when a program is killed. The events before it are shown.\n",
  });
});

test("--diff exits 0 for the same calls and 1 for others", () => {
  const { codemod } = project({ a: trace, b: traceOf(shop, { pid: 7 }), c: traceOf(shop.slice(0, 2)) });
  expect(codemod(["view", "--diff", "a", "b"])).toMatchObject({ status: 0, stdout: "No difference in 8 calls.\n" });
  expect(codemod(["view", "--diff", "a", "c"])).toMatchObject({
    status: 1,
    stdout: lines(
      "--- a",
      "+++ c",
      "  new Cart()",
      '  Cart.add("tea", 2) → 2',
      '- Cart.add("jam", 99) ✗ RangeError: too many',
      "+ (no further call)",
      "",
      "The runs part at Cart.add (src/cart.ts:7:3): only a makes this call.",
    ),
  });
});

test.each([
  [[], "Name a trace file, as nothing has been recorded here"],
  [["gone"], "gone does not exist"],
  [["."], "Cannot read .: illegal operation on a directory (EISDIR)"],
  [["notes.txt", "--out", "kept.html"], "notes.txt is not a trace file: line 1 is not a trace event"],
  [["t", "t"], "view takes one trace file"],
  [["--diff", "t"], "--diff needs two trace files"],
  [["--diff", "t", "t", "--format", "html"], "--diff cannot be written as html"],
  [["t", "--open", "--format", "tree"], "--open shows the page, and cannot go with --format tree"],
  [["t", "--depth", "0"], '--depth is "0", not a whole number from 1 up'],
  [["t", "--min-duration", "long"], '--min-duration is "long", not a time such as 500us, 5ms or 2s'],
  [["t", "--out", "a", "--out", "b"], "--out is given more than once"],
  [["t", "--no-class"], "--no-class is not a flag"],
  [["t", "--rased"], "Unknown argument: rased"],
  [["t", "--out", "link"], "--out link would overwrite the trace that is being read"],
  [["t", "--out", "a.js"], "--out a.js would overwrite a source or config file"],
  [["t", "--out", "."], "Cannot write .: illegal operation on a directory (EISDIR)"],
])("%j is an error that changes nothing", (args, message) => {
  const { codemod, path, snapshot } = project({ t: trace, "notes.txt": "hello\n", "kept.html": "old", "a.js": "a;" });
  symlinkSync("t", path("link"));
  const before = snapshot();
  const { status, stdout, stderr } = codemod(["view", ...args]);
  expect([status, stdout, stderr.split("\n")[0]]).toEqual([2, "", `error: ${message}`]);
  expect(snapshot()).toEqual(before);
});

test.skipIf(process.platform === "win32")("stops quietly when the reader has seen enough", () => {
  const script = 'set -o pipefail; "$0" "$1" view t | head -1';
  expect(project({ t: traceOf(recursion(5000)) }).run("bash", ["-c", script, process.execPath, cli])).toMatchObject({
    status: 0,
    stdout: "Walk.down() → 0  10.00s\n",
    stderr: "",
  });
});
