import { chmodSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { expect } from "vitest";
import { blocksOf, filesOf } from "../support/docs.js";
import { cli, installed, project, repository } from "../support/project.js";

/** A project that has this package installed, with `sh(line)` to type a command in it. */
export function reader(files) {
  const created = project({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(created.path("node_modules"));
  symlinkSync(repository, created.path("node_modules/codemod-kit"));
  for (const name of ["ts-morph", "vitest"]) symlinkSync(installed(name), created.path(`node_modules/${name}`));
  created.write({ "bin/codemod": `#!/bin/sh\nexec "${process.execPath}" "${cli}" "$@"\n` });
  chmodSync(created.path("bin/codemod"), 0o755);
  const env = { PATH: created.path("bin") + delimiter + process.env.PATH };
  return { ...created, sh: (line) => created.run("sh", ["-c", line], { env }) };
}

/** Types each command that a page shows, and compares what it prints. */
export function followPage(page) {
  const files = reader(filesOf(page));
  const steps = blocksOf(page)
    .filter(({ file }) => !file)
    .flatMap(({ text }) => text.split(/^\$ /m).slice(1));
  expect(steps).not.toEqual([]);
  for (const step of steps) {
    const [line] = step.split("\n");
    expect(files.sh(line), line).toMatchObject({ stdout: step.slice(line.length + 1), stderr: "" });
  }
}
