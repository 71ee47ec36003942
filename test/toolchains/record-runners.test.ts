import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ALL_TESTS, ASSERT, EXPECT, record, SEQUENTIAL_TESTS, shop, suite, testsOf } from "../record/support.js";
import { createProject } from "../support/project.js";
import { nodeBinary } from "./support/packages.js";
import { toolchain } from "./support/toolchain.js";

const MOCHA = { mocha: "12.0.3", "ts-node": "10.9.2", tsx: "4.23.16", typescript: "5.9.3", pnpm: "12.29.0" };
const JEST = {
  jest: "30.5.2",
  "ts-jest": "29.4.15",
  "@swc/jest": "0.2.39",
  "@swc/core": "1.16.31",
  "jest-environment-jsdom": "30.5.2",
  typescript: "5.9.3",
};
const VITEST_4 = { vitest: "4.1.12", vite: "8.4.4" };
const VITEST_5 = {
  vitest: "5.1.2",
  vite: "8.4.4",
  "@vitest/coverage-v8": "5.1.2",
  "@vitest/coverage-istanbul": "5.1.2",
};

const IMPORT = 'import { Cart, mark } from "./shop.js";';
const REQUIRE = 'const { Cart, mark } = require("./shop.cjs");';

/** A project for the tests of the enclosing `describe`. */
function shared(packages, files, version, kit = false) {
  const app = {};
  beforeAll(() =>
    Object.assign(app, toolchain(packages, files, { node: nodeBinary(version), create: createProject, kit })),
  );
  afterAll(() => app.remove());
  return app;
}

function expectTests(app, command, tests, options) {
  const run = record(app, command.split(" "), options);
  expect(testsOf(run), run.output).toEqual(tests);
  expect(run.status).toBe(Object.values(tests).filter(([outcome]) => outcome === "failed").length);
  expect(run.output).not.toContain("record-preload");
  return run;
}

/** A plain run finds no runtime, and a recorded one after it finds no plain code. */
function expectCachesApart(app, command, tests) {
  const plain = app.sh(command, { env: { CODEMOD_TRACE_FILE: "plain.ndjson" } });
  expect(plain.stdout + plain.stderr).toMatch(/1 failed\W+(1 skipped\W+)?5 passed/);
  expect(plain.stdout + plain.stderr).not.toMatch(/codemod-kit:|__codemodKit/);
  expect(app.sh("test -e plain.ndjson").status).toBe(1);
  expectTests(app, command, tests);
}

describe.each([20, 26])("Mocha on Node %s", (version) => {
  const mochaSuite = (head) => suite({ ...ASSERT, head, beforeAll: "before" });
  const app = shared(
    MOCHA,
    {
      "package.json": '{ "type": "module" }',
      "shop.js": shop(),
      "shop.cjs": shop({ commonJs: true }),
      "ts/shop.ts": shop({ typed: true }),
      "esm.test.js": mochaSuite(`import assert from "node:assert"; ${IMPORT}`),
      "cjs.test.cjs": mochaSuite(`const assert = require("node:assert"); ${REQUIRE}`),
      "ts/shop.test.ts": mochaSuite(`import assert from "node:assert"; ${IMPORT}`),
      "hard.test.js": `${IMPORT} let tries = 0;
        it("retried", function (done) { this.retries(1); done(mark(++tries) < 2 ? new Error("again") : undefined); });
        it("gives up", function () { this.skip(); });
        describe("hook", () => { beforeEach(() => { throw new Error(mark("broken")); }); it("never", () => {}); });`,
    },
    version,
  );

  test.each([
    "esm.test.js",
    "cjs.test.cjs",
    "--node-option import=tsx ts/shop.test.ts",
    "--parallel --jobs 2 esm.test.js",
  ])("mocha %s", (words) => {
    const { lines } = expectTests(app, `mocha ${words}`, SEQUENTIAL_TESTS);
    expect(lines.find(({ outcome }) => outcome === "failed").error).toMatchObject({ actual: 6, expected: 7 });
  });

  test("retries, late skips and failing hooks", () => {
    expectTests(app, "mocha hard.test.js", {
      "": [],
      retried: ["passed", "mark(1)", "mark(2)"],
      "gives up": ["skipped"],
      "hook > never": ["failed", "mark(broken)"],
    });
  });
});

describe.each([20, 26])("Jest on Node %s", (version) => {
  const config = (folder, more) => JSON.stringify({ roots: [folder], cacheDirectory: "<rootDir>/.cache", ...more });
  const compilerOptions = { target: "es2022", module: "commonjs", strict: true, noImplicitAny: false, types: [] };
  const globals = 'import { afterEach, beforeAll, beforeEach, describe, expect, it } from "@jest/globals";';
  // Jest runs no `beforeEach` for a concurrent test.
  const tests = Object.fromEntries(
    Object.entries(ALL_TESTS).map(([name, all]) => [name, all.filter((one) => one !== "mark(each)")]),
  );
  const app = shared(
    JEST,
    {
      "package.json": "{}",
      "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, skipLibCheck: true } }),
      "js/shop.cjs": shop({ commonJs: true }),
      "js/shop.test.js": suite({ ...EXPECT, head: REQUIRE }),
      "ts/shop.ts": shop({ typed: true }),
      "ts/shop.test.ts": suite({ ...EXPECT, head: `${globals} ${IMPORT.replace(".js", "")}` }),
      "esm/package.json": '{ "type": "module" }',
      "esm/shop.js": shop(),
      "esm/shop.test.js": suite({ ...EXPECT, head: IMPORT }),
      "hard/a.test.js": `const { mark } = require("../js/shop.cjs"); jest.retryTimes(1); let tries = 0;
        test("retried", (done) => { done(mark(++tries) < 2 ? new Error("again") : undefined); });
        test.failing("meant to fail", () => { throw new Error(mark("meant")); });`,
      "hard/b.test.js": `jest.useFakeTimers(); jest.mock("node:fs"); const { mark } = require("../js/shop.cjs");
        test.each([1])("row %s", (n) => { setTimeout(() => mark(n), 9); jest.runAllTimers(); });`,
      "broken/a.test.js": 'require("../js/shop.cjs").mark("load"); throw new Error("early");',
      "broken/b.test.js": `const { mark } = require("../js/shop.cjs"); test("fine", () => {});
        afterAll(() => { throw new Error(mark("late")); });`,
      "broken.json": config("broken"),
      "same-key.config.js": 'module.exports = { process: (code) => ({ code }), getCacheKey: () => "same" };',
      "babel.json": config("js"),
      "jsdom.json": config("js", { testEnvironment: "jsdom" }),
      "ts-jest.json": config("ts", { preset: "ts-jest" }),
      "swc.json": config("ts", { transform: { "\\.ts$": "@swc/jest" } }),
      "own.json": config("js", { transform: { "\\.c?js$": "./same-key.config.js" } }),
      "esm.json": config("esm", { transform: {} }),
      "hard.json": config("hard"),
    },
    version,
  );

  test.each(["babel", "ts-jest", "swc", "own"])("with the %s transformer", (name) => {
    const { lines } = expectTests(app, `jest --config ${name}.json`, tests);
    expect(JSON.stringify(lines.find(({ outcome }) => outcome === "failed").error)).toContain("Expected: 7");
    if (version === 20) expectCachesApart(app, `jest --config ${name}.json`, tests);
  });

  test("in jsdom", () => void expectTests(app, "jest --config jsdom.json", tests));

  test("ES modules with no transformer", () => {
    expectTests(app, "env NODE_OPTIONS=--experimental-vm-modules jest --config esm.json", tests);
  });

  test("a file that does not load, and an afterAll hook that fails", () => {
    const { output } = record(app, ["jest", "--config", "broken.json"]);
    expect(output).toContain("warning: broken/a.test.js failed to load");
    expect(output).toContain("✗ afterAll\n  Error: late");
  });

  test("workers, retries, expected failures, fake timers and a mocked fs", () => {
    expectTests(app, "jest --config hard.json --maxWorkers 2 --no-cache", {
      "": [],
      retried: ["passed", "mark(1)", "mark(2)"],
      "meant to fail": ["passed", "mark(meant)"],
      "row 1": ["passed", "mark(1)"],
    });
  });
});

describe.each([
  [4, 20, VITEST_4],
  [5, 26, VITEST_5],
])("Vitest %s on Node %s", (_, version, packages) => {
  const head = 'import { afterEach, beforeAll, beforeEach, describe, expect, it } from "vitest";';
  const app = shared(
    packages,
    {
      "package.json": '{ "type": "module" }',
      "src/shop.ts": shop({ typed: true }),
      "src/shop.test.ts": suite({ ...EXPECT, head: `${head} ${IMPORT}` }),
      "projects.config.js": 'export default { test: { projects: [{ test: { name: "a", dir: "src" } }] } };',
      "hard/a.test.js": `import { test, vi } from "vitest"; import { mark } from "../src/shop.js"; let tries = 0;
        test("retried", { retry: 1 }, () => { if (mark(++tries) < 2) throw new Error("again"); });
        test.fails("meant to fail", () => { throw new Error(mark("meant")); });
        test("gives up", ({ skip }) => skip());`,
      "broken/load.test.js": 'throw new Error("early");',
      "broken/hook.test.js": `import { beforeAll, test } from "vitest"; import { mark } from "../src/shop.js";
        beforeAll(() => { throw new Error(mark("down")); }); test("never", () => {});`,
      "broken/more.test.js": `import { expect, test, vi } from "vitest"; import { mark } from "../src/shop.js";
        test("loose", () => void Promise.reject(new Error("disk full")));
        test("secret", () => expect({ token: ["sk", "123"].join("-") }).toEqual({}));
        test("spies", () => { const on = vi.spyOn(process, "on"); for (let i = 0; i < 3000; i++) mark(i); expect(on).not.toHaveBeenCalled(); });`,
    },
    version,
  );

  test("with no config, and caches that never cross", () => {
    const { lines } = expectTests(app, "vitest run src", ALL_TESTS);
    expect(lines.find(({ outcome }) => outcome === "failed").file).toBe("src/shop.test.ts");
    expectCachesApart(app, "vitest run src", ALL_TESTS);
    const narrowed = record(app, ["vitest", "run", "src"], { flags: ["--member", "add"] });
    expect(narrowed.calls).toEqual(["Cart.add(2)", "Cart.add(3)"]);
  });

  test.each(["--pool threads", "--pool vmThreads", "--config projects.config.js"])("%s", (words) => {
    const { lines } = expectTests(app, `vitest run src ${words}`, ALL_TESTS);
    expect(lines.filter(({ event }) => event === "source").map(({ file }) => file)).toContain("src/shop.ts");
  });

  test("with no isolation, in each file", () => {
    const run = record(app, ["vitest", "run", "--no-isolate", "--maxWorkers=1", "src", "hard"]);
    expect(testsOf(run), run.output).toMatchObject({ ...ALL_TESTS, retried: ["passed", "mark(1)", "mark(2)"] });
  });

  test("failures outside tests are named, and what was compared keeps its secrets", () => {
    const run = record(app, ["vitest", "run", "broken"]);
    expect(run.output).toContain("warning: broken/load.test.js failed to load: early");
    expect(run.output).toContain("warning: Vitest caught an error that nothing handled: disk full");
    const ends = run.lines.filter(({ event }) => event === "test-end");
    expect(Object.fromEntries(ends.map(({ name, outcome }) => [name, outcome]))).toEqual({
      "broken/hook.test.js": "failed",
      never: "skipped",
      loose: "passed",
      secret: "failed",
      spies: "passed",
    });
    expect(JSON.stringify(ends)).not.toContain("sk-123");
  });

  test("retries, expected failures and late skips", () => {
    expectTests(app, "vitest run hard", {
      "": [],
      retried: ["passed", "mark(1)", "mark(2)"],
      "meant to fail": ["passed", "mark(meant)"],
      "gives up": ["skipped"],
    });
  });
});

describe("Vitest 3", () => {
  const app = shared(
    { vitest: "3.2.4", vite: "6.4.1" },
    {
      "package.json": '{ "type": "module" }',
      "shop.js": shop(),
      "shop.test.js": `import { test } from "vitest"; ${IMPORT} test("marks", () => void mark(1));`,
      "kit.test.js": `import { expect, test } from "vitest";
        import { defineTransform } from "codemod-kit";
        import { recordTrace, testTransform } from "codemod-kit/vitest";
        testTransform(defineTransform(({ find, edit }) => { for (const a of find("a")) edit.replace(a, "b"); }), { input: "a;", expected: "b;" });
        test("recordTrace", () => expect(recordTrace).toThrow("Vitest 4.1 or later"));`,
    },
    20,
    true,
  );

  test("is recorded", () => void expectTests(app, "vitest run shop", { "": [], marks: ["passed", "mark(1)"] }));

  test("writes a folder of cases with -u", () => {
    app.write({
      "cases/one.input.ts": "a;",
      "folder.test.js": `import { defineTransform } from "codemod-kit"; import { testTransform } from "codemod-kit/vitest";
        testTransform(defineTransform(({ find, edit }) => { for (const a of find("a")) edit.replace(a, "b"); }), "cases");`,
    });
    expect(app.sh("vitest run folder -u").status).toBe(0);
    expect(app.read("cases/one.expected.ts")).toBe("b;");
  });

  test("runs testTransform, and recordTrace names the version that it needs", () => {
    expect(app.sh("vitest run kit")).toMatchObject({ status: 0, stdout: expect.stringContaining("2 passed") });
  });
});
