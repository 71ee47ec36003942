// What must go around a piece of code, so that it means the same in the place where it is put.
import type { ts } from "ts-morph";
import { typescript } from "../typescript.js";
import { isBetweenTags, stringOfText } from "./jsx.js";

/** Text, and a node whose outermost syntax is that of the text. */
export interface Code {
  text: string;
  shape: ts.Node;
}

const BINARY = [
  "??",
  "||",
  "&&",
  "|",
  "^",
  "&",
  "== != === !==",
  "< > <= >= in instanceof",
  "<< >> >>>",
  "+ -",
  "* / %",
  "**",
];
const [COMMA, ASSIGNMENT, FIRST_BINARY] = [0, 1, 2];
const BINARY_LEVELS = new Map(BINARY.flatMap((row, index) => row.split(" ").map((one) => [one, FIRST_BINARY + index])));
const RELATION = BINARY_LEVELS.get("<") as number;
const UNARY = FIRST_BINARY + BINARY.length;
const [UPDATE, BARE_NEW, MEMBER] = [UNARY + 1, UNARY + 2, UNARY + 3];

/** The text of some code, with the brackets that it needs to stand in place of a node. */
export function placed({ text, shape }: Code, place: ts.Node): string {
  const ts = typescript();
  const { parent } = place;
  if (isStatement(shape)) return takesElse(shape, place) ? `{ ${text} }` : text;
  if (ts.isJsxText(shape) && !isBetweenTags(place)) {
    const value = stringOfText(text);
    return placed({ text: JSON.stringify(value), shape: ts.factory.createStringLiteral(value) }, place);
  }
  if (isBetweenTags(place) || (ts.isJsxAttribute(parent) && parent.name !== place)) {
    const isBare = ts.isJsxAttribute(parent)
      ? ts.isJsxExpression(shape) || (ts.isStringLiteral(shape) && !text.includes("\\"))
      : ts.isJsxChild(shape) || ts.isJsxOpeningElement(shape) || ts.isJsxClosingElement(shape);
    return isBare ? text : `{${text}}`;
  }
  if (ts.isJsxExpression(shape) && shape.expression) {
    const inner = text.replace(/^([^{]*)\{\s*([\s\S]*)\}/, "$1$2");
    return placed({ text: /\/\/.*\s*$/.test(inner) ? inner : inner.trimEnd(), shape: shape.expression }, place);
  }
  if (ts.isIdentifier(place) && isShorthand(place) && text !== place.text) return `${place.text}: ${text}`;
  if (
    ts.isArrowFunction(parent) &&
    ts.isParameter(place) &&
    parent.parameters.pos === (parent.modifiers?.end ?? parent.pos)
  ) {
    return /^[\w$]+$/.test(text) ? text : `(${text})`;
  }
  const isNeeded =
    ts.isTypeNode(parent) && !ts.isExpressionWithTypeArguments(parent)
      ? typeLevel(shape) < typeLevelNeeded(place)
      : !ts.isBlock(shape) && (level(shape) < levelNeeded(place) || isMisread(text, shape, place));
  return isNeeded ? `(${text})` : text;
}

/** A function's body is a block too, and that is not one. */
const isStatement = (node: ts.Node): boolean => typescript().isStatement(node);

function takesElse(statement: ts.Node, place: ts.Node): boolean {
  const ts = typescript();
  const isOpen = ts.isIfStatement(statement) || ts.isIterationStatement(statement, true);
  return isOpen && ts.isIfStatement(place.parent) && place !== (place.parent.elseStatement ?? place);
}

function isShorthand(name: ts.Identifier): boolean {
  const ts = typescript();
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === name;
  if (!ts.isBindingElement(parent) || parent.propertyName || parent.dotDotDotToken) return false;
  return parent.name === name && ts.isObjectBindingPattern(parent.parent);
}

const operatorOf = (node: ts.Node): string | undefined =>
  typescript().isBinaryExpression(node) ? typescript().tokenToString(node.operatorToken.kind) : undefined;

const isCast = (node: ts.Node): boolean =>
  typescript().isAsExpression(node) || typescript().isSatisfiesExpression(node);

function level(node: ts.Node): number {
  const ts = typescript();
  const operator = operatorOf(node);
  if (operator === "," || ts.isCommaListExpression(node)) return COMMA;
  if (operator) return BINARY_LEVELS.get(operator) ?? ASSIGNMENT;
  if (ts.isYieldExpression(node) || ts.isArrowFunction(node) || ts.isConditionalExpression(node)) return ASSIGNMENT;
  if (isCast(node)) return RELATION;
  if (isUpdate(node)) return UPDATE;
  if (isUnary(node)) return UNARY;
  return (ts.isNewExpression(node) && !node.arguments) || ts.isExpressionWithTypeArguments(node) ? BARE_NEW : MEMBER;
}

function isUpdate(node: ts.Node): boolean {
  const { SyntaxKind } = typescript();
  const { operator } = node as ts.PrefixUnaryExpression;
  return operator === SyntaxKind.PlusPlusToken || operator === SyntaxKind.MinusMinusToken;
}

/** Whether an operator or a cast stands before the node's one operand. */
export function isUnary(node: ts.Node): boolean {
  const ts = typescript();
  const tests = [
    ts.isAwaitExpression,
    ts.isPrefixUnaryExpression,
    ts.isTypeOfExpression,
    ts.isVoidExpression,
    ts.isDeleteExpression,
    ts.isTypeAssertionExpression,
  ];
  return tests.some((test) => test(node));
}

/** Whether the node is what its parent goes on from, as `a` is in `a.b`, `a()` and `new a`. */
function isContinued(place: ts.Node): boolean {
  const ts = typescript();
  const { parent } = place;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === place;
  const tests = [
    ts.isPropertyAccessExpression,
    ts.isElementAccessExpression,
    ts.isCallOrNewExpression,
    ts.isNonNullExpression,
    ts.isExpressionWithTypeArguments,
    ts.isDecorator,
  ];
  return tests.some((test) => test(parent)) && (parent as ts.CallExpression).expression === place;
}

function levelNeeded(place: ts.Node): number {
  const ts = typescript();
  const { parent } = place;
  if (ts.isBinaryExpression(parent)) {
    const [own, isLeft] = [level(parent), parent.left === place];
    if (own === ASSIGNMENT) return isLeft ? BARE_NEW : ASSIGNMENT;
    if (operatorOf(parent) === "**") return isLeft ? UPDATE : own;
    return isLeft ? own : own + 1;
  }
  if (ts.isConditionalExpression(parent) && parent.condition === place) return FIRST_BINARY;
  if (isCast(parent)) return RELATION;
  if (isUpdate(parent)) return BARE_NEW;
  if (isUnary(parent)) return UNARY;
  if (isContinued(place)) return MEMBER;
  const takesCommas = [ts.isParenthesizedExpression, ts.isElementAccessExpression, ts.isTemplateSpan, ts.isCaseClause];
  if (takesCommas.some((test) => test(parent))) return COMMA;
  return isStatement(parent) && !ts.isForOfStatement(parent) && !ts.isExportAssignment(parent) ? COMMA : ASSIGNMENT;
}

/** The cases that levels do not cover. */
function isMisread(text: string, shape: ts.Node, place: ts.Node): boolean {
  const ts = typescript();
  const { parent } = place;
  const [inner, outer] = [operatorOf(shape), operatorOf(parent)];
  if (outer === "??" && (inner === "||" || inner === "&&")) return true;
  // The type after `as` would run on into `|`, `&` or `<`.
  if (outer && level(parent) > ASSIGNMENT && isCast(shape)) return true;
  if (inner && /^[|&<]$/.test(outer ?? "") && /\b(?:as|satisfies)\b/.test(text)) return true;
  // The parser can take a `?` after a type for part of it.
  const isCondition = ts.isConditionalExpression(parent) && parent.condition === place;
  if (isCondition && level(shape) < UNARY && /\b(?:as|satisfies)\b/.test(text)) return true;
  if (isContinued(place)) {
    if (ts.isNumericLiteral(shape)) return ts.isPropertyAccessExpression(parent);
    if (startsConstructor(place) && !ts.isParenthesizedExpression(shape) && /[(`]/.test(text)) return true;
    if (ts.isOptionalChain(shape) && !continuesChain(shape, parent)) return true;
  }
  if (level(shape) < UNARY && /\bin\b/.test(text) && startsLoop(place)) return true;
  return ts.isExpression(shape) && startsLikeStatement(text, place);
}

/** Whether the node begins what `new` is given, as `a` does in `new a.b()`. A call there would end it. */
function startsConstructor(place: ts.Node): boolean {
  const ts = typescript();
  const { parent } = place;
  return (
    isContinued(place) && (ts.isNewExpression(parent) || (!ts.isCallExpression(parent) && startsConstructor(parent)))
  );
}

/** Parentheses end an optional chain, so they stay away where it went on before. */
function continuesChain(chain: ts.Node, parent: ts.Node): boolean {
  const ts = typescript();
  if (ts.isNewExpression(parent) || ts.isTaggedTemplateExpression(parent)) return false;
  return ts.isOptionalChain(parent) || ts.isNonNullExpression(parent) || isContinued(chain);
}

function startsLoop(place: ts.Node): boolean {
  let node = place;
  while (!isStatement(node.parent)) node = node.parent;
  return typescript().isForStatement(node.parent) && node.parent.initializer === node;
}

function startsLikeStatement(text: string, place: ts.Node): boolean {
  const ts = typescript();
  const start = /^(?:\{|(?:async\s+)?function(?![\w$])|class(?![\w$]))/.exec(text)?.[0];
  if (!start) return false;
  let node = place;
  while (node.parent.pos === node.pos && ts.isExpression(node.parent)) node = node.parent;
  if (ts.isHeritageClause(node.parent)) return start === "{";
  if (ts.isArrowFunction(node.parent)) return start === "{" && node.parent.body === node;
  return ts.isExpressionStatement(node.parent) || (start !== "{" && ts.isExportAssignment(node.parent));
}

function typeLevel(node: ts.Node): number {
  const ts = typescript();
  if (ts.isFunctionTypeNode(node) || ts.isConstructorTypeNode(node) || ts.isConditionalTypeNode(node)) return 0;
  if (ts.isUnionTypeNode(node)) return 1;
  if (ts.isIntersectionTypeNode(node)) return 2;
  return ts.isTypeOperatorNode(node) || ts.isInferTypeNode(node) ? 3 : 4;
}

function typeLevelNeeded(place: ts.Node): number {
  const ts = typescript();
  const { parent } = place;
  if (ts.isArrayTypeNode(parent) || ts.isOptionalTypeNode(parent)) return 4;
  if (ts.isIndexedAccessTypeNode(parent)) return parent.objectType === place ? 4 : 0;
  if (ts.isConditionalTypeNode(parent)) return parent.checkType === place || parent.extendsType === place ? 1 : 0;
  return ts.isUnionTypeNode(parent) || ts.isIntersectionTypeNode(parent) || ts.isTypeOperatorNode(parent)
    ? typeLevel(parent)
    : 0;
}

/** Whether two pieces of text would run together into one token, as `-` and `-a` do. */
export function runTogether(left: string, right: string): boolean {
  return /^(?:[\w$][\w$]|\+\+|--|\/[/*])$/.test(left.slice(-1) + right.slice(0, 1));
}
