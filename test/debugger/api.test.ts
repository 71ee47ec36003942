import { mkdirSync, symlinkSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { nodes, project, repository } from "../support/project.js";
import { lines, withoutTerminal } from "./pty.js";

const IMPORT = 'import { debugOnException, debugOnSignal } from "codemod-kit/debug";';

function using(...source) {
  const app = project({ "app.mjs": lines(IMPORT, ...source) });
  mkdirSync(app.path("node_modules"));
  symlinkSync(repository, app.path("node_modules/codemod-kit"));
  return app;
}

describe.each(nodes)("on %s", (node) => {
  test("limit caps the frames printed", () => {
    const app = using("debugOnException({ limit: 2 });", "function f(n) { if (n) f(n - 1); else throw 0 }", "f(4)");
    const frame = (n) => [
      "  at f (app.mjs:3)",
      "    ->    3  function f(n) { if (n) f(n - 1); else throw 0 }",
      `       n = ${n}`,
    ];
    const report = lines("Uncaught 0", ...frame(0), ...frame(1), "  … 4 more");
    expect(app.run(node, ["app.mjs"]).stderr).toContain(report);
  });

  test("restoring leaves the process as it was, and the hooks can be armed again", () => {
    const app = using(
      "const state = () => JSON.stringify([process.eventNames().sort().map((name) => [name, process.listenerCount(name)]), String(process.kill)]);",
      "const before = state();",
      'const restores = [debugOnException(), debugOnSignal(), debugOnSignal("SIGUSR2"), debugOnException()];',
      "for (const restore of [...restores, ...restores]) restore();",
      "console.log(state() === before);",
      "const [first] = [debugOnException(), debugOnException()]; first();",
      "{ const n = 7; throw new Error('x'); }",
    );
    const { status, stdout, stderr } = app.run(node, ["app.mjs"]);
    expect([status, stdout]).toEqual([1, "true\n"]);
    expect(stderr).toContain("       n = 7\n");
  });

  test("a crash after restoring is Node's alone", () => {
    const app = using("debugOnSignal(); debugOnException()();", "throw new Error('x');");
    expect(app.run(node, ["app.mjs"])).toEqual(app.run(node, ["app.mjs"], { env: { CODEMOD_DEBUG: "off" } }));
  });

  test.each([
    ["its default effect", "", { status: null, signal: "SIGINT", rest: "" }],
    ["the program's handler", 'process.on("SIGINT", () => process.exit(6));', { status: 6, signal: null, rest: "" }],
  ])("restoring gives SIGINT back to %s", async (_, handler, ending) => {
    const app = using(`${handler} debugOnSignal()();`, 'console.log("ready"); setInterval(() => {}, 1e6);');
    const child = withoutTerminal(app, node, ["app.mjs"]);
    await child.until("ready\n");
    child.kill("SIGINT");
    expect(await child.end()).toEqual(ending);
  });

  test("armed hooks open no port and keep nothing alive", () => {
    const app = using(
      'import { url } from "node:inspector";',
      "debugOnSignal(); debugOnException();",
      "console.log(url());",
    );
    expect(app.run(node, ["app.mjs"])).toEqual({ status: 0, signal: null, stdout: "undefined\n", stderr: "" });
  });

  test("a caught error and its frames are let go", () => {
    const app = using(
      "debugOnException();",
      "let seen;",
      "function f() { const local = {}; seen = new WeakRef(local); throw new Error('x'); }",
      "(() => { try { f(); } catch {} })();",
      "await new Promise((done) => setTimeout(done));",
      "gc(); console.log(seen.deref());",
    );
    expect(app.run(node, ["--expose-gc", "app.mjs"]).stdout).toBe("undefined\n");
  });
});

test("bad arguments are refused", () => {
  const calls = [
    'debugOnSignal("INT")',
    'debugOnSignal("SIGKILL")',
    'debugOnSignal("SIGUSR1")',
    "debugOnException({ limit: 0 })",
  ];
  const app = using(...calls.map((call) => `try { ${call} } catch (error) { console.log(String(error)) }`));
  expect(app.node(["app.mjs"]).stdout).toBe(
    lines(
      'TypeError: "INT" is not a signal. Use a name such as SIGINT or SIGUSR2.',
      "TypeError: SIGKILL cannot be caught. Use SIGUSR2.",
      "TypeError: Node keeps SIGUSR1 for its own inspector. Use SIGUSR2.",
      "RangeError: limit must be a whole number of frames, 1 or more, but is 0.",
    ),
  );
});

test("in a browser bundle both functions do nothing", () => {
  const app = using("debugOnSignal()(); debugOnException()(); done();");
  const options = { bundle: true, write: false, platform: "browser", format: "esm" } as const;
  const [bundle] = buildSync({ ...options, entryPoints: [app.path("app.mjs")] }).outputFiles;
  let ran = false;
  runInNewContext(bundle.text.replaceAll("import.meta", "({})"), { done: () => (ran = true) });
  expect(ran).toBe(true);
});
