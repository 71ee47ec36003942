import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";

/** Whether a package's `main` is a library: it exports something, and does not ask whether it is the running script. */
export function isLibrary(file: ts.SourceFile): boolean {
  if (/\brequire\.main\b|\bimport\.meta\.main\b/.test(file.text)) return false;
  // A page starts in a browser.
  if (/\.[jt]sx$/.test(file.fileName)) return true;
  const ts = typescript();
  const exports = (node: ts.Statement): boolean =>
    ts.isExportAssignment(node) ||
    (ts.isExportDeclaration(node) && !/^export\s*{\s*}/.test(node.getText())) ||
    (ts.canHaveModifiers(node) && ts.getModifiers(node)?.[0]?.kind === ts.SyntaxKind.ExportKeyword);
  return file.statements.some(exports) || /\bmodule\.exports\b|\bexports(\.\w+\s*=|\[|,)/.test(file.text);
}
