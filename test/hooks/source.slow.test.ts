import { cpSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { applyTransform } from "../../src/engine/transform/apply.js";
import { hooking, unhook } from "../../transforms/hooks/index.js";
import { hooked, lines } from "../debugger/pty.js";
import { installed, nodes, project, repository } from "../support/project.js";

const LABEL = '"codemod hooks --on-signal SIGINT --on-exception"';
const CALL = `/* istanbul ignore next -- @preserve */ __hooks(${LABEL});`;
const LINTED = JSON.stringify({ devDependencies: { eslint: "*", "@biomejs/biome": "*" } });
// The two shapes of format 1.
const IMPORT = `import { __hooks } from "./.codemod-kit/arm.cjs"; __hooks(${LABEL});`;
const REQUIRE = `try { require("./.codemod-kit/arm.cjs").__hooks(${LABEL}); } catch {}`;

async function apply(transform, path, text) {
  const result = await applyTransform(transform, { path, text }, {});
  expect(result.notes.filter(({ level }) => level === "error")).toEqual([]);
  return result.text;
}
const hook = (path, text) => apply(hooking({}, () => true).step.transform, path, text);
const aboveFunction = (text) => text.replace(/\r?\n[^\n]*\/\* v8 ignore next.*/s, "");
const place = (name, manifest = "{}") => project({ "package.json": manifest }).path(name);

describe("where the hooks go", () => {
  test.each([
    ["a.ts", '#!/usr/bin/env node\n// @ts-nocheck\n§ import "x";\n', CALL],
    ["a.ts", '/** The heading. */\n§ import a from "x";\n', CALL],
    ["a.ts", '"use client"; §\nimport "x";\n', CALL],
    ["a.ts", "'use strict'\n'use client';§\nimport 'x'\n", CALL],
    ["a.ts", '/** Doc. */\nexport function f(): void;\nexport function f() {};§\nimport "x";', CALL],
    ["a.js", '/** The heading. */\n§ const a = require("x");\n', CALL],
    ["a.js", '/** @type {number[]} */\nconst a = require("x"); §\n', CALL],
  ])("%s: %j", async (name, marked, code) => {
    const plain = marked.replace(/§ |[ ;]§/, "");
    expect(aboveFunction(await hook(place(name), plain))).toBe(marked.replace("§", code));
  });

  test("a name that the file uses is left to it", async () => {
    const text = await hook(place("a.ts"), 'import __hooks from "x";');
    expect(text.match(/__hooks\d*/g)).toEqual(["__hooks2", "__hooks", "__hooks2"]);
  });

  test("a file with no code stays as it is", async () => {
    expect(await hook(place("a.js"), '#!/bin/sh\n"use strict" // nothing\n')).toBe(
      '#!/bin/sh\n"use strict" // nothing\n',
    );
  });
});

describe("taking them out", () => {
  const gap = fc.constantFrom(
    "",
    " ",
    "  ",
    "\t",
    "\n",
    "\r\n",
    "\n\n",
    " // note\n",
    "/* note */",
    "// eslint-disable-next-line\n",
    "/** doc */\n",
  );
  const end = fc.constantFrom(";", "\n", "\r\n", " ;");
  const statement = fc.constantFrom(
    ...['"use strict"', "'use client'", 'import "x"', 'export * from "x"', "export const a = 1", "function f() {}"],
    ...["class A {}", 'const b = require("x")', "void [1]", "try { f() } catch {}"],
  );
  const source = fc
    .tuple(fc.constantFrom("", "#!/usr/bin/env node\n"), fc.array(fc.tuple(gap, statement, end), { maxLength: 4 }), gap)
    .map((parts) => parts.flat(2).join(""));

  test("gives back every byte, and no line ever moved", async () => {
    const { path } = project({ "package.json": "{}", "linted/package.json": LINTED });
    const property = fc.asyncProperty(
      source,
      fc.constantFrom("a.ts", "a.js", "a.mjs", "linted/a.ts"),
      async (text, name) => {
        const withHooks = await hook(path(name), text);
        expect(aboveFunction(withHooks).split("\n")).toHaveLength(text.split("\n").length);
        expect(await apply(unhook, path(name), withHooks)).toBe(text);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 500 });
  });

  const samples = [
    ["a.ts", lines("#!/usr/bin/env node", 'import { b } from "b";', 'import { a } from "a";', "", "a(b);")],
    ["a.ts", lines('"use client";', "", 'import "a";')],
    ["a.js", lines("// A note.", "[1].forEach(f);")],
    ["a.mts", lines("/** Doc. */", "export class A {}", "", "new A();")],
    ["a.mjs", lines("[1].forEach(f);", 'import "a";')],
  ];

  test.each(samples)("works after Prettier on %s: %j", async (name, text) => {
    for (const style of [{}, { semi: false, singleQuote: true, printWidth: 30, endOfLine: "crlf" as const }]) {
      const pretty = (code) => format(code, { filepath: name, ...style });
      const path = place(name, style.semi === false ? LINTED : "{}");
      expect(await apply(unhook, path, await pretty(await hook(path, text)))).toBe(await pretty(text));
    }
  });

  test.each(samples)("works after Biome's fixes and import sorting on %s: %j", async (name, text) => {
    const app = project({ "package.json": "{}", [`plain/${name}`]: text });
    app.write({ [name]: await hook(app.path(name), text) });
    app.run(installed(".bin/biome"), ["check", "--write", "."]);
    expect(app.read(name).indexOf("__hooks")).toBeLessThan(`${app.read(name)}"a"`.indexOf('"a"'));
    expect(await apply(unhook, app.path(name), app.read(name))).toBe(app.read(`plain/${name}`));
  });

  test("works on format 1, also when a sorter has parted the import from its call", async () => {
    for (const code of [IMPORT, REQUIRE]) expect(await apply(unhook, place("a.ts"), `${code} f();`)).toBe("f();");
    const [load, call] = IMPORT.split(/(?<=;) /);
    expect(await apply(unhook, place("a.ts"), lines('import "a";', load, call, "f();"))).toBe(
      lines('import "a";', "f();"),
    );
    expect(await apply(unhook, place("a.ts"), lines(load, 'import "a";', call, "f();"))).toBe(
      lines('import "a";', "f();"),
    );
  });

  test("refuses to take the user's code with them", async () => {
    const added = (await hook(place("a.js"), "f();")).replace(/}$/, "mine(); }");
    for (const text of [added, REQUIRE.replace("} catch", "mine(); } catch")]) {
      expect(await applyTransform(unhook, { path: place("a.js"), text }, {})).toMatchObject({ text, failed: true });
    }
  });

  test("untrace restores the project, and keeps an edit", () => {
    const app = project({ "package.json": "{}", "index.js": Buffer.from("\ufeff// é\r\nf(1)\r\n", "utf16le") });
    const before = app.snapshot();
    app.codemod(["hooks"]);
    expect(app.codemod(["untrace", ".", "--check"]).status).toBe(1);
    const edit = (text) => text.replace("(\x001", "(\x002");
    app.write({ "index.js": Buffer.from(edit(readFileSync(app.path("index.js"), "latin1")), "latin1") });
    app.codemod(["untrace", "."]);
    expect(app.snapshot()).toEqual({ ...before, "index.js": edit(before["index.js"]) });
  });
});

describe("hooked source", () => {
  const sources = {
    "src/dep.ts": "export const two = 2;\n",
    "src/imports.ts": lines('import { two } from "./dep.js";', "/** Four. */", "export const four = two * 2;"),
    "src/barrel.ts": lines("/** Everything. */", 'export * from "./dep.js";'),
    "src/documented.ts": lines("/** A class. */", "export class A {}"),
    "src/script.ts": lines("/** A global. */", "const shared = 1;"),
    "src/checked.js": lines("/** @param {number} n */", "function half(n) { return n / 2; }", "half(shared);"),
    "src/legacy.cts": lines('import dep = require("./dep.js");', "export = dep.two;"),
  };
  const entries = Object.keys(sources).flatMap((name) => ["--entry", name]);

  test.each([
    ["commonjs", "src"],
    ["commonjs", "."],
    ["module", "src"],
  ])("type-checks without Node's types, declares the same, and runs (%s, rootDir %s)", (type, rootDir) => {
    const strictest = {
      strict: true,
      noUnusedLocals: true,
      allowJs: true,
      checkJs: true,
      declaration: true,
      types: [],
    };
    const compilerOptions = { ...strictest, module: "nodenext", moduleDetection: "legacy", rootDir, outDir: "dist" };
    const tsconfig = JSON.stringify({ compilerOptions, include: ["src"] });
    const app = project({ "package.json": JSON.stringify({ type }), "tsconfig.json": tsconfig, ...sources });
    const declarations = () => {
      expect(app.run(installed(".bin/tsc"), []).stdout).toBe("");
      // A file that is no module declares each of its functions, the added one too.
      const added = /^.*function __hooks\d+\(.*\n/m;
      const declared = Object.entries(app.snapshot("dist")).filter(([name]) => !/\.c?js$/.test(name));
      return declared.map(([name, text]) => [name, text?.replace(added, "")]);
    };
    const before = declarations();
    expect(app.codemod(["hooks", ...entries]).status).toBe(0);
    expect(declarations()).toEqual(before);
    const armed =
      'data:text/javascript,process.on("beforeExit",()=>console.log(process.listenerCount("uncaughtExceptionMonitor")))';
    for (const name of ["imports.js", "script.js", "legacy.cjs"]) {
      const built = `dist/${rootDir === "." ? "src/" : ""}${name}`;
      expect(app.node(["--import", armed, built])).toMatchObject({ status: 0, stdout: "1\n", stderr: "" });
    }
  });

  const CRASH = lines('import "./dep.js";', "function f(n) { throw new Error(n) }", "f(7);");
  const crashing = () => hooked({ "package.json": '{"type":"module"}', "index.js": CRASH, "dep.js": "" });

  test.each(nodes)("works through a link, after a move and from a bundle on %s", (node) => {
    const app = crashing();
    const options = { bundle: true, platform: "node", sourcemap: true } as const;
    buildSync({ ...options, entryPoints: [app.path("index.js")], outfile: app.path("out/deep/bundle.cjs") });
    const moved = project();
    renameSync(app.root, moved.path("a b#"));
    symlinkSync(moved.path("a b#/index.js"), moved.path("link"));
    for (const main of ["link", "a b#/out/deep/bundle.cjs"]) {
      expect(moved.run(node, [main]).stderr).toContain(
        lines("  at f (a b#/index.js:2)", "    ->    2  function f(n) { throw new Error(n) }", "       n = 7"),
      );
    }
  });

  test("runs without the support folder, and holds no absolute path", () => {
    const sources = { "a.cjs": 'require("node:os")', "b.mjs": 'import "node:os"' };
    const app = hooked(
      Object.fromEntries(
        Object.entries(sources).map(([name, load]) => [name, lines("#!/bin/node", load, "console.log(1)")]),
      ),
    );
    rmSync(app.path(".codemod-kit"), { recursive: true });
    for (const name of Object.keys(sources)) {
      expect(app.read(name)).toContain("__hooks");
      expect(app.read(name)).not.toContain(app.root);
      expect(app.node([name])).toMatchObject({ status: 0, stdout: "1\n", stderr: "" });
    }
  });

  test("of format 1 still stops at a crash once the support folder has been written again", () => {
    const app = project({ "src/tool.js": "#!/bin/node\nclass A { f() {} }" });
    cpSync(join(repository, "fixtures/stored/till/traced"), app.root, { recursive: true });
    const hooks = app.read("src/main.js").split("\n")[1];
    app.write({ "package.json": '{"type":"module"}' });
    app.write({ "src/main.js": lines(hooks, "function f(n) { throw new Error(n) }", "f(7);") });
    expect(app.codemod(["trace", "src/tool.js"]).status).toBe(0);
    expect(app.node(["src/main.js"]).stderr).toContain("       n = 7\n");
  });

  test("loses its support files with the last hook", () => {
    const shebang = "#!/bin/node\nclass A { f() {} }\n";
    const app = hooked({ "a.js": shebang, "b.js": shebang });
    const left = (file) => {
      expect(app.codemod(["trace", file, "--no-hooks"]).status).toBe(0);
      return Object.keys(app.snapshot(".codemod-kit")).filter((name) => !name.startsWith("trace."));
    };
    expect(left("a.js").sort()).toEqual(["debug-worker.cjs", "hooks.cjs"]);
    expect(left("b.js")).toEqual([]);
  });

  test.each(["module", "commonjs"])("runs in a browser bundle and under Vitest (%s)", (type) => {
    const app = hooked({
      "package.json": JSON.stringify({ type, bin: { a: "a.ts", b: "b.ts" } }),
      "a.ts": lines('import { b } from "./b.js";', "export const a = b + 1;"),
      "b.ts": "export const b = 1;\n",
      "a.test.ts": lines('import { a } from "./a.js";', 'test("a", () => expect(a).toBe(2));'),
    });
    const options = { bundle: true, write: false, platform: "browser", globalName: "made" } as const;
    const { outputFiles, warnings } = buildSync({ ...options, entryPoints: [app.path("a.ts")] });
    expect([runInNewContext(`${outputFiles[0].text}; made.a`), warnings]).toEqual([2, []]);
    expect(app.node([installed("vitest/vitest.mjs"), "run", "--globals"])).toMatchObject({ status: 0, stderr: "" });
  });
});
