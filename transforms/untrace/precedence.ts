// A formatter drops the parentheses that a wrapper made needless. These rules say where they must come back.
import type { ts } from "ts-morph";
import { isUnary } from "../../src/engine/transform/pattern/placement.js";
import { typescript } from "../../src/engine/transform/typescript.js";

const [COMMA, ASSIGNMENT, BINARY, UNARY, MEMBER] = [0, 1, 2, 3, 4];

function binaryLevel({ operatorToken: { kind } }: ts.BinaryExpression): number {
  const { SyntaxKind } = typescript();
  if (kind === SyntaxKind.CommaToken) return COMMA;
  return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment ? ASSIGNMENT : BINARY;
}

function levelOf(node: ts.Node): number {
  const ts = typescript();
  if (ts.isBinaryExpression(node)) return binaryLevel(node);
  if (ts.isYieldExpression(node) || ts.isArrowFunction(node) || ts.isConditionalExpression(node)) return ASSIGNMENT;
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return BINARY;
  return isUnary(node) ? UNARY : MEMBER;
}

function levelNeeded(child: ts.Node, parent: ts.Node): number {
  const ts = typescript();
  if (ts.isBinaryExpression(parent)) {
    if (parent.operatorToken.kind === ts.SyntaxKind.AsteriskAsteriskToken && parent.left === child) return MEMBER;
    return binaryLevel(parent) === BINARY ? UNARY : COMMA;
  }
  if (ts.isConditionalExpression(parent)) return parent.condition === child ? BINARY : ASSIGNMENT;
  if (isUnary(parent) || ts.isAsExpression(parent) || ts.isSatisfiesExpression(parent)) return UNARY;
  if (ts.isTaggedTemplateExpression(parent)) return MEMBER;
  const continues = [
    ts.isPropertyAccessExpression,
    ts.isElementAccessExpression,
    ts.isCallOrNewExpression,
    ts.isNonNullExpression,
    ts.isExpressionWithTypeArguments,
  ];
  return continues.some((test) => test(parent)) && (parent as ts.CallExpression).expression === child ? MEMBER : COMMA;
}

/** Whether `inner` needs parentheses to stand where `wrapper` does. */
export function needsParentheses(inner: ts.Node, wrapper: ts.Node, parent: ts.Node): boolean {
  return levelOf(inner) < levelNeeded(wrapper, parent);
}

export const isCommaList = (node: ts.Node): node is ts.BinaryExpression => levelOf(node) === COMMA;
