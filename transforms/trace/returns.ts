import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import { verbOf } from "./callees.js";
import type { Draft } from "./draft.js";
import { type Member, unveil } from "./members.js";
import { boundNames, declaredIn, forEachOwnNode } from "./scope.js";
import type { Typing } from "./typing.js";

/**
 * How a returned value reaches the guard. No one form leaves every type as it was:
 * - `call`, as in `return __tc.ret(x)`, passes a declared return type in to the expression.
 * - `pass`, as in `return __tc.pass(x)`, passes an expected type in and the expression's out, but forgets that an
 *   object was a literal, that a symbol was unique and that a test narrows.
 * - `assignment`, as in `return __tr = x`, passes the expression's type out whole, but gives it `any` as a context.
 * - `constant`, as in `const __tv = x; …; return __tv`, gives it no context, but forgets literal objects and unique symbols.
 * - `recursion` is a `constant` with no type, for a function that returns a call of itself. TypeScript leaves that
 *   call out when it infers the result, but only while it is bare.
 */
export type ReturnForm = "call" | "pass" | "assignment" | "constant" | "recursion";

/** The form for a returned expression. `path` holds the nodes above it. */
export function returnForm(
  expression: ts.Expression,
  { member, typing }: { member: Member; typing: Typing },
  path: readonly ts.Node[],
  draft: Draft,
): ReturnForm {
  const ts = typescript();
  if (!draft.isTyped) return "assignment";
  if (typing === "declared") return "call";
  if (callsItself(expression, member)) return "recursion";
  const values = alternatives(expression);
  const heedsContext = (node: ts.Node): boolean =>
    ts.isCallLikeExpression(node) ||
    (ts.isArrayLiteralExpression(node) && node.elements.length > 0) ||
    mayBeGeneric(node, member, path);
  // A template stays a pattern only where it sees the expected type itself.
  const isText =
    values.some(ts.isTemplateExpression) &&
    values.every((node) => ts.isTemplateExpression(node) || ts.isStringLiteralLike(node));
  if (typing === "expected" && draft.isTypeScript && isText) return "call";
  if (typing !== "inferred" && !values.every(isTest)) {
    return values.some((node) => needsContext(node) || mayBeGeneric(node, member, path)) ? "pass" : "assignment";
  }
  return values.some(heedsContext) && !values.some(ts.isObjectLiteralExpression) ? "constant" : "assignment";
}

function callsItself(expression: ts.Expression, { fn, element }: Member): boolean {
  const ts = typescript();
  let call = expression;
  while (ts.isParenthesizedExpression(call) || ts.isAwaitExpression(call)) call = call.expression;
  if (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression) || !ts.isBlock(fn.body)) return false;
  const own = (ts.isFunctionDeclaration(fn) || ts.isFunctionExpression(fn)) && fn.name;
  const bound = ts.isVariableDeclaration(element) && element.initializer === fn && !element.type && element.name;
  const { text } = call.expression;
  return [own, bound].some((name) => name && ts.isIdentifier(name) && name.text === text) && !declaredIn(fn).has(text);
}

/** Whether a call may be that of a type predicate, which would make the function one too. */
const isTest = (node: ts.Node): boolean =>
  typescript().isCallExpression(node) && /^(is|has)([A-Z]|$)/.test(verbOf(node));

/** Whether an expression's type can depend on the type that is expected of it. */
export function needsContext(node: ts.Node): boolean {
  const ts = typescript();
  if (!ts.isObjectLiteralExpression(node)) {
    const kinds = [
      ts.isCallLikeExpression,
      ts.isArrayLiteralExpression,
      ts.isFunctionLike,
      ts.isTemplateExpression,
      ts.isYieldExpression,
    ];
    return kinds.some((isKind) => isKind(node));
  }
  // In an object a literal stays one only where that is expected, also when it comes through a constant.
  const isSettled = (value: ts.Expression): boolean =>
    ts.isAssertionExpression(value) || value.kind === ts.SyntaxKind.NullKeyword;
  return node.properties.some((one) => !(ts.isPropertyAssignment(one) && isSettled(one.initializer)));
}

const localNames = new WeakMap<Member, Set<string>>();

/** Whether a node reads something whose type may be a type parameter. What a file declares may be a unique symbol instead. */
function mayBeGeneric(node: ts.Node, member: Member, path: readonly ts.Node[]): boolean {
  const ts = typescript();
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return !ts.isIdentifier(node.expression) || mayBeGeneric(node.expression, member, path);
  }
  if (!ts.isIdentifier(node)) return false;
  if (path.some((above, index) => index > 0 && declaredIn(above).has(node.text))) return true;
  const names = localNames.get(member) ?? new Set<string>();
  if (!localNames.has(member)) {
    localNames.set(member, names);
    forEachOwnNode(member.fn, (inner) => {
      if (ts.isVariableDeclaration(inner)) for (const name of boundNames(inner.name)) names.add(name);
    });
  }
  return names.has(node.text);
}

/** The parts of an expression that can become its value. */
export function alternatives(node: ts.Expression): ts.Expression[] {
  const ts = typescript();
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAwaitExpression(node)) {
    return alternatives(node.expression);
  }
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(alternatives);
  if (!ts.isBinaryExpression(node)) return [node];
  const { BarBarToken, QuestionQuestionToken, AmpersandAmpersandToken, CommaToken } = ts.SyntaxKind;
  const { kind } = node.operatorToken;
  if (kind === BarBarToken || kind === QuestionQuestionToken) return [node.left, node.right].flatMap(alternatives);
  return kind === AmpersandAmpersandToken || kind === CommaToken ? alternatives(node.right) : [];
}

/**
 * Whether an expression needs `(void 0, …)` around it: a list of commas would fall apart, an assignment would name
 * an anonymous function and make `[]` an implicit `any[]`, and the user's own such wrapper would be taken for ours.
 */
export function needsShield(expression: ts.Expression, form: ReturnForm): boolean {
  const ts = typescript();
  const inner = unveil(expression);
  if (ts.isBinaryExpression(inner) && inner.operatorToken.kind === ts.SyntaxKind.CommaToken) return true;
  if (form === "call" || form === "pass") return false;
  if (ts.isArrayLiteralExpression(inner)) return inner.elements.length === 0;
  return ts.isArrowFunction(inner) || ((ts.isFunctionExpression(inner) || ts.isClassExpression(inner)) && !inner.name);
}
