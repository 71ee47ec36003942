import { cpSync } from "node:fs";
import { join } from "node:path";
import { Project } from "ts-morph";
import { expect, test } from "vitest";
import { compile } from "../support/compiler.js";
import { project, repository } from "../support/project.js";

/** The same questions to the compiler that ts-morph bundles, which is the last one written in TypeScript. */
function compileClassic(copy) {
  const classic = new Project({ tsConfigFilePath: copy.path("tsconfig.json"), compilerOptions: { declaration: true } });
  const errors = classic.getPreEmitDiagnostics().map((error) => [error.getLineNumber(), error.getMessageText()]);
  const declarations = classic.emitToMemory({ emitOnlyDtsFiles: true }).getFiles();
  return { errors, declarations: declarations.map(({ filePath, text }) => [filePath, text]) };
}

test("traced code passes the strictest checks and emits the same declarations", () => {
  const copy = project();
  cpSync(join(repository, "fixtures/typed"), copy.root, { recursive: true });
  const original = copy.snapshot();
  const plain = [compile(copy), compileClassic(copy)];
  expect(plain.map(({ errors }) => errors)).toEqual(["", []]);

  const { stdout, status } = copy.codemod(["trace", "src", "--functions"]);
  expect([status, stdout.includes("not traced")]).toEqual([0, false]);
  expect([compile(copy), compileClassic(copy)]).toEqual(plain);

  copy.codemod(["trace", "src", "--events", "all"]);
  expect([compile(copy).errors, compileClassic(copy).errors]).toEqual(["", []]);

  copy.codemod(["untrace"]);
  expect(copy.snapshot()).toEqual(original);
});
