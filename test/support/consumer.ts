import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { MemoryTracer } from "../../src/record/in-memory/tracer.js";
import { runtime } from "../../src/runtime/instance.js";
import { installed, project, repository } from "./project.js";

/** A project with a copy of the build in node_modules, beside links to our packages. It is far quicker than npm. */
export function projectWithKit(files, create = project) {
  const created = create({ "package.json": '{ "type": "module" }', ...files });
  for (const name of ["package.json", "dist"]) {
    cpSync(join(repository, name), created.path(`node_modules/codemod-kit/${name}`), { recursive: true });
  }
  for (const name of readdirSync(installed(".")).filter((entry) => !entry.startsWith("."))) {
    symlinkSync(installed(name), created.path(`node_modules/${name}`), "junction");
  }
  return created;
}

/** Runs Vitest in a project, and gives its exit status, all that it printed, and each test's result by name. */
export function runVitest(created, flags = [], node = process.execPath) {
  const reporters = ["--reporter=default", "--reporter=json", "--outputFile=results.json"];
  const { status, stdout, stderr } = created.run(node, [
    "node_modules/vitest/vitest.mjs",
    "run",
    ...reporters,
    ...flags,
  ]);
  const tests = JSON.parse(created.read("results.json")).testResults.flatMap((file) => file.assertionResults);
  const results = Object.fromEntries(tests.map((test) => [test.title, test.status]));
  const failures = Object.fromEntries(tests.map((test) => [test.title, test.failureMessages.join("\n")]));
  return { status, stderr, output: stdout + stderr, results, failures };
}

/** Traces JavaScript in this process, and gives what the text returns. */
export function traced(text, options = {}) {
  runtime();
  const warn = (message) => {
    throw new Error(message);
  };
  return new Function(String(new MemoryTracer(repository, options).trace(join(repository, "a.cjs"), text, warn)))();
}

export const withoutTimes = (text) => text.replace(/ \([\d.]+[µm]?s\)/g, "");
