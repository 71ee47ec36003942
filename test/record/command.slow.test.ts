import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { transformSync } from "esbuild";
import { afterAll, describe, expect, test } from "vitest";
import { hasSoundHooks } from "../../src/engine/node-version.js";
import { cli, createProject, project, userEnvironment } from "../support/project.js";
import { ALL_TESTS, CALLS, linesOf, nodeTestSuite, record, shop, testsOf, USE } from "./support.js";

const NODE = process.execPath;
const MAIN = [NODE, "main.js"];
const FILES = {
  "package.json": '{ "type": "module" }',
  "shop.js": shop(),
  "main.js": `import { Cart, mark } from "./shop.js"; ${USE}`,
  "shop.test.js": nodeTestSuite("./shop.js"),
  "uses-dep.cjs": `require("dep").mark("dep"); require("./main.js");`,
  "node_modules/dep/index.js": shop({ commonJs: true }),
};

const app = createProject(FILES);
afterAll(app.remove);

test("records a command, changes nothing, and leaves the trace for view", () => {
  const before = app.snapshot();
  const { status, stdout, stderr } = app.codemod(["record", "--", ...MAIN]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: "a 4\n" });
  expect(stderr).toContain("3 calls");
  expect(stderr).toContain("codemod view");
  expect(app.snapshot()).toEqual(before);
  expect(app.codemod(["view"]).stdout).toContain("Cart.#double(2)");
});

test("each run starts a fresh trace, which ends in the source", () => {
  record(app, MAIN);
  const { calls, lines } = record(app, MAIN);
  expect(calls).toEqual(CALLS);
  expect(lines.at(-1)).toEqual({ v: 2, event: "source", file: "shop.js", text: shop() });
});

test("an unchanged project loads neither the tracer nor yargs, and a changed file is traced anew", () => {
  const loaded = 'Object.keys(require.cache).some((path) => path.endsWith("tracer.cjs"))';
  const own = project({ "shop.cjs": shop({ commonJs: true }) });
  const run = () =>
    record(own, [NODE, "-p", `require("./shop.cjs").mark(1), ${loaded}`], { env: { NODE_DEBUG: "esm" } });
  expect(run().stdout).toBe("true\n");
  const again = run();
  expect(again).toMatchObject({ stdout: "false\n", calls: ["mark(1)"] });
  expect(again.stderr).toContain("dist/cli.js");
  expect(again.stderr).not.toMatch(/yargs|ts-morph/);
  own.write({ "shop.cjs": "exports.mark = function () {}; exports.other = function () {};" });
  expect(run().stdout).toBe("true\n");
});

test.each([
  [["--class", "Cart"], CALLS.slice(1)],
  [["--function", "mark"], ["mark(a)"]],
  [
    ["--include", "dep", "--exclude", "Cart"],
    ["mark(dep)", "mark(a)"],
  ],
  [["--include", "dep", "--include", "main.js"], ["mark(dep)"]],
])("takes %j", (flags, calls) => {
  expect(record(app, [NODE, "uses-dep.cjs"], { flags }).calls).toEqual(calls);
});

test("--include follows a link to a package, as pnpm makes them", () => {
  const own = project({ "node_modules/.store/dep@1/index.js": shop({ commonJs: true }) });
  symlinkSync(".store/dep@1", own.path("node_modules/dep"));
  expect(record(own, [NODE, "-e", 'require("dep").mark(1)'], { flags: ["--include", "dep"] }).calls).toEqual([
    "mark(1)",
  ]);
});

test("--lines records lines, and says when it names nothing", () => {
  const { lines, stderr } = record(app, MAIN, { flags: ["--lines", "Cart.add", "--lines", "marc"] });
  expect(lines.filter(({ event }) => event === "line").map(({ line }) => line)).toEqual([5]);
  expect(stderr).toContain("warning: --lines marc matched nothing");
  expect(stderr).not.toContain("--lines Cart.add matched");
});

test("built code gets its lines, and its source from the map, whenever that changes", () => {
  const source = (gap) => `${gap}function twice(n: number) {\n  return n * 2;\n}\ntwice(1);`;
  const own = project();
  for (const [gap, line] of [
    ["", 2],
    ["\n\n", 4],
  ]) {
    const { code, map } = transformSync(source(gap), { loader: "ts", sourcefile: "a.ts", sourcemap: true });
    own.write({ "a.js": `${code}//# sourceMappingURL=a.js.map`, "a.js.map": map });
    const { lines } = record(own, [NODE, "a.js"], { flags: ["--lines", "twice"] });
    expect(lines.findLast(({ event }) => event === "line").line).toBe(line);
    expect(lines.at(-1)).toMatchObject({ file: "a.ts", text: source(gap) });
  }
});

test("--no-values leaves values and source out", () => {
  const { calls, lines } = record(app, MAIN, { flags: ["--no-values"] });
  expect(calls).toEqual(["mark()", "Cart.add()", "Cart.#double()"]);
  expect(lines.filter((line) => "value" in line || "text" in line)).toEqual([]);
});

test("--failed keeps the failing tests, and the closing lines show their calls", () => {
  const run = record(app, [NODE, "shop.test.js"], { flags: ["--failed"] });
  expect(testsOf(run)).toEqual({ "": [], "shop > fails": ALL_TESTS["shop > fails"] });
  expect(run.status).toBe(1);
  expect(run.stderr).toMatch(/shop > fails.*Cart\.add\(3\)/s);
});

test("a test that node:test cancels for a failed hook gets the hook's error and call", () => {
  const own = project({
    ...FILES,
    "a.test.js": `import { before, describe, it } from "node:test"; import { mark } from "./shop.js";
      function connect() { throw new Error(mark("down")); }
      describe("db", () => { before(() => connect()); it("reads", () => {}); });`,
  });
  const { stderr } = record(own, [NODE, "a.test.js"], { flags: ["--function", "connect"] });
  expect(stderr).toContain("✗ db > reads\n  Error: down\n  Raised outside the test:\n  connect() ✗ Error: down\n");
});

test("warns of a file that ran in two versions, and of a body with an inline snapshot", () => {
  const own = project({ ...FILES, "main.js": `${FILES["main.js"]}\nconst same = (a) => a.toMatchInlineSnapshot();` });
  const { stderr } = record(own, ["sh", "-c", `${NODE} main.js; sleep 0.1; echo // >>shop.js; ${NODE} main.js`]);
  expect(stderr).toContain("warning: shop.js changed during the run");
  expect(stderr).toContain("same is not traced: the test runner finds its inline snapshot");
});

test("--open shows the page", () => {
  const { status, stderr } = app.codemod(["record", "--open", "--", ...MAIN], { env: { BROWSER: "true" } });
  expect(status).toBe(0);
  expect(app.read(/the page is (.*)/.exec(stderr)[1])).toContain("<!doctype html>");
});

test("a hook flag arms the debugger with no rewrite, and none is armed by default", () => {
  const crash = project({ "a.js": "function f() { const local = 40 + 2; throw new Error('no'); } f();" });
  expect(record(crash, [NODE, "a.js"]).stderr).not.toContain("local = 42");
  const { status, stderr } = record(crash, [NODE, "a.js"], { flags: ["--on-exception"] });
  expect(stderr).toContain("local = 42");
  expect(status).toBe(1);
});

describe("passing through", () => {
  test("input, arguments, NODE_OPTIONS and the exit code", () => {
    const code = "console.log(fs.readFileSync(0, 'utf8'), process.title, process.argv.slice(1)); process.exit(7)";
    const options = { input: "typed", env: { NODE_OPTIONS: "--title=mine" } };
    const run = record(app, [NODE, "-e", code, "--", "1e3", "--help", "a b"], options);
    expect(run).toMatchObject({ status: 7, stdout: "typed mine [ '1e3', '--help', 'a b' ]\n" });
  });

  test("a script's own NODE_OPTIONS, which takes the place of ours", () => {
    const line = `NODE_OPTIONS=--title=mine node -p 'require("./main.js"), process.title'`;
    const run = record(app, ["sh", "-c", line], { env: { PATH: `${dirname(NODE)}:${process.env.PATH}` } });
    expect(run).toMatchObject({ stdout: "a 4\nmine\n", calls: CALLS });
  });

  test("death by a signal", () => {
    expect(record(app, ["sh", "-c", "kill -TERM $$"])).toMatchObject({ status: null, signal: "SIGTERM" });
  });

  test("the terminal", () => {
    const line = `${NODE} ${cli} record -- sh -c 'test -t 0 && test -t 1 && test -t 2 && echo all three'`;
    expect(app.run("script", ["-qec", line, "/dev/null"]).stdout).toContain("all three");
  });

  // The command counts its SIGINTs until a SIGUSR2, which is sent after them and so arrives after them.
  const COUNT = `let count = 0; setInterval(() => {}, 1e5);
    process.on("SIGINT", () => console.log(++count)).on("SIGUSR2", () => process.exit(count));
    console.log("ready");`;

  test.each([
    ["to record alone", 1],
    ["to the whole group, as Ctrl-C is", -1],
  ])("a signal %s reaches the command once", async (_, sign) => {
    const args = [cli, "record", "--", NODE, "-e", COUNT];
    const child = spawn(NODE, args, { cwd: app.root, env: userEnvironment(), detached: true });
    await once(child.stdout, "data");
    process.kill(sign * child.pid, "SIGINT");
    await once(child.stdout, "data");
    child.kill("SIGUSR2");
    expect(await once(child, "exit")).toEqual([1, null]);
  });
});

describe("it says why", () => {
  test.each([
    [["true"], [], "started no Node process"],
    [[NODE, "-e", "0"], [], "Node loaded no file of this project"],
    [[NODE, "shop.js"], [], "none of their traced code ran"],
    [MAIN, ["--class", "Card"], "--class Card matched nothing"],
  ])("%j with %j records nothing", (command, flags, reason) => {
    const { status, stderr } = record(app, command, { flags });
    expect(status).toBe(0);
    expect(stderr).toContain("nothing was recorded");
    expect(stderr).toContain(reason);
  });

  test("coverage is off the mark", () => {
    expect(record(app, MAIN, { env: { NODE_V8_COVERAGE: project().root } }).stderr).toContain("counted the added code");
  });

  test("the trace is cut short", () => {
    const { stderr } = record(app, MAIN, { env: { CODEMOD_TRACE_FILE_LIMIT: "400" } });
    expect(stderr).toMatch(/codemod record: .*size limit.*CODEMOD_TRACE_FILE_LIMIT/s);
  });

  test.each([
    [["npm", "test"], "Give the command to record after --"],
    [["src", "--", "true"], "Give the command to record after --"],
    [["--"], "Give the command to record after --"],
    [["--line", "a", "--", "true"], 'record has no flag --line\n  Did you mean "--lines"?'],
    [["--events", "cal", "--", "true"], 'There is no event "cal"'],
    [["--include", "missing", "--", "true"], "--include missing: there is no such file, folder or installed package"],
    [["--rewrite", "--lines", "a", "--", "true"], "--lines works only in memory"],
    [["--rewrite", "--include", "dep", "--", "true"], "--rewrite does not change installed packages"],
    [["--out", "shop.js", "--", "true"], "--out would overwrite shop.js, which is not a trace"],
    [["--out", "page.html", "--", "true"], "codemod view --out page.html"],
    [["--out", "node_modules", "--", "true"], "--out must name a file"],
    [["--", "no-such-command"], 'There is no command "no-such-command"'],
  ])("it refuses %j", (words, message) => {
    const { status, stderr } = app.codemod(["record", ...words]);
    expect(stderr).toContain(message);
    expect(status).toBe(2);
    expect(app.read("shop.js")).toBe(shop());
  });
});

test("the cache keeps one trace for each project, and forgets projects that are gone", () => {
  const [home, gone] = [project(), createProject(FILES)];
  const options = { env: { XDG_CACHE_HOME: home.root } };
  const caches = () => readdirSync(home.path("codemod-kit")).map((name) => home.path(`codemod-kit/${name}`));
  gone.codemod(["record", "--", "true"], options);
  const [first] = caches();
  gone.remove();
  app.codemod(["record", "--", "true"], options);
  app.codemod(["record", "--", ...MAIN], options);
  expect(existsSync(first)).toBe(false);
  const runs = readdirSync(caches()[0]).filter((name) => name.startsWith("run-"));
  expect(runs.map((name) => linesOf(`${caches()[0]}/${name}/trace.ndjson`).length)).toEqual([7]);
});

test("registerHooks is used only where it is sound", () => {
  const sound = ["22.22.3", "22.23.0", "24.11.1", "24.12.0", "25.1.0", "26.0.0-nightly1"];
  const faulty = ["20.20.2", "22.15.0", "22.22.2", "23.11.0", "24.11.0", "25.0.0"];
  expect([...sound, ...faulty].filter((version) => hasSoundHooks(version))).toEqual(sound);
});
