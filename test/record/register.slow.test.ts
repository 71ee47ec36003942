import { afterAll, describe, expect, test } from "vitest";
import { projectWithKit, withoutTimes } from "../support/consumer.js";
import { createProject, nodes } from "../support/project.js";

const REGISTER = ["--import", "codemod-kit/register"];
const TSX = ["--import", "tsx"];

const cart = (types = "") => `class Cart {
  add(count${types}, token${types}) { return this.#double(count); }
  #double(count${types}) { if (count < 0) throw new RangeError("negative"); return count * 2; }
  // codemod-trace-skip
  quiet() {}
}
`;
const USE = "new Cart().quiet(); console.log(new Cart().add(2, 7));";
const TREE = "→ Cart.add(2, [hidden])\n  → Cart.#double(2)\n  ← Cart.#double = 4\n← Cart.add = 4\n";
const TRACED = { status: 0, stdout: "4\n", stderr: TREE };
const THROWN_AT = `3:${cart(": number").split("\n")[2].indexOf("new RangeError") + 1}`;

const FILES = {
  "cart.js": `export ${cart()}`,
  "cart.cjs": `#!/usr/bin/env node\r\n"use strict";${cart()}exports.Cart = Cart;`,
  "esm.js": `import { Cart } from "./cart.js"; ${USE}`,
  "require.cjs": `const { Cart } = require("./cart.cjs"); ${USE}`,
  "import-cjs.js": `import { Cart } from "./cart.cjs"; ${USE}`,
  "require-esm.cjs": `const { Cart } = require("./cart.js"); ${USE}`,
  "entry.cjs": `\ufeff${cart()}${USE}`,
  "typed.ts": `export ${cart(": number")}`,
  "typed.cts": `${cart(": number")}module.exports = { Cart };`,
  "esm.ts": `import { Cart } from "./typed.ts"; ${USE}`,
  "require.cts": `const { Cart } = require("./typed.cts"); ${USE}`,
  "throws.ts": `import { Cart } from "./typed.ts"; new Cart().add(-1, 0);`,
  "old/package.json": "{}",
  "old/typed.ts": `export ${cart(": number")}`,
  "old/main.ts": `import { Cart } from "./typed"; ${USE}`,
  "old/throws.ts": `import { Cart } from "./typed"; new Cart().add(-1, 0);`,
  "import-old.ts": `import { Cart } from "./old/typed.ts"; ${USE}`,
};

const shared = projectWithKit(FILES, createProject);
afterAll(shared.remove);

describe.each(nodes)("%s", (node) => {
  const run = (app, args, options = {}) => {
    const { status, stdout, stderr } = app.run(node, args, options);
    return { status, stdout, stderr: withoutTimes(stderr) };
  };

  test.each(["esm.js", "require.cjs", "import-cjs.js", "require-esm.cjs", "entry.cjs"])("traces %s", (entry) => {
    expect(run(shared, [...REGISTER, entry])).toEqual(TRACED);
  });

  describe.each([
    ["before", [...REGISTER, ...TSX]],
    ["after", [...TSX, ...REGISTER]],
  ])("%s tsx", (_, flags) => {
    test.each(["esm.ts", "require.cts", "old/main.ts", "import-old.ts"])("traces %s as it was written", (entry) => {
      expect(run(shared, [...flags, entry])).toEqual(TRACED);
    });

    test.each(["throws.ts", "old/throws.ts"])("keeps the line and column of an error in %s", (entry) => {
      expect(run(shared, [...flags, entry]).stderr).toContain(`typed.ts:${THROWN_AT})`);
    });
  });

  test("traces TypeScript wherever Node strips types itself", (context) => {
    const stripsTypes = shared.run(node, ["-p", "Boolean(process.features.typescript)"]).stdout === "true\n";
    context.skip(!stripsTypes, "this Node does not strip types");
    expect(run(shared, [...REGISTER, "esm.ts"])).toEqual(TRACED);
    expect(run(shared, [...REGISTER, "require.cts"])).toEqual(TRACED);
    expect(run(shared, ["--enable-source-maps", ...REGISTER, "throws.ts"]).stderr).toContain(`typed.ts:${THROWN_AT})`);
  });

  test("leads a compiled file's map on to its source", () => {
    const app = projectWithKit({ ...FILES, "main.js": 'import { Cart } from "./out/typed.js"; new Cart().add(-1);' });
    app.run("node_modules/esbuild/bin/esbuild", ["typed.ts", "--outdir=out", "--sourcemap", "--minify-whitespace"]);
    const { stderr } = run(app, ["--enable-source-maps", ...REGISTER, "main.js"]);
    expect(stderr).toContain("✗ Cart.#double threw RangeError: negative");
    expect(stderr).toContain(`${app.path("typed.ts")}:${THROWN_AT})`);
  });

  test("changes no file, leaves packages alone, and lets a program read its own source", () => {
    const main = `const fs = require("fs"); class A { b() {} } new A().b(); new (require("dep").Cart)().add(1);
      console.log(fs.readFileSync(__filename, "utf8").length, fs.readFileSync.name, Object.keys(module).join());`;
    const app = projectWithKit({ "src/main.cjs": main, "node_modules/dep/index.js": `${cart()}exports.Cart = Cart;` });
    const before = app.snapshot("src");
    const plain = run(app, ["src/main.cjs"]);
    expect(run(app, [...REGISTER, "src/main.cjs"])).toEqual({ ...plain, stderr: "→ A.b()\n← A.b\n" });
    expect(app.snapshot("src")).toEqual(before);
  });

  test("does not trace traced code twice", () => {
    const app = projectWithKit(FILES);
    expect(app.codemod(["trace", "cart.js", "cart.cjs"]).status).toBe(0);
    expect(run(app, [...REGISTER, "esm.js"])).toEqual(TRACED);
    expect(run(app, [...REGISTER, "require.cjs"])).toEqual(TRACED);
  });

  test("takes the options stored in package.json, also from a folder below it", () => {
    const stored = { clean: {}, trace: { member: ["#double"], label: "shop", exclude: "./cart.cjs" } };
    const app = projectWithKit({ ...FILES, "package.json": JSON.stringify({ type: "module", "codemod-kit": stored }) });
    const { stderr } = run(app, [...REGISTER, "../esm.js"], { cwd: "old" });
    expect(stderr).toBe("[shop] → Cart.#double(2)\n[shop] ← Cart.#double = 4\n");
    expect(run(app, [...REGISTER, "../require.cjs"], { cwd: "old" }).stderr).toBe("");
  });

  test("traces functions when the stored options ask, also those that a required ES module imports", () => {
    const app = projectWithKit({
      "package.json": JSON.stringify({ type: "module", "codemod-kit": { trace: { function: "tw*" } } }),
      "main.cjs": 'require("./a.js");',
      "a.js": 'import { twice } from "./b.js"; twice(2);',
      "b.js": "const once = (n) => n; export const twice = (n) => once(n) * 2;",
    });
    expect(run(app, [...REGISTER, "main.cjs"]).stderr).toBe("→ twice(2)\n← twice = 4\n");
  });

  test("gives the traced text to a compiler in the hooks thread, and says so if that reads the file itself", () => {
    const app = projectWithKit({
      ...FILES,
      "loader.js": 'import { register } from "node:module"; register("./hooks.js", import.meta.url);',
      "hooks.js": `import { readFileSync } from "node:fs";
        export async function load(url, context, next) {
          const loaded = await next(url, context);
          if (!url.endsWith("/cart.js")) return loaded;
          return { ...loaded, source: "/* compiled */" + (process.env.READS ? readFileSync(new URL(url)) : loaded.source) };
        }`,
    });
    const args = ["--no-warnings", "--import", "./loader.js", ...REGISTER, "esm.js"];
    expect(run(app, args)).toEqual(TRACED);
    const stderr = "codemod-kit: cart.js is not traced, as another loader read it first\n";
    expect(run(app, args, { env: { READS: "1" } })).toEqual({ ...TRACED, stderr });
  });

  test("CommonJS that an ES module imports keeps its own require", () => {
    const text = `${cart()}console.log(typeof require.cache, typeof require.extensions, module.paths.length > 0);`;
    const app = projectWithKit({ "a.cjs": text, "main.js": 'import "./a.cjs";' });
    expect(run(app, [...REGISTER, "main.js"])).toEqual({ status: 0, stdout: "object object true\n", stderr: "" });
  });

  test("traces in a worker", () => {
    const main = 'import { Worker } from "node:worker_threads"; new Worker("./require.cjs");';
    expect(run(projectWithKit({ ...FILES, "main.js": main }), [...REGISTER, "main.js"])).toEqual(TRACED);
  });

  test("leaves a syntax error for Node to report", () => {
    const { status, stderr } = run(projectWithKit({ "bad.js": "class A {\n  b( {}\n" }), [...REGISTER, "bad.js"]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^codemod-kit: bad\.js:\d:\d: Syntax error: .*\. The file is not traced\.\n.*SyntaxError/s);
  });
});

test.each([
  [{ clas: "Cart" }, 'package.json:1:26: "clas" is not an option that can be stored for trace. Did you mean "class"?'],
  [{ class: [1] }, 'package.json:1:35: "class" must be a string or a list of strings'],
  [{ events: "cal" }, 'There is no event "cal". Choose from call,return,raise,get,set,del, or all.'],
])("refuses the stored options %j", (trace, message) => {
  const app = projectWithKit({ ...FILES, "package.json": JSON.stringify({ "codemod-kit": { trace } }) });
  const { status, stdout, stderr } = app.node([...REGISTER, "require.cjs"]);
  expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: "", stderr: `codemod-kit: ${message}\n` });
});
