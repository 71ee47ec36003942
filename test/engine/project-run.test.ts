import { chmodSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { runPipeline } from "../../src/engine/pipeline.js";
import { exitCodeOf } from "../../src/engine/report/report.js";
import { jsonReporter } from "../../src/engine/report/reporters/json.js";
import { textReporter } from "../../src/engine/report/reporters/text.js";
import { isScript } from "../../src/engine/transform/parse.js";
import { defineProjectTransform, defineTransform } from "../../src/index.js";
import { project } from "../support/project.js";

const display = { verbose: false, diff: true, colour: {} };

/** Runs transforms on `src` in this process, as if it were started in `cwd`. */
function run(files, transforms, { mode = "write", cwd = ".", notice = undefined, ...more } = {}) {
  const spy = vi.spyOn(process, "cwd").mockReturnValue(files.path(cwd).replace(/\/$/, ""));
  onTestFinished(() => spy.mockRestore());
  const projectSteps = [transforms].flat().map((transform) => ({ transform, options: {} }));
  const job = { verb: "changed", steps: [], projectSteps, selects: isScript, ...more };
  return runPipeline(job, { patterns: ["src"] }, { command: "run", mode, notice });
}

const font = Buffer.from([0, 1, 0, 0, 200, 10]);
const input = {
  "app/package.json": "{}",
  "app/src/a b.ts": '\ufeffimport "./old/c";\r\nconst é = 1;\r\n',
  "app/src/old/c.ts": "#!/bin/env node\nimport '../a b';",
  "app/src/old/d.ttf": font,
  "app/src/gone/e.ts": "",
  "app/src/gone/f.ttf": font,
  "app/src/z.ts": "z;\n",
};
const reshape = defineProjectTransform(({ project }) => {
  project.getDirectoryOrThrow("src/old").move("../new/deep");
  project.getDirectoryOrThrow("src/new").copy("../twin");
  project.getDirectoryOrThrow("src/gone").delete();
  project.createSourceFile("src/empty.ts");
  project.createSourceFile("src/n.ts", "n;");
  project.getSourceFileOrThrow("z.ts").addStatements("y;");
});

test("a dry run and a check write nothing, and git makes of the patch what a run writes", async () => {
  const [files, patched] = [project(input), project(input)];
  for (const one of [files, patched]) chmodSync(one.path("app/src/old/c.ts"), 0o755);
  patched.run("git", ["init", "-q"]);
  const before = patched.snapshot("app");
  expect(exitCodeOf(await run(patched, reshape, { mode: "check", cwd: "app" }))).toBe(1);
  const { stdout } = await textReporter(await run(patched, reshape, { mode: "dry-run", cwd: "app" }), display);
  expect(patched.snapshot("app")).toEqual(before);
  expect(patched.run("git", ["apply"], { input: stdout, cwd: "app" })).toMatchObject({ status: 0 });

  const report = JSON.parse((await jsonReporter(await run(files, reshape, { cwd: "app" }), {})).stdout);
  expect(files.snapshot("app")).toEqual(patched.snapshot("app"));
  expect(files.read("app/src/a b.ts")).toBe('\ufeffimport "./new/deep/c";\r\nconst é = 1;\r\n');
  expect(statSync(files.path("app/src/new/deep/c.ts")).mode & 0o777).toBe(0o755);
  expect(report).toMatchObject({ version: 1, exitCode: 0, summary: { changed: 10, failed: 0 } });
  expect(report.files).toContainEqual({
    path: "src/new/deep/c.ts",
    status: "changed",
    from: "src/old/c.ts",
    notes: [],
  });
  expect(report.files).toContainEqual({ path: "src/gone/e.ts", status: "removed", notes: [] });
});

const moveA = defineProjectTransform(({ project }) => void project.getSourceFileOrThrow("a.ts").move("lib/a.ts"));
const pair = { "package.json": "{}", "src/a.ts": "export {};", "src/b.ts": 'import "./a";' };

test("transforms of both kinds follow each other, and a moved file keeps its encoding", async () => {
  const files = project({ ...pair, "src/a.ts": Buffer.from("\ufeffexport {};", "utf16le") });
  const mark = defineTransform(({ path, text, edit }) => edit.insert(text.length, `/*${path.includes("lib")}*/`));
  await run(files, [mark, moveA, mark]);
  expect(files.snapshot("src")).toEqual({
    lib: null,
    "lib/a.ts": Buffer.from("\ufeffexport {};/*false*//*true*/", "utf16le").toString("latin1"),
    "b.ts": 'import "./lib/a";/*false*//*false*/',
  });
});

test.each([
  ["a read-only file", (files) => chmodSync(files.path("src/b.ts"), 0o444), "read-only"],
  ["a file in the way of a folder", (files) => writeFileSync(files.path("src/lib"), ""), "ENOTDIR"],
  [
    "a link that leads out of the project",
    (files) => symlinkSync(project().root, files.path("src/lib")),
    "outside the project",
  ],
  ["a file that is left out", () => ({ exclude: ["b.ts"] }), "--exclude leaves it out"],
])("%s leaves every file as it was", async (_, prepare, message) => {
  const files = project(pair);
  const more = prepare(files);
  const before = files.snapshot();
  const report = await run(files, moveA, more);
  expect([exitCodeOf(report), files.snapshot()]).toEqual([2, before]);
  expect((await textReporter(report, display)).stderr).toMatch(new RegExp(`${message}[^]*No file was changed`));
});

test("a change reaches the packages under the working folder that nothing lists", async () => {
  const files = project({
    "src/package.json": "{}",
    "src/a.ts": "export {};",
    "app/package.json": "{}",
    "app/b.ts": 'import "../src/a";',
  });
  await run(files, moveA);
  expect(files.read("app/b.ts")).toBe('import "../src/lib/a";');
});

test("what another program saves during the run is not lost", async () => {
  const files = project(pair);
  const report = await run(files, [moveA, defineProjectTransform(() => files.write({ "src/b.ts": "saved" }))]);
  expect(files.snapshot("src")).toEqual({ "a.ts": "export {};", "b.ts": "saved" });
  expect(report.files).toMatchObject([{ path: "src/b.ts", status: "failed" }]);
});

test("what still leads to a file that is gone gets a warning", async () => {
  const files = project({ ...pair, "package.json": '{ "bin": "./src/a.ts" }' });
  const report = await run(
    files,
    defineProjectTransform(({ files }) => files[0].delete()),
  );
  expect((await textReporter(report, display)).stderr).toBe(
    "package.json:1:11: warning: This still leads to src/a.ts, which is deleted\n" +
      "src/b.ts:1:9: warning: This still leads to src/a.ts, which is deleted\n",
  );
});

const warningsOf = async (files, transform) =>
  (await textReporter(await run(project(files), transform), display)).stderr.split("\n").filter(Boolean);

test("a move warns of the markup, style sheets and globs that it leaves leading nowhere", async () => {
  const files = {
    "src/a.ts": "export {};",
    "src/glob.ts": 'import.meta.glob("./a*.ts"); import.meta.glob("./**/*.ts");',
    "src/p.astro": '---\nimport "./a";\nimport "./glob";\n---',
    "src/ui/b.css": "a { background: url(../x.png), url(y.png) }",
    "src/ui/y.png": "",
    "src/x.png": "",
    "src/__mocks__/a.ts": "",
    "src/lib/__mocks__/a.ts": "",
  };
  const moves = defineProjectTransform(({ project }) => {
    project.getSourceFileOrThrow("./src/a.ts").move("lib/a.ts");
    project.getDirectoryOrThrow("src/ui").move("../lib/ui");
  });
  expect(await warningsOf(files, moves)).toEqual([
    "src/__mocks__/a.ts: warning: This file belongs to one that has moved, and could not follow it to src/lib/__mocks__/a.ts",
    "src/glob.ts:1:19: warning: This still leads to src/a.ts, which has moved to src/lib/a.ts",
    "src/lib/ui/b.css:1:21: warning: From its new folder, this no longer leads to src/x.png",
    "src/p.astro:2:9: warning: This still leads to src/a.ts, which has moved to src/lib/a.ts",
  ]);
});

test("a move warns of globs through an alias or from the root, and follows a sum of strings", async () => {
  const globs = [
    'import.meta.glob("@/pages/*.ts");',
    'import.meta.glob("/src/pages/*.ts");',
    'import("./pages/" + a);',
  ];
  const files = project({
    "package.json": "{}",
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    "src/main.ts": globs.join("\n"),
    "src/pages/a.ts": "",
  });
  const move = defineProjectTransform(({ project }) => void project.getDirectoryOrThrow("src/pages").move("../views"));
  const { stderr } = await textReporter(await run(files, move), display);
  expect(stderr.match(/^\S+/gm)).toEqual(["src/main.ts:1:19:", "src/main.ts:2:19:"]);
  expect(files.read("src/main.ts")).toContain('import("./views/" + a);');
});

test("a move in a built workspace warns of what the stale build hides, and of what the file leaves behind", async () => {
  const config = JSON.stringify({ compilerOptions: { module: "nodenext", rootDir: ".", outDir: "dist" } });
  const core = { name: "core", type: "module", exports: { "./a": "./dist/a.js" }, imports: { "#b": "./b.js" } };
  const files = project({
    "package.json": '{ "workspaces": ["src/*"] }',
    "src/core/package.json": JSON.stringify(core),
    "src/core/tsconfig.json": config,
    "src/core/a.ts": 'import "#b";',
    "src/core/b.ts": "",
    "src/core/dist/a.js": "",
    ".gitignore": "dist",
    "src/app/package.json": '{ "type": "module" }',
    "src/app/tsconfig.json": config,
    "src/app/main.ts": 'import "core/a";',
    "src/other/package.json": '{ "type": "module" }',
    "src/other/main.ts": 'import "core/a";',
  });
  const move = defineProjectTransform(({ project }) => void project.getSourceFileOrThrow("a.ts").move("../app/a.ts"));
  const { stderr } = await textReporter(await run(files, move), display);
  expect(stderr.replace(/:\d+:\d+: warning/g, "").split("\n")).toEqual([
    "src/app/a.ts: From its new folder, this no longer leads to src/core/b.ts",
    "src/core/package.json: This still leads to src/core/a.ts, which has moved to src/app/a.ts",
    "src/other/main.ts: This still leads to src/core/a.ts, which has moved to src/app/a.ts",
    "",
  ]);
  expect(files.read("src/app/main.ts")).toBe('import "./a.js";');
});

const CLASH = "Renaming f to g changes what this name means, as g is in use here";
const MOCKED = "This still names f, which is renamed";
test.each([
  ["function h(g) { return f() + g; }", [CLASH]],
  ["const g = 1;", [CLASH]],
  ["g();", [CLASH]],
  ["function h(g) { return g; }\nf();", []],
  ["type g = 1; let a: g; ({ g: f }).g;", []],
  ['vi.mock("./a", async () => ({ ...(await vi.importActual("./a")), f() {} }));', [MOCKED]],
  ['jest.spyOn(all, "f");', [MOCKED]],
  ['{ const { f } = require("./a"); }', [MOCKED]],
  ['vi.mock("./other", () => ({ f() {} }));', []],
])("a rename that meets %j warns: %j", async (code, warnings) => {
  const files = {
    "tsconfig.json": '{ "compilerOptions": { "noLib": true, "types": [] } }',
    "src/a.ts": "export function f() {}",
    "src/b.ts": `import { f } from "./a";\n${code}`,
  };
  const rename = defineProjectTransform(({ files }) => void files[0].getFunctionOrThrow("f").rename("g"));
  expect((await warningsOf(files, rename)).map((line) => line.split("warning: ")[1])).toEqual(warnings);
});

test("so does a rename in a transform of one file", async () => {
  const rename = defineTransform(({ sourceFile }) => void sourceFile.getFunctionOrThrow("f").rename("g"));
  expect(await warningsOf({ "src/a.ts": "function f() {}\n[].map((g) => f(g));" }, rename)).toEqual([
    `src/a.ts:2:15: warning: ${CLASH}`,
  ]);
});

test("a run that ts-morph's edits hold up says so once, while it runs", async () => {
  const files = project({ "src/a.ts": `${"a;".repeat(12)}"${"x".repeat(600_000)}"` });
  const heard = [];
  const slow = defineTransform(({ sourceFile }) => {
    for (const statement of sourceFile.getStatements().slice(0, 12)) statement.replaceWithText("b;");
    heard.push("done");
  });
  await run(files, slow, { notice: ({ hint }) => heard.push(hint) });
  expect(heard).toEqual([expect.stringContaining("find(pattern)"), "done"]);
});
