import { describe } from "vitest";
import { testTransform } from "../../src/testing/test-transform.js";
import { clean } from "../../transforms/clean/transform.js";

const cases = (rows) =>
  testTransform(
    clean,
    rows.map(([name, input, expected, { path = "a.json", ...options } = {}]) => ({
      name,
      input,
      expected,
      path,
      options,
    })),
  );
const same = undefined;
const drop = { comments: "drop" };
const manifest = { path: "package.json" };

describe("whole files", () => testTransform(clean, new URL("../../fixtures/clean", import.meta.url)));

describe("values", () =>
  cases([
    [
      "bottom up",
      '{"fruit":[{"apple":1},{"banana":null}],"veg":[],"result":{"apple":1,"banana":null}}',
      '{"fruit":[{"apple":1}],"result":{"apple":1}}',
    ],
    ["falsy values stay", '{"a":0,"b":false,"c":""}', same],
    ["the root stays", "{}", same],
    ["an emptied root stays", '{"scripts":{}}', "{}"],
    ["an emptied package.json stays", '{"scripts":{}}', "{}", manifest],
    ["a scalar root stays", "null", same],
    ["a blank file", " \n", same],
    ["only comments", "// nothing\n/* yet */", same],
    ["the last element", '{"t":[7,null]}', '{"t":[7]}'],
    ["keepElements", '{"t":[7,null]}', same, { keepElements: true }],
    ["keepElements cleans inside an item", '[{"a":null}]', "[{}]", { keepElements: true }],
    ["empty applies at every level", '{"o":{"l":[],"n":null}}', '{"o":{"l":[]}}', { empty: ["null", "object"] }],
    ["empty strings", '{"a":"","b":" ","c":null}', '{"b":" ","c":null}', { empty: ["string"] }],
    ["keep", '{"dependencies":{},"scripts":{}}', '{"dependencies":{}}', { ...manifest, keep: ["dependencies"] }],
    ["keep beats remove", '{"a":[],"b":[]}', '{"a":[]}', { ...manifest, keep: ["a"], remove: ["*"] }],
    ["remove takes only empty values", '{"a":{"b":1,"c":[]}}', '{"a":{"b":1}}', { ...manifest, remove: ["a"] }],
    ["remove beats keepElements", '{"a":[null],"b":[null]}', '{"b":[null]}', { keepElements: true, remove: ["a"] }],
    ["numbers and key order", '{"2":1.0,"1":9007199254740993,"x":null}', '{"2":1.0,"1":9007199254740993}'],
    ["escapes", '{"\\u0061":"\\/\\ud800//","x":null}', '{"\\u0061":"\\/\\ud800//"}'],
    ["a shadowed duplicate", '{"a":1,"a":null}', same],
    [
      "an escaped duplicate, and what is in it",
      '{"a":{"b":[]},"x":[],"\\u0061":null}',
      '{"a":{"b":[]},"\\u0061":null}',
    ],
    ["__proto__", '{"__proto__":{"a":1},"x":null}', '{"__proto__":{"a":1}}'],
  ]));

describe("layout", () =>
  cases([
    ["a lone comma", '{"x":null,}', "{}"],
    ["trailing commas", '{\n  "a": 1,\n  "x": [],\n}', '{\n  "a": 1,\n}'],
    ["CRLF", '{\r\n  "a": 1,\r\n  "x": {}\r\n}\r\n', '{\r\n  "a": 1\r\n}\r\n'],
    ["each line keeps its own end", "[\n  1,\r\n  null,\n  2\n]", "[\n  1,\r\n  2\n]"],
    ["tabs", '{\n\t"a": 1,\n\t"x": []\n}', '{\n\t"a": 1\n}'],
    ["the final newline", '{"a":1,"x":null}\n', '{"a":1}\n'],
    ["one line, first", "[ null, 1, 2 ]", "[ 1, 2 ]"],
    ["one line, middle", "[1, null, [], 2]", "[1, 2]"],
    ["one line, last", "[ 1, null ]", "[ 1 ]"],
    ["several on a line", "[\n  1, null,\n  null, 2,\n  null\n]", "[\n  1,\n  2\n]"],
    ["beside the brackets", "[null,\n 1,\n null]", "[1]"],
    ["an emptied container closes up", '{\n  "x": {\n    "y": null\n  }\n}\n', "{}\n"],
    ["no blank line after the bracket", "[\n  null,\n\n  1\n]", "[\n  1\n]"],
    ["no blank line before the bracket", "[\n  1,\n\n  null\n]", "[\n  1\n]"],
    ["no two blank lines", "[\n  1,\n\n  null,\n\n  2\n]", "[\n  1,\n\n  2\n]"],
    ["a blank line between groups stays", "[\n  1,\n  null,\n\n  null,\n  2\n]", "[\n  1,\n\n  2\n]"],
    ["leading commas", "[ null\n, 1\n, null\n, 2\n, null\n]", "[ 1\n, 2\n]"],
    ["leading commas, indented", "[\n    null\n  , 1\n  , 2\n]", "[\n    1\n  , 2\n]"],
  ]));

describe("comments", () =>
  cases([
    ["the next field's", '{\n  "x": null,\n  // port\n  "p": 1\n}', '{\n  // port\n  "p": 1\n}'],
    ["one beside the field gets a line", '{\n  "a": 1, // A\n  "x": [] // X\n}', '{\n  "a": 1 // A\n  // X\n}'],
    ["drop", '{\n  "a": 1, // A\n  "x": [] // X\n}', '{\n  "a": 1 // A\n}', drop],
    ["protect", '{\n  // X\n  "x": [],\n  "y": []\n}', '{\n  // X\n  "x": []\n}', { comments: "protect" }],
    ["one on a shared line moves off it", '{ "a": 1, /* X */ "x": null, "b": 2 }', '{ "a": 1,\n  /* X */\n  "b": 2 }'],
    ["the comma says whose it is", "[1 /* A */, /* X */ null /* Y */, /* B */ 2]", "[1 /* A */, /* B */ 2]", drop],
    ["one between key and value", '{\n  "x": /* X */ null,\n  "a": 1\n}', '{\n  /* X */\n  "a": 1\n}'],
    ["drop takes those straight above", "[\n  // group\n\n  // X\n  null,\n  1\n]", "[\n  // group\n\n  1\n]", drop],
    ["drop leaves the bracket's", "[ // list\n  null\n]", "[ // list\n]", drop],
    ["drop empties a container", '{"a":1,"o":{\n  "x": null // X\n}}', '{"a":1}', drop],
    ["a left comment holds its container", '{\n  "o": {\n    "x": null // X\n  }\n}', '{\n  "o": {\n    // X\n  }\n}'],
    [
      "commented-out options",
      '{\n  "compilerOptions": {\n    // "strict": true\n  }\n}',
      same,
      { path: "tsconfig.json" },
    ],
    ["commented-out options, with drop", '{\n  "o": {\n    // "strict": true\n  }\n}', same, drop],
    [
      "a keep comment above",
      '{\n  // codemod-keep: sent as is\n  "x": [[]],\n  "y": []\n}',
      '{\n  // codemod-keep: sent as is\n  "x": [[]]\n}',
    ],
    [
      "a keep comment beside",
      "[\n  null, /* codemod-keep */\n  []\n]",
      "[\n  null /* codemod-keep */\n]",
      { ...drop, remove: ["**"] },
    ],
    ["those round the root", '// top\n{"x":null} // end', "// top\n{} // end", drop],
  ]));

describe("malformed input", () =>
  testTransform(
    clean,
    [
      ['{\n  "a": 1\n  "b": 2\n}', '3:3: Expected "," or "}", but found a string'],
      ["[1,,]", '1:4: Expected a value, but found ","'],
      ["{,}", '1:2: Expected a key in double quotes, but found ","'],
      ['{"a" 1}', '1:6: Expected ":", but found "1"'],
      ['{"a":[1}', '1:8: Expected "," or "]", but found "}"'],
      ['{"a":', "1:6: Expected a value, but found the end of the file"],
      ["{}\n{}", '2:1: Expected the end of the file, but found "{"'],
      ["[01]", '1:2: Expected a value, but found "01"'],
      ["[nullable]", '1:2: Expected a value, but found "nullable"'],
      ["[\u00a01]", "1:2: Expected a value, but found the character U+00A0"],
      ['["a\n"]', "1:2: This string is never closed"],
      ['["a\tb"]', "1:4: A string holds the character U+0009, which must be written as an escape"],
      ['["C:\\dir"]', "1:5: This is not an escape of JSON"],
      ["[1] /* a", "1:5: This comment is never closed"],
      ["{\n<<<<<<< HEAD\n}", "2:1: The file has an unresolved merge conflict"],
      ["{a: 1}", "1:2: A key without quotes is JSON5, but this file is read as JSON"],
      ["['a']", "1:2: A string in single quotes is JSON5"],
      ['["\\x41"]', "1:3: This escape is JSON5"],
      ...["0xff", ".5", "5.", "+1", "-Infinity", "NaN"].map((number) => [
        `[${number}]`,
        "1:2: This way to write a number is JSON5",
      ]),
      ["[".repeat(1001), "1:1001: The file is nested more than 1000 levels deep, which is the limit"],
    ].map(([input, error]) => ({ name: JSON.stringify(input.slice(0, 20)), input, error, path: "a.json" })),
  ));
