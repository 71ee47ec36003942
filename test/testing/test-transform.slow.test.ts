import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { defineTransform } from "../../src/engine/transform/define.js";
import { testTransform } from "../../src/testing/test-transform.js";
import { installed, project, repository } from "../support/project.js";

const run = `({ text, edit, options, report }) => {
  if (text.includes("bad")) report("Too bad", { at: 0, level: "error" });
  for (const { index } of text.matchAll(/old/g)) edit.replace({ start: index, end: index + 3 }, options.to ?? "young");
}`;

/** Runs Vitest on one call of testTransform, and gives each test's name with the first line of its failure. */
function vitest(fixtures, cases = '"./cases"', transform = `{ run: ${run} }`) {
  const source = `import { testTransform } from "${repository}src/testing/test-transform.ts";
    testTransform(${transform}, ${cases});`;
  const files = project({ "package.json": '{ "type": "module" }', "test/a.test.js": source, ...fixtures });
  symlinkSync(installed(""), files.path("node_modules"));
  const results = (...args) => {
    const { stdout } = files.node([installed("vitest/vitest.mjs"), "run", "--reporter=json", "--no-cache", ...args]);
    const [{ assertionResults, message }] = JSON.parse(stdout).testResults;
    const outcomes = assertionResults.map(({ title, failureMessages }) => [
      title,
      failureMessages[0]?.split("\n")[0] ?? "passed",
    ]);
    return message || Object.fromEntries(outcomes);
  };
  return { ...files, results };
}

const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

test("each case of a folder is a test, and -u mends all but those that the transform fails", () => {
  const files = vitest(
    within("test/cases", {
      "plain/input.ts": "old;\n",
      "plain/expected.ts": "young;\n",
      "flat.input.js": "old",
      "flat.expected.js": "other",
      "flat.options.json": '{ "to": "other" }',
      "errors/wanted/input.ts": "bad",
      "errors/wanted/error.txt": "Too bad\n",
      "errors/other/input.ts": "bad",
      "errors/other/error.txt": "Something else",
      "errors/none/input.ts": "fine",
      "errors/none/error.txt": "Too bad",
      "errors/surprise/input.ts": "bad",
      "line-ends/input.ts": "old;\r\n",
      "line-ends/expected.ts": "young;\n",
      "bom/input.ts": "\ufeffold",
      "bom/expected.ts": "young",
      "missing/input.ts": "old",
      "unstable/input.ts": "old",
      "unstable/options.json": '{ "to": "older" }',
    }),
  );
  const saying = (text) => expect.stringContaining(text);
  const lasting = {
    plain: "passed",
    flat: "passed",
    "errors/wanted": "passed",
    "errors/none": saying("was expected to fail"),
    "errors/surprise": saying("The transform failed: 1:1: Too bad"),
    unstable: saying("A second run changes nothing"),
  };
  expect(files.results()).toEqual({
    ...lasting,
    "errors/other": saying("Something else"),
    "line-ends": saying("␍"),
    bom: saying("encoding and BOM"),
    missing: saying("is missing. Run vitest -u"),
  });
  expect(files.results("-u")).toEqual({
    ...lasting,
    "errors/other": "passed",
    "line-ends": "passed",
    bom: "passed",
    missing: "passed",
  });
  const written = [
    "line-ends/expected.ts",
    "bom/expected.ts",
    "missing/expected.ts",
    "errors/other/error.txt",
    "errors/wanted/error.txt",
  ];
  expect(written.map((name) => files.read(`test/cases/${name}`))).toEqual([
    "young;\r\n",
    "\ufeffyoung",
    "young",
    "1:1: Too bad\n",
    "Too bad\n",
  ]);
});

test.each([
  [{ "cases/README.md": "" }, "There are no cases"],
  [{}, "There is no fixtures folder"],
  [{ "cases/a/inptu.ts": "", "cases/a/expected.ts": "" }, "has no input.ts"],
])("a folder holding %j fails", (fixtures, message) => expect(vitest(fixtures).results()).toContain(message));

test("a project transform takes folders in and gives folders out, and -u writes them", () => {
  const move = '{ scope: "project", run: ({ project }) => project.getSourceFile("a.ts")?.move("b.ts") }';
  const cases = within("test/cases", {
    "right/input/a.ts": "a;",
    "right/expected/b.ts": "a;",
    "stale/input/a.ts": "a;",
    "stale/expected/a.ts": "a;",
    "missing/input/a.ts": "a;",
    "taken/input/a.ts": "",
    "taken/input/b.ts": "",
    "taken/error.txt": "exists already",
  });
  const files = vitest(cases, undefined, move);
  const failures = { stale: expect.stringContaining("AssertionError"), missing: expect.stringContaining("is missing") };
  expect(files.results()).toEqual({ right: "passed", taken: "passed", ...failures });
  files.results("-u");
  for (const name of ["stale", "missing"]) {
    expect(files.snapshot(`test/cases/${name}`)).toEqual(files.snapshot("test/cases/right"));
  }
});

test("inline cases fail when they should", () => {
  const cases = '[{ input: "old" }, { name: "wrong", input: "old", expected: "x" }, { input: "bad", error: /other/ }]';
  expect(Object.values(vitest({}, cases).results())).toEqual(Array(3).fill(expect.stringContaining("AssertionError")));
});

describe("inline cases", () => {
  const stamp = defineTransform(({ edit, options, path }) =>
    edit.insert(0, `${options.word} ${path.split(".").pop()}\n`),
  );
  testTransform(
    stamp,
    [
      { name: "take the shared options", input: "", expected: "let ts\n" },
      {
        name: "take their own options and path",
        input: "",
        options: { word: "var" },
        path: "a.js",
        expected: "var js\n",
      },
      { name: "expect an error", input: "", options: { word: "(" }, error: /does not parse/ },
    ],
    { options: { word: "let" }, idempotent: false },
  );
});
