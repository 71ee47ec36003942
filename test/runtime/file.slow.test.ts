import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../support/project.js";

const CLASS = "class A { m(n, password) { return n } fail() { throw new TypeError('no') } }\nconst a = new A();\n";
const BURST = "for (let n = 0; n < 5000; n++) a.m(n);";

function run(code, env = {}) {
  const app = project({ "a.cjs": CLASS + code });
  app.codemod(["trace", "a.cjs"]);
  const result = app.node(["a.cjs"], { env: { CODEMOD_TRACE_FILE: "logs/t.ndjson", ...env } });
  const events = () =>
    app
      .read("logs/t.ndjson")
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  return { app, events, ...result };
}

test("each line is a whole event in format 1, and nothing is printed", () => {
  const { events, stderr } = run("a.m(1, 'x')");
  const [call, end] = events();
  const common = { v: 1, id: call.id, parent: null, depth: 0, class: "A", member: "m", kind: "method", instance: 1 };
  const place = { file: "a.cjs", line: 1, column: 11, pid: expect.any(Number), thread: 0 };
  const time = expect.closeTo(Date.now(), -6);
  expect(call).toEqual({ ...common, ...place, time, event: "call", open: true, args: [1, { $text: "[hidden]" }] });
  expect(end).toEqual({ ...common, ...place, time, event: "return", value: 1, duration: expect.any(Number) });
  expect(stderr).toBe("");
});

test("secrets are shown on request", () => {
  expect(run("a.m(1, 'x')", { CODEMOD_TRACE_SECRETS: "1" }).events()[0].args).toEqual([1, "x"]);
});

test.each([
  ["a crash", `${BURST} a.fail()`, {}, 10_002],
  ["process.exit", `${BURST} process.exit(3)`, {}, 10_000],
  ["calls in an exit listener", `a.m(); process.on("exit", () => { ${BURST} })`, {}, 10_002],
  ["first calls in an exit listener", `process.on("exit", () => { ${BURST} })`, {}, 10_000],
  ["a kill after a few calls", "a.m(); a.m(); process.kill(process.pid, 'SIGKILL')", {}, 4],
  ["a kill in a later task", `${BURST} setTimeout(() => process.kill(process.pid, "SIGKILL"))`, {}, 10_000],
  [
    "a kill in a burst, unbuffered",
    `${BURST} process.kill(process.pid, "SIGKILL")`,
    { CODEMOD_TRACE_SYNC: "1" },
    10_000,
  ],
])("the file is whole after %s", (_, code, env, count) => {
  expect(run(code, env).events()).toHaveLength(count);
});

test("processes and workers share the file, and their ids never meet", () => {
  const { events } = run(`const { Worker, isMainThread } = require("node:worker_threads");
    if (isMainThread && !process.send) for (const _ of [1, 2]) { new Worker(__filename); require("node:child_process").fork(__filename) }
    ${BURST}`);
  expect([events().length, new Set(events().map(({ id }) => id)).size]).toEqual([50_000, 25_000]);
});

test("the file stops at its limit, and says so", () => {
  const { app, events, stderr, status } = run(BURST, { CODEMOD_TRACE_FILE_LIMIT: "300kB" });
  expect(events().at(-1)).toMatchObject({ v: 1, event: "limit", bytes: 307_200 });
  expect(Math.abs(statSync(app.path("logs/t.ndjson")).size - 307_200)).toBeLessThan(400);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^codemod-kit: .* reached its limit of 307200 bytes.*\n$/),
  ]);
});

test.each(["a.cjs/t.ndjson", ".", "/dev/full"])("a file that cannot be written, %s, warns once", (path) => {
  const { status, stdout, stderr } = run(`${BURST} console.log("done")`, { CODEMOD_TRACE_FILE: path });
  expect([status, stdout]).toEqual([0, "done\n"]);
  expect(stderr).toMatch(/^codemod-kit: cannot write the trace file .*; the program goes on\n$/);
});

test("a closed stderr does not stop the program", () => {
  const { app } = run(`${BURST} console.log("done")`);
  expect(app.run("sh", ["-c", `{ "${process.execPath}" a.cjs 2>&1 >&3 | true; } 3>&1`]).stdout).toBe("done\n");
});
