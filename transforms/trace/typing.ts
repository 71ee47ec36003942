import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Draft } from "./draft.js";
import { type FunctionPlace, isAssignment } from "./functions.js";
import { isStatic, type Member, memberName } from "./members.js";

/**
 * Where the type of what a function returns comes from:
 * - `declared`: its own annotation, which flows into the returned expressions.
 * - `expected`: the expressions, but a type that is expected of the function flows into them.
 * - `argument`: the same, in a call whose type may in turn depend on them.
 * - `inferred`: the expressions alone.
 */
export type Typing = "declared" | "expected" | "argument" | "inferred";

/** The typing of a class's member, given the others. */
export function memberTyping(member: Member, siblings: readonly ts.Node[], draft: Draft): Typing {
  const ts = typescript();
  const { element, fn, role } = member;
  if (!draft.isTyped) return "inferred";
  if (fn.type || hasTag(element, /@(returns?|type)\s*{/, draft)) return "declared";
  if (ts.isPropertyDeclaration(element)) {
    return element.type || /\b(as|satisfies)\b/.test(draft.text.slice(fn.end, element.end)) ? "declared" : "inferred";
  }
  const typesGetter = (other: ts.Node): boolean =>
    ts.isSetAccessor(other) &&
    memberName(other, draft.file) === memberName(fn as ts.GetAccessorDeclaration, draft.file) &&
    (other.parameters[0]?.type !== undefined || hasTag(other, /@param\s*{/, draft));
  return role === "get" && siblings.some(typesGetter) ? "declared" : "inferred";
}

/** The typing of the function that a path ends with. */
export function functionTyping(member: Member, path: readonly ts.Node[], draft: Draft): Typing {
  const ts = typescript();
  if (!draft.isTyped) return "inferred";
  const parent = path.at(-2) as ts.Node;
  const own = memberTyping(member, ts.isObjectLiteralExpression(parent) ? parent.properties : [], draft);
  if (own === "declared" || ts.isFunctionDeclaration(member.fn)) return own;
  const statement = path.findLast(ts.isStatement);
  if (
    statement &&
    hasTag(statement, /@returns?\s*{/, draft) &&
    !path.slice(path.indexOf(statement), -1).some(ts.isFunctionLike)
  ) {
    return "expected";
  }
  return contextOf({ path, index: path.length - 1 }, draft);
}

function hasTag(node: ts.Node, tag: RegExp, draft: Draft): boolean {
  return !draft.isTypeScript && tag.test(draft.trivia(node));
}

/** Follows a value outward until something expects a type of it, or nothing can. */
function contextOf({ path, index }: FunctionPlace, draft: Draft): Typing {
  const ts = typescript();
  for (let at = index - 1; at > 0; at--) {
    const node = path[at] as ts.Node;
    if (hasTag(node, /@(type|satisfies)\s*{/, draft)) return "expected";
    if (ts.isCallOrNewExpression(node)) {
      if (node.expression === path[at + 1]) continue;
      return ts.isExpressionStatement(path[at - 1] as ts.Node) ? "expected" : "argument";
    }
    if (ts.isJsxExpression(node) || (ts.isBinaryExpression(node) && isAssignment(node))) return "expected";
    const { type } = node as ts.VariableDeclaration;
    if (type && !ts.isConstTypeReference(type)) return "expected";
    if (ts.isReturnStatement(node))
      at = path.findLastIndex((above, place) => place < at && ts.isFunctionLike(above)) + 1;
    else if (ts.isStatement(node) || (ts.isPropertyDeclaration(node) && !isStatic(node))) break;
  }
  return "inferred";
}
