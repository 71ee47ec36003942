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

const codemods = blocksOf("codemods.md");
const sources = filesOf("codemods.md");

test("the commands in codemods.md print what the page shows", () => {
  const files = reader(sources);
  const steps = codemods.filter(({ file }) => !file).flatMap(({ text }) => text.split(/^\$ /m).slice(1));
  expect(steps.length).toBeGreaterThan(3);
  for (const step of steps) {
    const [line] = step.split("\n");
    expect(files.sh(line), line).toMatchObject({ stdout: step.slice(line.length + 1), stderr: "" });
  }
});

test("the tests in codemods.md pass", () => {
  const files = reader(sources);
  const { stdout } = files.node([installed("vitest/vitest.mjs"), "run", "--reporter=json", "--no-cache"]);
  expect(JSON.parse(stdout)).toMatchObject({ numPassedTests: 4, success: true });
});

test("the transforms in codemods.md type-check", () => {
  const compilerOptions = { strict: true, module: "nodenext", noEmit: true, skipLibCheck: true };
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
