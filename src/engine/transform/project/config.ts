import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { ts } from "ts-morph";
import { CodemodError, isCodemodError } from "../../errors.js";
import { shownPath, slashed } from "../../files/paths.js";
import { readSource } from "../../files/read.js";
import { typescript } from "../typescript.js";

/** A tsconfig.json or a jsconfig.json, as the compiler reads it. */
export interface ProjectConfig {
  /** A file with no config above it gets one without a path. */
  path: string | undefined;
  options: ts.CompilerOptions;
  fileNames: Set<string>;
  /** The folders that hold those files. */
  folders: Set<string>;
  /** The paths of the configs that it references. */
  references: string[];
  /** What is wrong with it. The rest is then as much as could be read. */
  fault: CodemodError | undefined;
}

/** "No inputs were found" and an unknown option, which a newer compiler may know, leave types as they are. */
const HARMLESS = new Set([18002, 18003, 5023, 5025]);

/** Reads a config, and never throws for what it holds. */
export function readConfig(path: string | undefined): ProjectConfig {
  const ts = typescript();
  const options = {
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    jsx: ts.JsxEmit.Preserve,
  };
  const bare: ProjectConfig = {
    path,
    options,
    fileNames: new Set(),
    folders: new Set(),
    references: [],
    fault: undefined,
  };
  if (!path) return bare;
  let text: string;
  try {
    text = readSource(path).text;
  } catch (error) {
    if (!isCodemodError(error)) throw error;
    return { ...bare, fault: new CodemodError(`Cannot load types: ${shownPath(path)}: ${error.message}`) };
  }
  const source = ts.parseJsonText(slashed(path), text);
  const parsed = ts.parseJsonSourceFileConfigFileContent(source, ts.sys, dirname(path), undefined, path);
  const fileNames = parsed.fileNames.map((name) => resolve(name));
  const fault = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => !HARMLESS.has(code));
  return {
    path,
    options: parsed.options,
    fileNames: new Set(fileNames),
    folders: new Set(fileNames.map((name) => dirname(name))),
    references: (parsed.projectReferences ?? [])
      .map((one) => resolve(ts.resolveProjectReferencePath(one)))
      .filter(existsSync),
    fault: fault && faultOf(fault, path),
  };
}

function faultOf({ file, start = 0, messageText }: ts.Diagnostic, path: string): CodemodError {
  const at = file?.getLineAndCharacterOfPosition(start);
  const place = shownPath(file?.fileName ?? path) + (at ? `:${at.line + 1}:${at.character + 1}` : "");
  return new CodemodError(
    `Cannot load types: ${place}: ${typescript().flattenDiagnosticMessageText(messageText, " ")}`,
  );
}
