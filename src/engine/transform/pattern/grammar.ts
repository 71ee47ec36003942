// TypeScript's parser is lenient, and leaves these mistakes to the checker. A replacement can easily make one.
import type { ts } from "ts-morph";
import { typescript } from "../typescript.js";

/** The nodes of a tree that parse, but that no engine or bundler accepts. */
export function ungrammatical(file: ts.SourceFile): ts.Node[] {
  const ts = typescript();
  const found: ts.Node[] = [];
  const pending: [node: ts.Node, parent: ts.Node, isTarget: boolean][] = [[file, file, false]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent, isTarget] = next;
    if (isMisplaced(node, parent) || isIncomplete(node, parent, isTarget)) found.push(node);
    const passesOn = isTarget && (ts.isObjectLiteralElement(node) || ts.isSpreadElement(node) || isPatternLike(node));
    const target = ts.isBinaryExpression(node) ? node.left : (node as ts.ForOfStatement).initializer;
    const assigns = ts.isBinaryExpression(node)
      ? node.operatorToken.kind === ts.SyntaxKind.EqualsToken
      : isLoopOver(node);
    ts.forEachChild(node, (child) => void pending.push([child, node, passesOn || (assigns && child === target)]));
  }
  return found;
}

const isPatternLike = (node: ts.Node): boolean =>
  typescript().isObjectLiteralExpression(node) || typescript().isArrayLiteralExpression(node);

const isLoopOver = (node: ts.Node): boolean =>
  typescript().isForOfStatement(node) || typescript().isForInStatement(node);

function isMisplaced(node: ts.Node, parent: ts.Node): boolean {
  const ts = typescript();
  const { modifiers } = node as ts.VariableStatement;
  if (ts.isImportDeclaration(node) && modifiers) return true;
  if (ts.isParameter(node)) return ts.isArrowFunction(parent) && (node.name as ts.Identifier).escapedText === "this";
  const isOfModule =
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    ts.isExportAssignment(node) ||
    modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword) === true;
  return isOfModule && !ts.isSourceFile(parent) && !ts.isModuleBlock(parent);
}

/** `isTarget` tells whether the node is part of what is assigned to, as in `({ a = 1 } = b)`. */
function isIncomplete(node: ts.Node, parent: ts.Node, isTarget: boolean): boolean {
  const ts = typescript();
  if (ts.isShorthandPropertyAssignment(node)) return !isTarget && node.objectAssignmentInitializer !== undefined;
  if (ts.isMethodDeclaration(node)) return !node.body && ts.isObjectLiteralExpression(parent);
  if (ts.isJsxExpression(node)) return !node.expression && ts.isJsxAttribute(parent);
  if (!ts.isVariableDeclarationList(node)) return false;
  if (isLoopOver(parent)) return node.declarations.some(({ initializer }) => initializer);
  const needsValue = (node.flags & ts.NodeFlags.Const) !== 0 && !(node.flags & AMBIENT);
  return needsValue && node.declarations.some(({ initializer }) => !initializer);
}

/** The compiler's private flag for all that lies in a declaration file or under `declare`. */
const AMBIENT = 1 << 25;
