import { describe, expect, test } from "vitest";
import { CodemodError } from "../../src/engine/errors.js";
import { UnsavedDisk } from "../../src/engine/files/unsaved-disk.js";
import { applyTransform } from "../../src/engine/transform/apply.js";
import { defineTransform } from "../../src/engine/transform/define.js";
import { Workspace } from "../../src/engine/transform/workspace.js";
import { project } from "../support/project.js";

const apply = (text, run, settings) => applyTransform(defineTransform(run, settings), { path: "/p/a.ts", text }, {});

test("edits by node and by span, with notes at their place in the input", async () => {
  const applied = await apply("// c\nclass A {}\nlet b;", async ({ sourceFile, edit, report }) => {
    const name = sourceFile.getClassOrThrow("A").getNameNodeOrThrow();
    edit.replace(name, "B");
    edit.insertBefore(name, "/*1*/");
    edit.insertAfter(name, "/*2*/");
    edit.remove({ start: 0, end: 5 });
    report("Renamed", { at: name, rule: "renamed" });
  });
  expect(applied).toEqual({
    text: "class /*1*/B/*2*/ {}\nlet b;",
    notes: [{ level: "info", message: "Renamed", rule: "renamed", line: 2, column: 7 }],
    failed: false,
  });
});

test("ts-morph writes in the file's own style", async () => {
  const { text } = await apply("import a from 'a';\r\nclass A {\r\n\tx = 1;\r\n}\r\n", ({ sourceFile }) => {
    sourceFile.addImportDeclaration({ moduleSpecifier: "b" });
    sourceFile.getClassOrThrow("A").addProperty({ name: "y" });
  });
  expect(text).toBe("import a from 'a';\r\nimport 'b';\r\n\r\nclass A {\r\n\tx = 1;\r\n\ty;\r\n}\r\n");
});

test.each([
  ["a;\r\n", "b;\r\na;\r\n"],
  ["a;\r\nc;\n", "b;\na;\r\nc;\n"],
])("new lines follow a file that is all CRLF: %j", async (input, output) => {
  expect((await apply(input, ({ edit }) => edit.insert(0, "b;\n"))).text).toBe(output);
});

const both = ({ sourceFile, edit }) => {
  edit.insert(0, ";");
  sourceFile.addStatements("b;");
};
const refuse = () => {
  throw new CodemodError("No", { offset: 3 });
};

test.each([
  [
    "an error note",
    "a;",
    ({ edit, report }) => [edit.insert(0, ";"), report("No", { level: "error" })],
    { message: "No" },
  ],
  ["a known error", "a;\nb;", refuse, { message: "No", line: 2, column: 1 }],
  ["an unknown error", "a;", () => null.x, { stack: expect.stringContaining("apply.test.ts") }],
  [
    "broken output",
    "a;",
    ({ edit }) => edit.insert(0, "("),
    {
      message: "The output of the transform does not parse. Syntax error: ')' expected",
      hint: "At 1:3 of the output: (a;",
    },
  ],
  [
    "broken input, when edited",
    "a = ;",
    ({ edit }) => edit.insert(0, "\n"),
    { message: "Syntax error: Expression expected", line: 1, column: 5 },
  ],
  [
    "broken input, when parsed",
    "a = ;",
    ({ sourceFile }) => sourceFile,
    { message: "Syntax error: Expression expected", column: 5 },
  ],
  ["both ways of editing", "a;", both, { message: expect.stringContaining("both through ts-morph and through edit") }],
  [
    "types that were not asked for",
    "a;",
    ({ typeChecker }) => typeChecker,
    { hint: expect.stringContaining("types: true") },
  ],
  [
    "a returned text",
    "a;",
    ({ text }) => text.replace("a", "b"),
    { message: expect.stringContaining("returned a string") },
  ],
  [
    "a node that was not found",
    "a;",
    ({ edit }) => edit.remove(undefined),
    { message: expect.stringContaining("a node or a span") },
  ],
])("fails on %s and keeps the text", async (_, text, run, note) => {
  expect(await apply(text, run)).toMatchObject({ text, failed: true, notes: [{ level: "error", ...note }] });
});

test("a transform may mend a broken file, or turn the check off", async () => {
  expect((await apply("a = ;", ({ edit }) => edit.insert(4, "1"))).text).toBe("a = 1;");
  expect((await apply("a", ({ edit }) => edit.insert(0, "("), { checkSyntax: false })).text).toBe("(a");
});

describe("with types", () => {
  const sources = {
    "src/cart.ts": "export class Cart { add(n: number) { return [n]; } }",
    "src/use.ts": 'import { Cart } from "@/cart";\nconst sum = new Cart().add(1);',
  };
  const config =
    '{ "compilerOptions": { "module": "preserve", "types": [], "lib": ["es5"], "paths": { "@/*": ["./src/*"] } } }';
  const typeOfSum = ({ sourceFile, typeChecker, report }) =>
    report(typeChecker.getTypeAtLocation(sourceFile.getVariableDeclarationOrThrow("sum")).getText());
  const run = async (files, name, transform, workspace) => {
    const file = { path: files.path(name), text: files.read(name) };
    const { notes } = await applyTransform(defineTransform(transform, { types: true }), file, {}, { workspace });
    return notes.map(({ message }) => message);
  };

  test("follows the references of a config that holds no files", async () => {
    const references = '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }';
    const files = project({ ...sources, "tsconfig.json": references, "tsconfig.app.json": config });
    expect(await run(files, "src/use.ts", typeOfSum)).toEqual(["number[]"]);
  });

  test("refuses a change to another file, and the next file sees none of it", async () => {
    const files = project({ ...sources, "tsconfig.json": config });
    const workspace = new Workspace();
    const rename = ({ sourceFile }) => void sourceFile.getClassOrThrow("Cart").rename("Basket");
    expect(await run(files, "src/cart.ts", rename, workspace)).toEqual([
      expect.stringMatching(/also changed .*use\.ts$/),
    ]);
    expect(await run(files, "src/use.ts", typeOfSum, workspace)).toEqual(["number[]"]);
  });

  test("sees what an earlier step left", async () => {
    const files = project({ ...sources, "tsconfig.json": config });
    const unsaved = new UnsavedDisk();
    unsaved.write(files.path("src/cart.ts"), sources["src/cart.ts"].replace("[n]", "n"));
    expect(await run(files, "src/use.ts", typeOfSum, new Workspace(unsaved))).toEqual(["number"]);
  });

  test("never lets ts-morph write to the disk", async () => {
    const files = project({ ...sources, "tsconfig.json": config });
    const before = files.snapshot();
    const save = ({ sourceFile }) => {
      sourceFile.addStatements("sum;");
      sourceFile.saveSync();
    };
    expect(await run(files, "src/use.ts", save)).toEqual([expect.stringContaining("must not save")]);
    expect(files.snapshot()).toEqual(before);
  });

  test("names a config that cannot be read", async () => {
    const files = project({ ...sources, "tsconfig.json": '{ "extends": "./gone.json" }' });
    expect(await run(files, "src/use.ts", typeOfSum)).toEqual([
      expect.stringMatching(/^Cannot load types: .*gone\.json/),
    ]);
  });
});
