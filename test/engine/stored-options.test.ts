import { expect, test } from "vitest";
import { readStoredOptions } from "../../src/engine/find/stored-options.js";
import { project } from "../support/project.js";
import { replacing } from "./support.js";

const commands = new Map([
  ["trace", { class: { type: "string", array: true } }],
  [
    "clean",
    {
      "keep-elements": { type: "boolean" },
      comments: { type: "string", choices: ["keep", "drop"] },
      schema: { type: "string", normalize: true },
    },
  ],
]);
const read = (command, cwd) => readStoredOptions(command, { flags: commands }, cwd).values;
function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}
const manifest = (stored) => `{\n"codemod-kit": ${stored}\n}`;

test("come from the nearest package.json that has any, with paths from there", () => {
  const files = project({
    "package.json": `\ufeff${manifest('{ "clean": { "schema": "s.json" }, "trace": { "class": "A" } }')}`,
    "p/package.json": '{ "devDependencies": { "codemod-kit": "1" }, "broken": }',
    "repo/.git": "",
  });
  expect(read("clean", files.path("p"))).toEqual({ schema: files.path("s.json") });
  expect(read("trace", files.path("p"))).toEqual({ class: ["A"] });
  expect(read("trace", files.path("repo"))).toEqual({});
});

test("a reader that knows one command passes over the sections of the others", () => {
  const files = project({ "package.json": manifest('{ "run": 1, "trace": { "class": "A" } }'), "src/a.js": "" });
  expect(readStoredOptions("trace", { flags: commands, partial: true }, files.path("src"))).toEqual({
    values: { class: ["A"] },
    folder: files.root,
  });
});

test.each([
  ["[]", '2:16: "codemod-kit" must be an object with a section for each command', undefined],
  ['{ "claen": {} }', '2:18: "codemod-kit" has no section "claen"', 'Did you mean "clean"?'],
  [
    '{ "class": [] }',
    '2:18: "codemod-kit" has no section "class"',
    'Put it in the section of its command, such as "trace".',
  ],
  ['{ "clean": 1 }', '2:27: "clean" must be an object of options', undefined],
  [
    '{ "clean": { "keepElements": true } }',
    '2:29: "keepElements" is not an option that can be stored for clean',
    'Did you mean "keep-elements"?',
  ],
  [
    '{ "trace": { "toString": true } }',
    '2:29: "toString" is not an option that can be stored for trace',
    "Choose from: class.",
  ],
  ['{ "clean": { "keep-elements": "yes" } }', '2:46: "keep-elements" must be true or false', undefined],
  ['{ "trace": { "class": ["A", 1] } }', '2:44: "class" must be a string or a list of strings', undefined],
  ['{ "clean": { "comments": "dorp" } }', '2:41: "comments" cannot be "dorp"', 'Did you mean "drop"?'],
  ['{ "clean": {} "trace": {} }', "2:30: Cannot read the stored options: comma expected", undefined],
])("%s is an error", (stored, message, hint) => {
  const { root } = project({ "package.json": manifest(stored) });
  const error = thrownBy(() => read("clean", root));
  expect([error.message.replace(/^.*package\.json:/, ""), error.hint]).toEqual([message, hint]);
});

test("hold in any subfolder, and a flag beats them", () => {
  const files = replacing({
    "package.json": manifest('{ "run": { "exclude": ["src/a*"] } }'),
    "src/a.js": "old",
    "src/b.js": "old",
  });
  const check = (...args) =>
    files.codemod(["run", "../t.mjs", ".", "--check", ...args], { cwd: "src" }).stdout.split(":")[0];
  expect([check(), check("--exclude", "b.js")]).toEqual(["b.js", "a.js"]);
});
