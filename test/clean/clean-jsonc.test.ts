import { expect, test } from "vitest";
import { cleanJsonc } from "../../transforms/clean/clean-jsonc.js";

test("it gives the new text, and what it removed, kept and left", () => {
  const text = '{\n  "scripts": {},\n  "os": [], // any\n  "files": [],\n  "a": 1,\n  "a": null\n}\n';
  expect(cleanJsonc(text, { profile: "package" })).toEqual({
    text: '{\n  // any\n  "files": [],\n  "a": 1,\n  "a": null\n}\n',
    removed: [
      { path: ["scripts"], kind: "object", line: 2, column: 3 },
      { path: ["os"], kind: "array", line: 3, column: 3 },
    ],
    kept: [
      {
        path: ["files"],
        kind: "array",
        line: 4,
        column: 3,
        by: "profile",
        reason: "without it the whole folder is published",
      },
      { path: ["a"], kind: "null", line: 6, column: 3, by: "duplicate", reason: "a key is used twice" },
    ],
    duplicates: [{ path: ["a"], line: 6, column: 3 }],
    leftComments: [{ path: ["os"], line: 2, column: 3 }],
  });
});

test("paths count array positions as they were", () => {
  const { removed } = cleanJsonc('[null,[1,null],{"a":[]}]');
  expect(removed.map(({ path }) => path)).toEqual([[0], [1, 1], [2], [2, "a"]]);
});

test.each(["é", "語😀\udc80"])("a long text with %j that grows when its comments get their own lines", (word) => {
  const list = (row) => `[\n${`    "${word}",${row}1,\n`.repeat(2000)}]`;
  expect(cleanJsonc(list("[]/**/,")).text).toBe(list("\n    /**/\n    "));
});

test("a BOM stays", () => {
  expect(cleanJsonc('\ufeff{"a":1,"x":null}').text).toBe('\ufeff{"a":1}');
});

test("duplicates are found among many keys, and only within one object", () => {
  const members = Array.from({ length: 5000 }, (_, index) => `"k${index}":{"k0":1,"k1":1}`);
  expect(cleanJsonc(`{${members},"k4321":null}`).duplicates.map(({ path }) => path)).toEqual([["k4321"]]);
});

test("nesting at the limit is cleaned", () => {
  expect(cleanJsonc(`${"[".repeat(999)}[1,null]${"]".repeat(999)}`).text).toBe(
    `${"[".repeat(999)}[1]${"]".repeat(999)}`,
  );
});

test("too many values or comments are refused", () => {
  expect(() => cleanJsonc(`[${"1,".repeat(5_000_000)}]`)).toThrow("The file holds more than 5 million values");
  expect(() => cleanJsonc("//\n".repeat(500_001))).toThrow("The file holds more than 500,000 comments");
});

test("without a path, what depends on other files stays", () => {
  const text = '{"extends":"./base","compilerOptions":{"paths":{}},"references":[]}';
  expect(cleanJsonc(text, { profile: "tsconfig" }).text).toBe(text);
});

test.each([
  ["{\n  a: 1 }", { path: "a.json" }, "a.json:2:3: A key without quotes is JSON5, but this file is read as JSON"],
  ["{}", { profile: "npm" }, '"npm" is not a profile'],
  ["{}", { comments: "all" }, '"all" is not a way to treat comments'],
  ["{}", { keep: ["a..b"] }, '"a..b" is not a path'],
  ["{}", { schema: "missing.json" }, "The schema missing.json was not found"],
  [{}, {}, "cleanJsonc takes a string"],
])("%j with %j is refused", (text, options, message) => {
  expect(() => cleanJsonc(text, options)).toThrow(message);
});
