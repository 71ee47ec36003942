import { createHash } from "node:crypto";
import type { ts } from "ts-morph";
import type { TransformContext } from "../../src/engine/transform/define.js";
import { isDirective } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { NO_COVERAGE } from "../coverage-marks.js";
import { lintMarks } from "../lint-marks.js";
import { packageRoot, portablePath } from "../support-folder.js";
import { toolchainOf } from "../toolchain.js";
import { HOOK_FUNCTION, hookFunction } from "./added-code.js";

type Context = TransformContext<unknown>;

/**
 * Puts a call on a line that the file already has, and the called function at its end.
 * Gives `false` if the file has no code to run.
 */
export function insertHooks(context: Context, file: ts.SourceFile, label: string, launcher?: string): boolean {
  const { text, edit } = context;
  const { isFunctionDeclaration } = typescript();
  const { statements } = file;
  let index = statements.findIndex((node) => !isDirective(node));
  const first = statements[index];
  if (!first) return false;

  if (index === 0 && needsItsComment(first, file)) {
    // Overloads must stay together.
    const isOverload = (node: ts.Statement): boolean => isFunctionDeclaration(node) && !node.body;
    index = statements.findIndex((node) => !isOverload(node)) + 1 || statements.length;
  }
  const before = statements[index - 1];
  const toolchain = toolchainOf(packageRoot(context.path));
  const marks = lintMarks(text, toolchain, file);
  for (const mark of marks) edit.insert(mark.start, mark.text);
  const name = freeName(context, file);
  const code = `${NO_COVERAGE} ${name}(${JSON.stringify(label)});`;
  // `unhook` reads the joint: a space or a semicolon right before the code is ours, and otherwise the space after it.
  if (before) edit.insert(before.end, `${text[before.end - 1] === ";" ? " " : ";"}${code}`);
  else edit.insert(first.getStart(), `${code} `);

  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  const lines = hookFunction({ name, silenced: toolchain.eslint && marks.length > 0, launcher });
  edit.insert(text.length, lineEnd + lines.join(lineEnd) + (text.endsWith("\n") ? lineEnd : ""));
  return true;
}

/** To a type checker, files that are not modules share one scope, so each gets a number from its path. */
function freeName({ path, text }: Context, file: ts.SourceFile): string {
  const isCommonJs = /\.c?js$/.test(path) && /\brequire\(|\bmodule\.exports\b/.test(text);
  const isGlobal = !isCommonJs && !/\.m[jt]s$/.test(path) && !typescript().isExternalModule(file);
  const digest = (): Buffer =>
    createHash("sha256")
      .update(portablePath(packageRoot(path), path))
      .digest();
  let number = isGlobal ? 2 + digest().readUInt16BE() : 1;
  const name = (): string => HOOK_FUNCTION + (number > 1 ? number : "");
  while (new RegExp(`\\b${name()}\\b`).test(text)) number++;
  return name();
}

function loadsModule(node: ts.Statement): boolean {
  const { isImportDeclaration, isExportDeclaration } = typescript();
  if (isImportDeclaration(node)) return !node.importClause?.isTypeOnly;
  return isExportDeclaration(node) && node.moduleSpecifier !== undefined && !node.isTypeOnly;
}

/** Whether a statement has a doc comment that gives it a type or goes into its declaration. Code between would part them. */
function needsItsComment(node: ts.Statement, file: ts.SourceFile): boolean {
  const ts = typescript();
  const comment = ts
    .getLeadingCommentRanges(file.text, 0)
    ?.findLast(({ pos }) => /^\/\*[*!]/.test(file.text.slice(pos, pos + 3)));
  if (!comment) return false;
  const doc = file.text.slice(comment.pos, comment.end);
  const givesType = /@(type|param|returns?|template|satisfies)\b/.test(doc) && !/\.[cm]?tsx?$/.test(file.fileName);
  if (givesType) return !loadsModule(node);
  if (/\n\s*\n/.test(file.text.slice(comment.end, node.getStart()))) return false;
  // Above an import or a `require` it is the file's heading, and the hooks must come first.
  if (ts.isImportDeclaration(node)) return !loadsModule(node);
  if (ts.isVariableStatement(node)) return node.modifiers !== undefined || !/\brequire\(/.test(node.getText());
  return ts.isDeclarationStatement(node) && !ts.isImportEqualsDeclaration(node);
}
