import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cleanEmpty } from "../../src/data/clean-empty.js";
import { remap } from "../../src/data/remap.js";
import { cleanJsonc } from "../../transforms/clean/clean-jsonc.js";
import { cli, project, repository } from "../support/project.js";

function blocks(page, language) {
  const text = readFileSync(join(repository, "docs", page), "utf8");
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
}

/** A git repository in which the command is installed. */
function checkout(files) {
  const folder = project({
    ".gitignore": "node_modules\n",
    "node_modules/.bin/codemod": `#!/bin/sh\nexec "${process.execPath}" "${cli}" "$@"\n`,
    "cart.js": "export class Cart {\n  add() {}\n}\n",
    "package.json": '{\n  "files": [],\n  "scripts": {}\n}\n',
    ...files,
  });
  chmodSync(folder.path("node_modules/.bin/codemod"), 0o755);
  const git = (...args) => folder.run("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args]);
  git("init");
  return { ...folder, git };
}

test("the pre-commit hook judges what is staged", () => {
  const { git, codemod, path, write } = checkout({ ".githooks/pre-commit": blocks("ci.md", "sh")[0] });
  chmodSync(path(".githooks/pre-commit"), 0o755);
  git("config", "core.hooksPath", ".githooks");
  const commit = () => git("commit", "-m", "Change");

  git("add", ".");
  expect(commit()).toMatchObject({ status: 1, stderr: expect.stringContaining("package.json: would be cleaned") });
  codemod(["clean"]);
  expect(commit().status).toBe(1);
  git("add", ".");
  expect(commit().status).toBe(0);

  // Only a file that git ignores tells that this value must stay.
  write({
    ".git/info/exclude": "package-lock.json\n",
    "package-lock.json": '{"packages":{"":{"devDependencies":{}}}}',
    "package.json": '{"devDependencies":{}}',
  });
  git("add", ".");
  expect(commit().status).toBe(0);

  codemod(["trace", "cart.js"]);
  write({ "notes.txt": "" });
  git("add", "notes.txt");
  expect(commit().status).toBe(0);

  git("add", "cart.js");
  codemod(["untrace"]);
  expect(commit()).toMatchObject({ status: 1, stderr: expect.stringContaining("cart.js: would be") });

  write({ ".gitignore": "node_modules\ncart.js\n" });
  git("add", ".gitignore");
  expect(commit()).toMatchObject({ status: 1, stderr: expect.stringContaining("cart.js: would be") });
});

test("the steps for GitHub Actions fail with annotations, and pass once all is mended", () => {
  const { codemod, run, read } = checkout();
  const steps = blocks("ci.md", "yaml")
    .join("")
    .match(/(?<=run: )node_modules.*/g);
  const runSteps = () => steps.map((step) => run("sh", ["-c", step]));
  codemod(["trace", "cart.js"]);
  expect(runSteps()).toMatchObject([
    { status: 1, stdout: expect.stringMatching(/^::error file=cart\.js,/m) },
    {
      status: 1,
      stdout: expect.stringMatching(
        /^::\w+ file=package\.json,line=3,col=3,.*::package\.json:3:3: Remove scripts \({}\)$/m,
      ),
    },
    { status: 1 },
  ]);
  expect(JSON.parse(read("codemod.sarif")).runs[0].results.map(({ ruleId }) => ruleId)).toContain(
    "clean/removed-empty",
  );
  codemod(["untrace"]);
  codemod(["clean"]);
  expect(runSteps().map(({ status }) => status)).toEqual([0, 0, 0]);
});

test.each(blocks("library.md", "js").slice(1))("example %# of the library's page gives what it says", (example) => {
  const checks = example.replace(/^(.*); \/\/ => (.*)$/gm, "expect($1).toEqual($2);");
  expect(checks).toContain("toEqual");
  new Function("expect", "cleanJsonc", "cleanEmpty", "remap", checks)(expect, cleanJsonc, cleanEmpty, remap);
});
