import { describe, expect, test } from "vitest";
import { applyTransform } from "../../src/engine/transform/apply.js";
import { defineTransform } from "../../src/engine/transform/define.js";

const apply = (text, run, path = "a.ts") => applyTransform(defineTransform(run), { path: `/p/${path}`, text }, {});
const gives = (text) => ({ text, notes: [], failed: false });

describe("addImport", () => {
  test.each([
    ["", "a", 'import { a } from "m";\n'],
    ["f('x')\n", "a", "import { a } from 'm'\n\nf('x')\n"],
    [
      "import {b} from 'n' // c\nf()\n",
      ["a", "default as d"],
      "import {b} from 'n' // c\nimport d, {a} from 'm'\nf()\n",
    ],
    ['import { b } from "m";', ["a as c", "b", "type T"], 'import { b, a as c, type T } from "m";'],
    ['import {\n\tb, // c\n} from "m";', "a", 'import {\n\tb, // c\n\ta,\n} from "m";'],
    ['import {\r\n  b // c\r\n} from "m";\r\n', "a", 'import {\r\n  b, // c\r\n  a\r\n} from "m";\r\n'],
    ['import b from "m";', "a", 'import b, { a } from "m";'],
    ['import { a } from "m";', "default as b", 'import b, { a } from "m";'],
    ['import * as b from "m";', "a", 'import * as b from "m";\nimport { a } from "m";'],
    ['import type { T } from "m";\n', ["type U", "a"], 'import type { T, U } from "m";\nimport { a } from "m";\n'],
    ['import type { A } from "m";\n', "A", 'import { A } from "m";\n'],
    ['import { A } from "m";', "type A", 'import { A } from "m";'],
    ["f();", ["type T", "* as n"], 'import * as n from "m";\nimport type { T } from "m";\n\nf();'],
    ["f();", undefined, 'import "m";\n\nf();'],
    ['import { a } from "m";', undefined, 'import { a } from "m";'],
    ["#!/bin/env node\nf();", "a", '#!/bin/env node\nimport { a } from "m";\n\nf();'],
    ['"use client";\n\n/** F. */\nf();', "a", '"use client";\n\nimport { a } from "m";\n\n/** F. */\nf();'],
    ["// Copyright A\n// B\nf();", "a", '// Copyright A\n// B\nimport { a } from "m";\n\nf();'],
    ["// About f\nf();", "a", 'import { a } from "m";\n\n// About f\nf();'],
  ])("%j + %j", async (text, names, expected) => {
    const run = ({ edit }) => {
      edit.addImport("m", names);
      edit.addImport("m", names);
    };
    expect(await apply(text, run)).toEqual(gives(expected));
    expect(await apply(expected, run)).toEqual(gives(expected));
  });

  test.each([
    ["a.cjs", "'use strict';\nf();", "'use strict';\nconst { a: b } = require('m');\n\nf();"],
    ["a.js", 'const { c } = require("m");', 'const { c, a: b } = require("m");'],
    [
      "A.svelte",
      "<script module></script>\n<script>\n\tf();\n</script>",
      '<script module></script>\n<script>\n\timport { a as b } from "m";\n\n\tf();\n</script>',
    ],
  ])("follows the form of %s", async (path, text, expected) => {
    expect(await apply(text, ({ edit }) => edit.addImport("m", "a as b"), path)).toEqual(gives(expected));
  });

  test.each([
    ["const { a } = b;", "a", "Cannot import a: the name is taken"],
    ['import a from "n";', "a", "Cannot import a: the name is taken"],
    ["", "a, b", '"a, b" is not a name to import'],
  ])("%j + %j is refused", async (text, name, message) => {
    expect((await apply(text, ({ edit }) => edit.addImport("m", name))).notes).toMatchObject([{ message }]);
  });
});

describe("removeImport", () => {
  test.each([
    ['import { a, b, c } from "m";', ["a", "c"], 'import { b } from "m";'],
    ['import {a, b as c, d} from "m";', ["c", "d"], 'import {a} from "m";'],
    ['import {\n  a, // x\n  b, // y\n  c\n} from "m";', ["a", "c"], 'import {\n  b // y\n} from "m";'],
    ['import a, { b } from "m";', "a", 'import { b } from "m";'],
    ['import a, { b } from "m";', "b", 'import a from "m";'],
    ['import type { A, B } from "m";', "A", 'import type { B } from "m";'],
    [
      '#!/bin/sh\n/** @license */\nimport a from "m";\nimport "m";\nf();',
      "a",
      '#!/bin/sh\n/** @license */\nimport "m";\nf();',
    ],
    ['import a from "m";\nimport "m";\nimport "n";', undefined, 'import "n";'],
    ['const { a, b } = require("m");\nimport c = require("m");\n', ["b", "c"], 'const { a } = require("m");\n'],
  ])("%j - %j", async (text, names, expected) => {
    expect(await apply(text, ({ edit }) => edit.removeImport("m", names))).toEqual(gives(expected));
  });

  test("a name can move to another module, and keeps its place", async () => {
    const run = ({ edit }) => {
      edit.addImport("n", "a");
      edit.removeImport("m", "a");
    };
    expect(await apply('import { a } from "m";\nimport "z";', run)).toEqual(
      gives('import { a } from "n";\nimport "z";'),
    );
  });
});

describe("under ts-morph's own methods, the header stays on top", () => {
  const add = (file) => file.addImportDeclaration({ moduleSpecifier: "m" });
  const headers = [
    "#!/usr/bin/env node\n",
    '"use client";\n\n',
    "'use strict'\n",
    "/** @license MIT */\n",
    "// Copyright A\n// All rights reserved\n\n",
    "/*! A */\n",
    '#!/usr/bin/env node\n// SPDX-License-Identifier: MIT\n"use strict";\n/// <reference types="node" />\n',
  ];
  const first = (file) => file.getStatements().find((one) => !/^["']/.test(one.getText()));
  const edits = [
    ["adding an import", "f();\n", add, 'import "m";\n\nf();\n'],
    ["adding two", "f();\n", (file) => [add(file), add(file)], 'import "m";\nimport "m";\n\nf();\n'],
    ["inserting first", "f();\n", (file) => file.insertStatements(0, "g();"), "g();\nf();\n"],
    ["removing the first import", 'import "a";\nf();\n', (file) => first(file).remove(), "f();\n"],
    ["replacing the first statement", "function f() {}\n", (file) => first(file).replaceWithText("g();"), "g();\n"],
  ];
  test.each(edits)("on %s", async (_, code, edit, expected) => {
    for (const header of headers) {
      const { text, notes } = await apply(header + code, ({ sourceFile }) => void edit(sourceFile));
      expect({ text: text.replaceAll("'m'", '"m"').replace(/\n+/g, "\n"), notes }).toEqual({
        text: (header + expected).replace(/\n+/g, "\n"),
        notes: [],
      });
      expect(text.slice(0, header.length)).toBe(header);
    }
  });

  test.each([
    ['#!/bin/sh\n"use strict";\nf();', (file) => file.getStatements()[0].remove(), "#!/bin/sh\nf();"],
    ["#!/bin/sh\nf();", (file) => [file.removeText(0, 10), file.addStatements("g();")], "f();\ng();"],
    ["// Copyright 1\nf();", (file) => file.replaceWithText("// Copyright 2\ng();"), "// Copyright 2\ng();"],
    ["/* Copyright */\nf();", (file) => file.getStatementsWithComments()[0].remove(), "f();"],
    ["#!/bin/sh\nf();", (file) => file.insertStatements(0, "// Copyright"), "#!/bin/sh\n// Copyright\nf();"],
  ])("but an edit that aims at it stands: %j", async (text, edit, expected) => {
    expect(await apply(text, ({ sourceFile }) => void edit(sourceFile))).toEqual(gives(expected));
  });

  test("an edit that breaks the syntax gets a short error", async () => {
    const { notes } = await apply("class A {}\nf();", ({ sourceFile }) =>
      sourceFile.getClasses()[0].addMethod({ name: "} {(" }),
    );
    expect(notes[0].message).toMatch(/^Error: ts-morph could not make an edit\. Syntax error: [ -~]{1,80}$/);
    expect(notes[0].stack).toContain("imports.test.ts");
  });
});

test("a require without a semicolon gets one before a line that would call it", async () => {
  expect(await apply("(function () {})()\n", ({ edit }) => edit.addImport("m", "a"), "a.cjs")).toEqual(
    gives('const { a } = require("m");\n\n(function () {})()\n'),
  );
});
