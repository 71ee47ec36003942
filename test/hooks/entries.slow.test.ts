import { describe, expect, test } from "vitest";
import { startedFiles } from "../../transforms/hooks/scripts.js";
import { project } from "../support/project.js";

const CODE = 'require("node:os");\n';

/** The files that get hooks, among these. */
function entriesOf(manifest, names, more = {}, args = []) {
  const files = Object.fromEntries(names.map((name) => [name, CODE]));
  const app = project({ "package.json": JSON.stringify(manifest), "other.js": CODE, ...files, ...more });
  expect(app.codemod(["hooks", ...args])).toMatchObject({ status: 0, stderr: "" });
  const entries = Object.entries(app.snapshot()).filter(
    ([name, text]) => !name.startsWith(".") && text?.includes('("codemod hooks --'),
  );
  return entries.map(([name]) => name).sort();
}

describe("entry points", () => {
  const LIBRARY = "exports.a = 1;\n";

  test("come from bin, and not from exports or a library's main", () => {
    const manifest = {
      bin: { a: "bin/a.js", b: "./bin/b.cjs" },
      main: "lib",
      exports: { ".": { types: "./x.d.ts", import: "./x.mjs" }, "./y": ["./y.js"], "./*": "./*.js", "./z": null },
    };
    const others = ["lib/index.js", "x.mjs", "y.js", "x.d.ts", "index.js"];
    expect(entriesOf(manifest, ["bin/a.js", "bin/b.cjs", ...others])).toEqual(["bin/a.js", "bin/b.cjs"]);
  });

  test("include a main that is there to be run", () => {
    const packages = {
      plain: CODE,
      asks: `${LIBRARY}if (require.main === module) run();`,
      commonjs: LIBRARY,
      esm: "export default 1;",
      barrel: 'export * from "./a.js";',
    };
    const files = Object.entries(packages).flatMap(([name, text]) => [
      [`${name}/package.json`, '{"main":"app.js"}'],
      [`${name}/app.js`, text],
    ]);
    expect(entriesOf({}, [], Object.fromEntries(files))).toEqual(["asks/app.js", "plain/app.js"]);
  });

  test.each([
    "node app.ts",
    "NODE_ENV=production node --env-file=.env -r ./setup.js app.js --config other.js",
    "tsx watch --import ./setup.js 'app.ts'",
    "npm run build && npm run server",
    "tsc && cross-env A=1 nodemon app",
    "nodemon --watch setup.js -e ts --exec ts-node app.ts",
    'nodemon --exec "tsc && node app.js"',
    'concurrently "npm:server" "vite --host"',
    "node --run server",
    "deno run -A app.ts",
    "node .",
    "nodemon",
  ])("come from the script %s", (line) => {
    for (const name of ["start", "dev", "start:prod"]) {
      const scripts = { start: "vite", [name]: line, build: "node setup.js", server: "node app.ts" };
      expect(startedFiles(scripts, "app.ts")).toEqual([expect.stringMatching(/^app(\.[jt]s)?$/)]);
    }
  });

  test("come from the dev script, and from Nest's entry", () => {
    const scripts = { start: "nest start", dev: "tsx tool.ts" };
    expect(entriesOf({ scripts }, ["src/main.ts", "src/app.ts", "tool.ts"])).toEqual(["src/main.ts", "tool.ts"]);
    const projects = { a: { sourceRoot: "apps/a", entryFile: "boot" }, b: { type: "library", sourceRoot: "libs/b" } };
    const more = { "nest-cli.json": JSON.stringify({ projects }) };
    expect(entriesOf({}, ["apps/a/boot.ts", "libs/b/main.ts"], more)).toEqual(["apps/a/boot.ts"]);
  });

  test("include the source of what a launcher runs, also on a second run", () => {
    const more = {
      "bin/cli.mjs": '#!/usr/bin/env node\n// Starts it.\nimport "../dist/cli.js";\n',
      "src/cli.ts": CODE,
    };
    const app = project({ "package.json": '{"bin":"bin/cli.mjs"}', ...more });
    for (const _ of [1, 2])
      expect(app.codemod(["hooks"]).stdout).toMatch(/debugger hooks in bin.cli.mjs, src.cli.ts\)/);
    app.codemod(["untrace"]);
    expect(app.codemod(["hooks", "bin"]).stdout).toContain("the imports of bin/cli.mjs run before its hooks");
  });

  test("come from shebangs, and from each package of a monorepo", () => {
    const more = { "tool.ts": `#!/usr/bin/env tsx\n${CODE}`, "packages/a/package.json": '{"bin":"a.js"}' };
    expect(entriesOf({}, ["packages/a/a.js", "packages/a/b.js"], more)).toEqual(["packages/a/a.js", "tool.ts"]);
  });

  test("are mapped from built paths to source through a tsconfig chain", () => {
    const more = {
      "tsconfig.build.json": '\ufeff{ /* note */ "extends": ["shared/base", "./config/paths"], }',
      "config/paths.json": '{"compilerOptions":{"outDir":"../target"},"extends":"../tsconfig.build.json"}',
      "node_modules/shared/base.json": '{"compilerOptions":{"rootDir":"${configDir}/code"}}',
    };
    const manifest = { bin: { cli: "target/cli.mjs", ui: "target/ui/main.js" } };
    const sources = ["code/cli.mts", "code/ui/main.tsx"];
    expect(entriesOf(manifest, [...sources, "target/cli.mjs"], more)).toEqual(sources);
  });

  test("are mapped from dist to src when a bundler builds them", () => {
    expect(entriesOf({ bin: "dist/cli.js" }, ["src/cli.ts", "src/lib.ts"])).toEqual(["src/cli.ts"]);
  });

  test("are only those of --entry when it is given", () => {
    expect(entriesOf({}, ["index.js", "a.js", "b.js"], {}, ["--entry", "a.js", "--entry=b.js"])).toEqual([
      "a.js",
      "b.js",
    ]);
  });

  test("include one file named alone, but not each of several", () => {
    expect(entriesOf({}, ["index.js"], {}, ["other.js"])).toEqual(["other.js"]);
    expect(entriesOf({}, ["index.js"], {}, ["other.js", "index.js"])).toEqual(["index.js"]);
  });

  test("a broken tsconfig is named, and the rest goes on", () => {
    const app = project({ "package.json": "{}", "tsconfig.json": "{\n  oops", "index.js": CODE });
    expect(app.codemod(["hooks"])).toMatchObject({
      status: 0,
      stderr: "index.js: warning: Entry points may be missed, because tsconfig.json:2:3 is not valid JSON\n",
    });
  });
});

describe("flags", () => {
  const files = { "package.json": "{}", "index.js": CODE, "lib.js": CODE };

  test.each([
    [[], "--on-signal SIGINT --on-exception"],
    [["--on-signal"], "--on-signal SIGINT"],
    [["--on-signal", "index.js"], "--on-signal SIGINT"],
    [["--on-signal", "usr2", "--on-signal=SIGINT"], "--on-signal SIGUSR2 --on-signal SIGINT"],
    [["--on-signal", "--on-start"], "--on-signal SIGINT --on-start"],
    [["--on-exception"], "--on-exception"],
    [["--no-on-exception"], "--on-signal SIGINT"],
    [["--attach"], "--on-signal SIGINT --on-exception --attach"],
  ])("%j replace earlier hooks, and a second run changes nothing", (args, label) => {
    const app = project(files);
    app.codemod(["hooks", "--on-start"]);
    app.codemod(["hooks", ...args]);
    expect(app.read("index.js").match(/__hooks\(".*/g)).toEqual([`__hooks("codemod hooks ${label}"); ${CODE.trim()}`]);
    expect(app.codemod(["hooks", "--check", ...args]).status).toBe(0);
  });

  test.each([
    [["--on-signal", "SIGNOPE"], '"SIGNOPE" is not a signal'],
    [["--on-signal", "SIGKILL"], "SIGKILL cannot be caught"],
    [["--entry", "gone.js"], "--entry gone.js: there is no such file"],
    [["index.js", "--entry", "lib.js"], "--entry lib.js is not among the files"],
    [["l*.js"], "No entry point is among the files"],
  ])("%j is an error, and nothing is written", (args, message) => {
    const app = project(files);
    const before = app.snapshot();
    expect(app.codemod(["hooks", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(app.snapshot()).toEqual(before);
  });
});
