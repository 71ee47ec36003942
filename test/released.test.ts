// fixtures/stored/till holds a project as version 0.1.0 traced it, what its users wrote, and what they saw.
// The debugger's two bundles are left out of its .codemod-kit.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectWithKit, runVitest, withoutTimes } from "./support/consumer.js";
import { installed, repository } from "./support/project.js";

const stored = (path) => join(repository, "fixtures/stored/till", path);
const seen = (name) => readFileSync(stored(`seen/${name}`), "utf8");
const surface = JSON.parse(seen("surface.json"));
const PRINTED = "RangeError: empty\nCart of 8 saved\n";

function till(...folders) {
  const app = projectWithKit({});
  for (const folder of folders) cpSync(stored(folder), app.root, { recursive: true });
  return app;
}

test("traced and hooked source untraces to every byte", () => {
  const app = till("traced");
  expect(app.codemod(["untrace"]).status).toBe(0);
  expect(app.snapshot("src")).toEqual(till("original").snapshot("src"));
  expect(() => app.snapshot(".codemod-kit")).toThrow(/ENOENT/);
});

test("it runs beside a file that is traced today, whichever runtime its folder holds", () => {
  const app = till("traced");
  const tool = {
    "package.json": '{ "type": "module" }',
    "a.js": "new (class Today { run() {} toString() {} })().run();\n",
  };
  app.write(Object.fromEntries(Object.entries(tool).map(([name, text]) => [`tool/${name}`, text])));
  app.write({ "src/a.js": tool["a.js"] });
  for (const file of ["tool/a.js", "src/a.js"]) {
    expect(app.codemod(["trace", file, "--class", "Today", "--exclude", "toString"]).status).toBe(0);
    for (const [first, second] of [
      [file, "src/main.js"],
      ["src/main.js", file],
    ]) {
      const { stdout, stderr } = app.node(["--import", `./${first}`, second]);
      expect(stdout).toBe(PRINTED);
      expect(withoutTimes(stderr)).toContain("← Cart.add = 8\n");
      expect(stderr).toContain("→ Today.run()");
      expect(stderr).not.toContain("codemod-kit:");
    }
  }
  expect(app.node(["src/count.cjs"])).toMatchObject({ stdout: "2\n", stderr: expect.stringContaining("Counter.next") });
});

test("a subscriber gets the same events, from stored source and from source that is traced again", () => {
  const app = till("traced", "uses");
  const run = () => app.node(["--import", "./subscriber.js", "src/main.js"]);
  expect(run()).toMatchObject({ stdout: PRINTED, stderr: seen("events.ndjson") });
  expect(app.codemod(["trace", "src"]).status).toBe(0);
  expect(run()).toMatchObject({ stdout: PRINTED, stderr: seen("events.ndjson") });
});

test("a trace file gives the same tree", () => {
  expect(till().codemod(["view", stored("seen/trace.ndjson"), "--wide"]).stdout).toBe(seen("tree.txt"));
});

test("matchers and Vitest snapshots pass", () => {
  const { results, failures } = runVitest(till("original", "uses"), ["--update=none"]);
  expect(results, failures.pays).toEqual({ pays: "passed" });
});

test("a transform and stored options give the same JSON reports", () => {
  const app = till("original", "uses");
  const report = (...args) => JSON.parse(app.codemod([...args, "--reporter", "json"]).stdout);
  expect(report("run", "./rename.ts", "src/cart.js", "--check")).toMatchObject(JSON.parse(seen("run.json")));
  expect(report("clean", "--dry-run")).toMatchObject(JSON.parse(seen("clean.json")));
});

test("every export is there", () => {
  const lines = Object.entries(surface.exports).map(
    ([entry, { values, types }]) =>
      `export { ${[...values, ...types.map((name) => `type ${name}`)]} } from "${entry}";`,
  );
  const files = Object.fromEntries(lines.map((line, index) => [`entry-${index}.ts`, line]));
  const flags = ["--noEmit", "--skipLibCheck", "--isolatedModules", "--module", "nodenext", "--types", "node"];
  expect(projectWithKit(files).run(installed(".bin/tsc"), [...flags, ...Object.keys(files)])).toMatchObject({
    status: 0,
    stdout: "",
  });
});

test("every flag is there", () => {
  const app = till();
  for (const [command, flags] of Object.entries(surface.flags)) {
    const listed = app.codemod([command, "--help"]).stdout.match(/--[\w-]+(?= {2})/g);
    expect(listed, command).toEqual(expect.arrayContaining(flags));
  }
});
