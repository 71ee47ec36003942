import { cpSync, symlinkSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installed, project, repository } from "../support/project.js";

const PARTS = [
  "src",
  "transforms",
  "test",
  "fixtures",
  "docs",
  "README.md",
  "package.json",
  "tsconfig.json",
  "vitest.config.ts",
];

test("this project, traced by itself, builds and passes its engine and clean tests", () => {
  const copy = project();
  for (const part of PARTS) cpSync(join(repository, part), copy.path(part), { recursive: true });
  symlinkSync(installed(""), copy.path("node_modules"));
  const original = [copy.snapshot("src"), copy.snapshot("transforms")];
  // The runtime and the debugger's own threads cannot be traced by themselves.
  const sources = ["src/engine", "src/cli", "src/data", "transforms"];
  expect(copy.codemod(["trace", ...sources, "--functions", "--no-hooks"]).stdout).toMatch(/\d{3,} functions/);

  // Calls are recorded but not kept: the tests read standard error, and some limit the size of files.
  const env = { CODEMOD_TRACE_FILE: devNull, CODEMOD_TRACE_DEPTH: "2", CODEMOD_TRACE_VALUES: "0" };
  for (const [command, ...args] of [
    ["tsc", "--noEmit"],
    ["tsx", "src/dev/build.ts"],
    ["vitest", "run", "--project", "quick", "test/engine", "test/clean"],
  ]) {
    const { status, stdout, stderr } = copy.run(installed(`.bin/${command}`), args, {
      env: { ...env, PATH: `${installed(".bin")}:${process.env.PATH}` },
    });
    expect(status, stdout + stderr).toBe(0);
  }
  expect(copy.node(["dist/cli.js", "clean", "package.json", "--check"]).stderr).toContain("→ runPipeline(");

  expect(copy.codemod(["untrace", ...sources]).status).toBe(0);
  expect([copy.snapshot("src"), copy.snapshot("transforms")]).toEqual(original);
}, 1_200_000);
