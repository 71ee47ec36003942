import { pathToFileURL } from "node:url";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { build, createLogger, createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { trace } from "../../src/record/vite.js";
import { withoutTimes } from "../support/consumer.js";
import { project } from "../support/project.js";
import { browserPath, launchBrowser } from "../view/browser.js";

const CART = `"use client"
import "./cycle.js";
export function make() {
  return new (class Cart {
    add(count: number): number { return this.#double(count); }
    #double(count: number) { if (count < 0) throw new RangeError("negative"); return count * 2; }
  })();
}`;
const APP = {
  "package.json": '{ "type": "module" }',
  "index.html": '<link rel="icon" href="data:,"><script type="module" src="/main.ts"></script>',
  "main.ts": 'import "./cart.js"; import text from "./cart.ts?raw"; console.log("done", text.length);',
  "cart.ts": CART,
  // It runs before the body of cart.ts does.
  "cycle.ts": 'import { make } from "./cart.js"; make().add(2);',
};
const LOGGED = ["→ Cart.add(2)", "  → Cart.#double(2)", "  ← Cart.#double = 4", "← Cart.add = 4"];
const DONE = `done ${CART.length}`;

const settings = (app, options = {}) => ({
  root: app.root,
  configFile: false,
  logLevel: "silent",
  plugins: [trace(options)],
});

async function consoleOf(open) {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const lines = [];
  page.on("console", (message) => lines.push(withoutTimes(message.text()).replace(/^%s /, "")));
  page.on("pageerror", (error) => lines.push(`done with ${error}`));
  await open(page);
  await expect.poll(() => lines.join(), { timeout: 60_000 }).toContain("done");
  return lines.filter((line) => !line.startsWith("[vite]"));
}

/** The names of the classes that a bundle traces. */
async function tracedIn(files, options, root = ".") {
  const classes = Object.entries(files).map(([name, text]) => [
    name,
    text.replace(/^\w+$/, "new (class $& { m() {} })().m();"),
  ]);
  const app = project({ "package.json": "{}", ...Object.fromEntries(classes) });
  const imports = Object.keys(files).filter((name) => !name.endsWith(".json"));
  app.write({ [`${root}/main.js`]: imports.map((name) => `import ${JSON.stringify(app.path(name))};`).join("") });
  const lib = { entry: "main.js", formats: ["iife"], name: "app", fileName: () => "out.js" };
  await build({ ...settings(app, options), root: app.path(root), build: { lib } });
  return app.node([`${root}/dist/out.js`]).stderr.match(/(?<=→ )\w+/g) ?? [];
}

test.skipIf(!browserPath)("traces in a browser, through the dev server", async () => {
  const server = await createServer({ ...settings(project(APP)), server: { host: "127.0.0.1", port: 0 } });
  onTestFinished(() => server.close());
  await server.listen();
  expect(await consoleOf((page) => page.goto(server.resolvedUrls.local[0]))).toEqual([...LOGGED, DONE]);
});

test.skipIf(!browserPath)("gives the dev server a trace of source that the command has traced", async () => {
  const app = project(APP);
  expect(app.codemod(["trace", "cart.ts"]).status).toBe(0);
  const server = await createServer({ ...settings(app), server: { host: "127.0.0.1", port: 0 } });
  onTestFinished(() => server.close());
  await server.listen();
  expect((await consoleOf((page) => page.goto(server.resolvedUrls.local[0]))).slice(0, -1)).toEqual(LOGGED);
});

test("a build traces web workers too", async () => {
  const app = project({
    "index.html": APP["index.html"],
    "main.ts": 'new Worker(new URL("./job.ts", import.meta.url)); import Other from "./other.ts?worker"; new Other();',
    "job.ts": "new (class Job { run() { console.log(1); } })().run();",
    "other.ts": "function work() { console.log(2); } work();",
  });
  const { output } = await build({ ...settings(app, { functions: true }), build: {} });
  const traceOf = (name) =>
    app.node([`dist/${output.find(({ fileName }) => fileName.includes(name)).fileName}`]).stderr;
  expect(traceOf("job")).toContain("→ Job.run()");
  expect(traceOf("other")).toContain("→ work()");
});

test.skipIf(!browserPath)("traces in a browser, from a minified build", async () => {
  const app = project({ ...APP, "page.html": '<meta charset="utf-8"><script src="dist/out.js"></script>' });
  const lib = { entry: "main.ts", formats: ["iife"], name: "app", fileName: () => "out.js" };
  await build({ ...settings(app), build: { lib } });
  expect(await consoleOf((page) => page.goto(pathToFileURL(app.path("page.html")).href))).toEqual([...LOGGED, DONE]);
});

test("a build maps back to the line and column, and changes no source", async () => {
  const app = project(APP);
  const before = app.snapshot();
  const { output } = await build({ ...settings(app), build: { sourcemap: true, write: false } });
  const { code, map } = output.find(({ isEntry }) => isEntry);
  const above = code.slice(0, code.search(/RangeError\(.negative/)).split("\n");
  const place = originalPositionFor(new TraceMap(String(map)), { line: above.length, column: above.at(-1).length });
  expect(code).toContain("__codemodKit");
  expect(place).toMatchObject({ source: "../../cart.ts", line: 6 });
  expect(CART.split("\n")[5].slice(place.column)).toMatch(/^(new )?RangeError/);
  expect(map.sourcesContent).toContain(CART);
  expect(app.snapshot()).toEqual(before);
});

const FILES = {
  "src/a.ts": "A",
  "src/b.cjs": "B",
  "tools/c.jsx": "C",
  "node_modules/dep/index.js": "Dep",
  "src/node_modules/inner/index.js": "Inner",
};

test.each([
  [{}, ["A", "B", "C"]],
  [{ class: ["A", "C"], exclude: "tools" }, ["A"]],
  [{ function: "*" }, []],
  [{ include: "src" }, ["A", "B"]],
  [{ include: ["!**/*.cjs"] }, ["A", "C"]],
  [{ include: ["tools/*.jsx", "node_modules/dep"] }, ["C", "Dep"]],
])("with %j it traces %j", async (options, expected) => {
  expect(await tracedIn(FILES, options)).toEqual(expected);
});

test("sibling workspaces count, and each option replaces the stored one", async () => {
  const stored = { "codemod-kit": { trace: { class: "A", exclude: "src/b.cjs", hooks: false, "on-start": true } } };
  const files = { ...FILES, "package.json": JSON.stringify(stored), "tools/package.json": "{}" };
  expect(await tracedIn(files, {}, "tools")).toEqual(["A"]);
  expect(await tracedIn(files, { class: "*" }, "tools")).toEqual(["A", "C"]);
});

test("code that the command has traced stays as it is", async () => {
  const app = project(APP);
  expect(app.codemod(["trace", "cart.ts", "--member", "add"]).status).toBe(0);
  await build({ ...settings(app), build: { ssr: "main.ts" } });
  expect(withoutTimes(app.node(["dist/main.js"]).stderr)).toBe("→ Cart.add(2)\n← Cart.add = 4\n");
});

test("a file that does not parse gets a warning, and then Vite's own error", async () => {
  const app = project({ "main.ts": "class A {\n  b( {}\n" });
  const warnings = [];
  const customLogger = { ...createLogger("silent"), warn: (message) => warnings.push(message) };
  await expect(
    build({ ...settings(app), logLevel: "warn", customLogger, build: { ssr: "main.ts" } }),
  ).rejects.toThrow();
  expect(warnings.join()).toMatch(/main\.ts:\d:\d: Syntax error: .*The file is not traced/);
});

test.each([
  [{ classes: "A" }, 'there is no option "classes". Did you mean "class"?'],
  [{ include: /src/ }, '"include" must be a string or a list of strings'],
  [{ functions: "yes" }, '"functions" must be true or false'],
  ["src", "the options must be an object"],
])("refuses the options %o", (options, message) => {
  expect(() => trace(options)).toThrow(`trace() of codemod-kit/vite: ${message}`);
});
