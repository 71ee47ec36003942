import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ALL_TESTS, CALLS, nodeTestSuite, record, shop, testsOf, USE } from "../record/support.js";
import { createProject } from "../support/project.js";
import { installPackages, nodeBinary } from "./support/packages.js";
import { toolchain } from "./support/toolchain.js";

const PACKAGES = {
  mocha: "12.0.3",
  "ts-node": "10.9.2",
  tsx: "4.23.16",
  typescript: "5.9.3",
  pnpm: "12.29.0",
};

const compilerOptions = { module: "node16", target: "es2022", strict: true, types: [], sourceMap: true };
const importing = (from) => `import { Cart, mark } from "${from}"; ${USE}`;

const FILES = {
  "package.json": JSON.stringify({ type: "module", scripts: { start: "node js/main.js" } }),
  "tsconfig.json": JSON.stringify({ compilerOptions, include: ["esm", "cjs"] }),
  "js/shop.js": shop(),
  "js/main.js": importing("./shop.js"),
  "js/shop.cjs": shop({ commonJs: true }),
  "js/main.cjs": `const { Cart, mark } = require("./shop.cjs"); ${USE}`,
  "js/require-esm.cjs": 'require("./main.js");',
  "js/fork.js": 'import { fork } from "node:child_process"; fork("js/main.js");',
  "js/shell.js": 'import { execSync } from "node:child_process"; execSync("node js/main.cjs", { stdio: "inherit" });',
  "js/worker.js": 'import { Worker } from "node:worker_threads"; new Worker("./js/main.js");',
  "js/bare-worker.js": 'import { Worker } from "node:worker_threads"; new Worker("./js/main.cjs", { execArgv: [] });',
  "js/shop.test.js": nodeTestSuite("./shop.js"),
  "esm/shop.ts": shop({ typed: true }),
  "esm/main.ts": importing("./shop.js"),
  "stripped/main.ts": importing("../esm/shop.ts"),
  "stripped/shop.test.ts": nodeTestSuite("../esm/shop.ts"),
  "cjs/package.json": "{}",
  "cjs/shop.ts": shop({ typed: true }),
  "cjs/main.ts": importing("./shop"),
};

describe.each([20, 26])("on Node %s", (version) => {
  let app;
  beforeAll(() => {
    app = toolchain(PACKAGES, FILES, { node: nodeBinary(version), create: createProject });
  });
  afterAll(() => app.remove());

  const expectRecorded = (command, file) => {
    const { status, stdout, calls, opened, output } = record(app, command.split(" "));
    expect({ status, calls }, output).toEqual({ status: 0, calls: CALLS });
    expect(stdout).toMatch(/^a 4$/m);
    expect(opened.map((call) => `${call.file}:${call.line}`)).toEqual([8, 5, 6].map((line) => `${file}:${line}`));
  };

  test.each([
    ["node js/main.js", "js/shop.js"],
    ["node js/main.cjs", "js/shop.cjs"],
    ["node js/require-esm.cjs", "js/shop.js"],
    ["npm start", "js/shop.js"],
    ["pnpm --config.verify-deps-before-run=false start", "js/shop.js"],
    ["npx --no -- tsx esm/main.ts", "esm/shop.ts"],
    ["node js/fork.js", "js/shop.js"],
    ["node js/shell.js", "js/shop.cjs"],
    ["node js/worker.js", "js/shop.js"],
    ["node js/bare-worker.js", "js/shop.cjs"],
    ["tsx cjs/main.ts", "cjs/shop.ts"],
    ["node --import tsx esm/main.ts", "esm/shop.ts"],
    ["ts-node cjs/main.ts", "cjs/shop.ts"],
    ["node --loader ts-node/esm esm/main.ts", "esm/shop.ts"],
  ])("records %s", expectRecorded);

  test.runIf(version > 20)("records TypeScript whose types Node strips", () => {
    expectRecorded("node stripped/main.ts", "esm/shop.ts");
  });

  test("gives built output the positions of its source, and leaves the compiler's helpers out", () => {
    expect(app.sh("tsc --outDir out && echo {} > out/cjs/package.json").stdout).toBe("");
    expectRecorded("node out/esm/main.js", "esm/shop.ts");
    expectRecorded("node out/cjs/main.js", "cjs/shop.ts");
    expect(app.sh("esbuild cjs/main.ts --bundle --sourcemap --platform=node --outfile=out/all.cjs").status).toBe(0);
    expectRecorded("node out/all.cjs", "cjs/shop.ts");
  });

  test("tsx's cache serves no traced code to a plain run", () => {
    expectRecorded("tsx esm/main.ts", "esm/shop.ts");
    expect(app.sh("tsx esm/main.ts")).toMatchObject({ status: 0, stdout: "a 4\n", stderr: "" });
    expectRecorded("tsx esm/main.ts", "esm/shop.ts");
  });

  test.each(["node --test js/shop.test.js", "node js/shop.test.js", "tsx --test stripped/shop.test.ts"])(
    "each call belongs to its test under %s",
    (command) => {
      const run = record(app, command.split(" "));
      expect(testsOf(run), run.output).toEqual(ALL_TESTS);
      expect(run.status).toBe(1);
      expect(run.lines.find(({ outcome }) => outcome === "failed")).toMatchObject({
        file: command.split(" ").at(-1),
        error: { actual: 6, expected: 7 },
      });
    },
  );
});

test("Bun is recorded with --rewrite, as the advice says", () => {
  const name = `@oven/bun-linux-${process.arch === "arm64" ? "aarch64" : "x64"}`;
  const command = [`${installPackages({ [name]: "1.5.0" })}/${name}/bin/bun`, "esm/main.ts"];
  const app = toolchain({}, FILES);
  const before = app.snapshot("esm");
  expect(record(app, command).stderr).toContain("add --rewrite");
  const { calls, stdout, output } = record(app, command, { flags: ["--rewrite", "--include", "esm"] });
  expect({ calls, stdout }, output).toEqual({ calls: CALLS, stdout: "a 4\n" });
  expect(app.snapshot("esm")).toEqual(before);
});
