import { expect, test } from "vitest";
import { blocksOf, filesOf } from "../support/docs.js";
import { installed } from "../support/project.js";
import { followPage, reader } from "./reader.js";

const PAGES = ["codemods.md", "patterns.md", "projects.md"];

test("the commands in codemods.md print what the page shows", () => followPage("codemods.md"));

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
