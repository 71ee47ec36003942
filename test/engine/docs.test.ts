import { chmodSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, filesOf } from "../support/docs.js";
import { cli, installed, project, repository } from "../support/project.js";

/** A project that has this package installed, with `sh(line)` to type a command in it. */
function reader(files) {
  const created = project({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(created.path("node_modules"));
  symlinkSync(repository, created.path("node_modules/codemod-kit"));
  for (const name of ["ts-morph", "vitest"]) symlinkSync(installed(name), created.path(`node_modules/${name}`));
  created.write({ "bin/codemod": `#!/bin/sh\nexec "${process.execPath}" "${cli}" "$@"\n` });
  chmodSync(created.path("bin/codemod"), 0o755);
  const env = { PATH: created.path("bin") + delimiter + process.env.PATH };
  return { ...created, sh: (line) => created.run("sh", ["-c", line], { env }) };
}

const PAGES = ["codemods.md", "patterns.md", "projects.md"];

test.each(PAGES)("the commands in %s print what the page shows", (page) => {
  const files = reader(filesOf(page));
  const steps = blocksOf(page)
    .filter(({ file }) => !file)
    .flatMap(({ text }) => text.split(/^\$ /m).slice(1));
  expect(steps).not.toEqual([]);
  for (const step of steps) {
    const [line] = step.split("\n");
    expect(files.sh(line), line).toMatchObject({ stdout: step.slice(line.length + 1), stderr: "" });
  }
});

const sources = Object.assign({}, ...PAGES.map(filesOf));

test("the tests on those pages pass", () => {
  const files = reader(sources);
  const { stdout } = files.node([installed("vitest/vitest.mjs"), "run", "--reporter=json", "--no-cache"]);
  expect(JSON.parse(stdout)).toMatchObject({ numPassedTests: 5, success: true });
});

test("the transforms on those pages type-check", () => {
  const strict = { strict: true, noUncheckedIndexedAccess: true };
  const compilerOptions = { ...strict, module: "nodenext", noEmit: true, skipLibCheck: true };
  const config = { compilerOptions, include: ["codemods/*.ts"], exclude: ["**/*.test.ts"] };
  const files = reader({ ...sources, "tsconfig.json": JSON.stringify(config) });
  expect(files.run(installed(".bin/tsc"), [])).toMatchObject({ status: 0, stdout: "" });
});

test("the stored options and the filter in cli.md work", () => {
  const [stored, filter] = blocksOf("cli.md");
  const files = reader({
    "package.json": stored.text,
    "tsconfig.json": '{ "compilerOptions": { "strict": true, "paths": {} } }',
  });
  expect(files.sh(filter.text)).toMatchObject({ status: 0, stdout: '{ "compilerOptions": { "strict": true } }' });
});

test("source can be nested as deeply as cli.md says", () => {
  const files = reader({ "a.ts": `class A { m() { return ${"[{ a: (".repeat(167)}1${") }]".repeat(167)}; } }` });
  expect(files.sh("codemod trace a.ts")).toMatchObject({ status: 0, stderr: "" });
});
