import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Draft } from "./draft.js";
import { type Member, memberName, unveil } from "./members.js";
import { boundNames, forEachOwnNode } from "./scope.js";

/**
 * How a returned value reaches the guard. No one form leaves every type as it was:
 * - `call`, as in `return __tc.ret(x)`, passes a declared return type in to the expression.
 * - `assignment`, as in `return __tr = x`, passes the expression's type out whole, but gives it `any` as a context.
 * - `constant`, as in `const __tv = x; …; return __tv`, gives it no context, but forgets that an object was a literal and
 *   that a symbol was unique.
 */
export type ReturnForm = "call" | "assignment" | "constant";

/** The form for an expression in a member whose return type is inferred. */
export function inferredForm(expression: ts.Expression, member: Member, draft: Draft): ReturnForm {
  const ts = typescript();
  if (!draft.isTyped) return "assignment";
  const values = alternatives(expression);
  const heedsContext = (node: ts.Node): boolean =>
    ts.isCallLikeExpression(node) ||
    (ts.isArrayLiteralExpression(node) && node.elements.length > 0) ||
    mayBeGeneric(node, member);
  return values.some(heedsContext) && !values.some(ts.isObjectLiteralExpression) ? "constant" : "assignment";
}

const localNames = new WeakMap<Member, Set<string>>();

/** Whether a node reads something whose type may be a type parameter. What lies outside may be a unique symbol instead. */
function mayBeGeneric(node: ts.Node, member: Member): boolean {
  const ts = typescript();
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return !ts.isIdentifier(node.expression) || mayBeGeneric(node.expression, member);
  }
  if (!ts.isIdentifier(node)) return false;
  const names = localNames.get(member) ?? new Set<string>();
  if (!localNames.has(member)) {
    localNames.set(member, names);
    forEachOwnNode(member.fn, (inner) => {
      if (ts.isParameter(inner) || ts.isVariableDeclaration(inner))
        for (const name of boundNames(inner.name)) names.add(name);
    });
  }
  return names.has(node.text);
}

/** The parts of an expression that can become its value. */
function alternatives(node: ts.Expression): ts.Expression[] {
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

/** Whether a declared type flows into what a member returns. */
export function hasReturnType(member: Member, owner: ts.ClassLikeDeclaration, draft: Draft): boolean {
  const ts = typescript();
  const { element, fn, role, name } = member;
  if (!draft.isTyped) return false;
  if (fn.type || /@(returns?|type)\s*{/.test(draft.isTypeScript ? "" : draft.trivia(element))) return true;
  if (ts.isPropertyDeclaration(element)) {
    return element.type !== undefined || /\b(as|satisfies)\b/.test(draft.text.slice(fn.end, element.end));
  }
  const typesGetter = (other: ts.ClassElement): boolean =>
    ts.isSetAccessor(other) &&
    memberName(other, draft.file) === name &&
    (other.parameters[0]?.type !== undefined || (!draft.isTypeScript && /@param\s*{/.test(draft.trivia(other))));
  return role === "get" && owner.members.some(typesGetter);
}

/**
 * Whether an expression needs `(void 0, …)` around it: a list of commas would fall apart, an assignment would name
 * an anonymous function and make `[]` an implicit `any[]`, and the user's own such wrapper would be taken for ours.
 */
export function needsShield(expression: ts.Expression, form: ReturnForm): boolean {
  const ts = typescript();
  const inner = unveil(expression);
  if (ts.isBinaryExpression(inner) && inner.operatorToken.kind === ts.SyntaxKind.CommaToken) return true;
  if (form === "call") return false;
  if (ts.isArrayLiteralExpression(inner)) return inner.elements.length === 0;
  return ts.isArrowFunction(inner) || ((ts.isFunctionExpression(inner) || ts.isClassExpression(inner)) && !inner.name);
}
