import { cpSync, renameSync, rmSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { installed, nodes, project } from "../support/project.js";

const CLASS = "class A { m(x) { return x + 1 } }";
const TREE = "→ A.m(1)\n← A.m = 2\n";
const untimed = (text) => text.replace(/ \([\d.]+(µs|ms|s)\)/g, "");

/** A traced project in which this package is not installed. */
function traced(files, flags = []) {
  const app = project({ "package.json": "{}", ...files });
  expect(app.codemod(["trace", ".", "--no-hooks", ...flags]).status).toBe(0);
  return app;
}

function expectTree({ status, stdout, stderr }) {
  expect({ status, stdout, stderr: untimed(stderr) }).toEqual({ status: 0, stdout: "2\n", stderr: TREE });
}

describe.each(nodes)("%s", (node) => {
  const program = `${CLASS}\nconsole.log(new A().m(1))`;

  test.each(["a.js", "a.cjs", "a.mjs", "deep/er/a b.mjs"])("runs %s from any folder", (name) => {
    const app = traced({ [name]: program });
    expectTree(app.run(node, [app.path(name)], { cwd: ".." }));
  });

  test.each(["a.ts", "a.mts", "a.cts", "a.tsx"])("runs %s under tsx", (name) => {
    const app = traced({ [name]: program });
    expectTree(app.run(node, ["--no-deprecation", "--import", installed("tsx/dist/loader.mjs"), name]));
  });

  test("an unhandled rejection is reported once, and a handled one never", () => {
    const app = traced({
      "a.mjs": `class A { async m() { throw new Error('x') } }
        let n = 0; process.on('unhandledRejection', () => n++)
        new A().m(); new A().m().catch(() => {})
        await new Promise(r => setTimeout(r, 10)); console.log(n, Promise.resolve(1))`,
    });
    expect(app.run(node, ["a.mjs"]).stdout).toBe("1 Promise { 1 }\n");
  });

  test("a crash keeps its exit code and its line numbers", () => {
    const app = traced({ "a.cjs": "class A {\n  m() {\n    throw new Error('x')\n  }\n}\nnew A().m()\n" });
    const { status, stderr } = app.run(node, ["a.cjs"]);
    expect([status, /at A\.m \(.*a\.cjs:(\d+)/.exec(stderr)[1]]).toEqual([1, "3"]);
  });
});

test.each(["module", "commonjs"])("runs as %s when tsc builds it into a deeper folder", (type) => {
  const compilerOptions = { module: "nodenext", rootDir: "src", outDir: "build/out/lib", strict: true, types: [] };
  const app = traced({
    "package.json": JSON.stringify({ type }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "src/a.ts": "export class A { m(x: number) { return x + 1 } }\nconsole.log(new A().m(1))\n",
  });
  expect(app.run(installed(".bin/tsc"), []).stdout).toBe("");
  expectTree(app.node(["build/out/lib/a.js"]));

  app.codemod(["untrace", "src"]);
  expect(Object.keys(app.snapshot())).not.toContain(".codemod-kit");
});

test("runs after the project is moved", () => {
  const app = traced({ "app/package.json": "{}", "app/a.mjs": `${CLASS}\nconsole.log(new A().m(1))` });
  renameSync(app.path("app"), app.path("moved"));
  expectTree(app.node(["moved/a.mjs"]));
});

test("runs untraced, with one warning, when the runtime is gone", () => {
  const app = traced({
    "a.mjs": `import { B } from "./b.mjs"\n${CLASS}\nconsole.log(new A().m(await new B().m()))`,
    "b.mjs": "export class B { async m() { for await (const x of [1]) return await x } }",
  });
  rmSync(app.path(".codemod-kit"), { recursive: true });
  expect(app.node(["a.mjs"])).toMatchObject({
    stdout: "2\n",
    stderr: expect.stringMatching(/^codemod-kit: no trace; copy \.codemod-kit\/ along .*--allow-read.*\n$/),
  });
});

test("a build outside the package finds the runtime from the working folder", () => {
  const app = traced({
    "app/package.json": '{ "type": "module" }',
    "app/tsconfig.json": '{ "compilerOptions": { "outDir": "../out" } }',
    "app/a.mjs": `${CLASS}\nconsole.log(new A().m(1))`,
  });
  app.write({ "out/a.mjs": app.read("app/a.mjs") });
  expectTree(app.node(["../out/a.mjs"], { cwd: "app" }));
});

test.each(["a.mjs", "a.cjs"])("the own `require` of %s is not called", (name) => {
  const app = traced({ [name]: `function require(id) { console.log(id) }\n${CLASS}\nconsole.log(new A().m(1))` });
  expectTree(app.node([name]));
});

test("nothing that the host does makes the added code throw", () => {
  const app = traced({ "a.js": CLASS });
  const fail = () => {
    throw new Error("not here");
  };
  const host = { require: fail, process: { cwd: fail, getBuiltinModule: fail }, console: { warn: fail } };
  expect(runInNewContext(`Error.prepareStackTrace = require; ${app.read("a.js")}\nnew A().m(1)`, host)).toBe(2);
});

test("an import cycle may reach a class before its module has run", () => {
  const app = traced({
    "a.mjs": `import './b.mjs'\nexport function make() { return new (${CLASS})() }`,
    "b.mjs": "import { make } from './a.mjs'\nconsole.log(make().m(1))",
  });
  expectTree(app.node(["a.mjs"]));
});

test("decorators see the very function that is called", () => {
  const app = traced({
    "tsconfig.json": '{"compilerOptions":{"target":"es2022"}}',
    "a.ts": `const meta = new WeakMap<object, number>()
      const role = (f: Function, _: unknown) => { meta.set(f, 1) }
      class A { @role m(x: number) { return x + 1 } }
      console.log(new A().m(meta.get(A.prototype.m)!))`,
  });
  expectTree(app.run(installed(".bin/tsx"), ["a.ts"]));
});

describe("in a browser", () => {
  function runInPage(scripts) {
    const lines = [];
    const print = (...parts) => lines.push(untimed(String(parts.at(-1))));
    const page = { console: { log: print, warn: print }, performance };
    for (const script of scripts) runInNewContext(script, page);
    return lines;
  }

  test("a bundle traces to the console, across awaits, and survives a proxy that throws", async () => {
    const app = traced({
      "a.js": `export class A { leaf() {} async m() { await 0; this.leaf(new Proxy({}, { ownKeys() { throw 1 } })) } }
        const a = new A(); a.m(); a.leaf()`,
    });
    const bundle = buildSync({ entryPoints: [app.path("a.js")], bundle: true, platform: "browser", write: false });
    const lines = runInPage([bundle.outputFiles[0].text]);
    await new Promise((resolve) => setTimeout(resolve));
    expect(bundle.warnings).toEqual([]);
    expect(lines).toEqual([
      "→ A.m()",
      "→ A.leaf()",
      "← A.leaf",
      expect.stringMatching(/^ {2}→ A.leaf\(\[/),
      "  ← A.leaf",
      "← A.m",
    ]);
  });

  test("plain scripts, which share one scope, keep their own names", () => {
    const app = traced({ "a.js": CLASS, "b.js": "class B { n() {} }" });
    const scripts = [".codemod-kit/trace.cjs", "a.js", "b.js"].map(app.read);
    expect(runInPage([...scripts, "new A().m(1); new B().n()"])).toEqual(["→ A.m(1)", "← A.m = 2", "→ B.n()", "← B.n"]);
  });
});

test("source that was traced in format 1 runs on today's runtime, is upgraded by trace, and untraces exactly", () => {
  const app = traced({ "other.mjs": CLASS });
  cpSync(new URL("../../fixtures/stored/traced-1.mts", import.meta.url), app.path("a.mts"));
  const { stdout, stderr } = app.run(installed(".bin/tsx"), ["a.mts"]);
  cpSync(new URL("../../fixtures/stored", import.meta.url), app.path("stored"), { recursive: true });
  expect(stdout + untimed(stderr).replace(/ {2}by .*/g, "")).toBe(app.read("stored/traced-1.txt"));
  app.codemod(["trace", "a.mts", "--no-hooks"]);
  expect(app.read("a.mts").match(/__codemodKit\d/g)).not.toContain("__codemodKit1");
  app.codemod(["untrace", "a.mts"]);
  expect(app.read("a.mts")).toBe(app.read("stored/original-1.mts"));

  app.write({ "a.mts": app.read("stored/traced-1.mts") });
  app.codemod(["untrace", "a.mts"]);
  expect(app.read("a.mts")).toBe(app.read("stored/original-1.mts"));
});
