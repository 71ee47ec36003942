import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Draft } from "./draft.js";
import { isStatic, type Member } from "./members.js";
import { alternatives, needsContext } from "./returns.js";
import { forEachOwnNode } from "./scope.js";
import type { Typing } from "./typing.js";

const SUPPRESSION = /@ts-(expect-error|ignore)\b/;

/** Why a guard would change what the type checker says of a body, if it would. */
export function typeHazard({ fn }: Member, typing: Typing, draft: Draft): string | undefined {
  if (fn.asteriskToken && !fn.type && draft.isTyped && typing === "inferred" && hasMixedShapes(yieldedBy(fn))) {
    return "the objects that it yields would lose each other's keys in its type; give it a return type";
  }
  if (typing === "inferred") return undefined;
  const source = draft.text.slice(fn.pos, fn.end);
  const suppresses = SUPPRESSION.test(source);
  if (!suppresses && typing !== "argument" && !source.includes("class")) return undefined;
  const returned = returnedBy(fn);
  const comment = suppresses && returned.map((value) => suppressionIn(value, draft)).find(Boolean);
  if (comment) return `the error that ${comment} hides in what it returns would move to another line`;
  const values = returned.flatMap(alternatives);
  if (values.some(hasExpectantStatics)) return "the static fields of the class that it returns would lose their types";
  if (typing !== "argument") return undefined;
  const remedy = "; give it a return type";
  if (hasMixedShapes(values)) return `the objects that it returns would lose each other's keys in its type${remedy}`;
  const isDeferred = !hasUntypedParameter(fn) && values.some(takesParameterTypes);
  return isDeferred ? `the function that it returns would get its parameters' types too early${remedy}` : undefined;
}

function returnedBy(fn: Member["fn"]): ts.Expression[] {
  const ts = typescript();
  if (!ts.isBlock(fn.body)) return [fn.body];
  const values: ts.Expression[] = [];
  forEachOwnNode(fn.body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) values.push(node.expression);
  });
  return values;
}

function yieldedBy({ body }: Member["fn"]): ts.Expression[] {
  const values: ts.Expression[] = [];
  forEachOwnNode(body, (node) => {
    if (typescript().isYieldExpression(node) && node.expression) values.push(...alternatives(node.expression));
  });
  return values;
}

/** A suppression in a returned value. One among the statements of a function in it is about those. */
function suppressionIn(value: ts.Expression, draft: Draft): string | undefined {
  const ts = typescript();
  let own = "";
  let from = value.pos;
  const visit = (node: ts.Node): void => {
    if (!ts.isBlock(node)) ts.forEachChild(node, visit);
    else {
      own += draft.text.slice(from, node.pos);
      from = node.end;
    }
  };
  visit(value);
  return SUPPRESSION.exec(own + draft.text.slice(from, value.end))?.[0];
}

/** Such a field takes its type from the one expected of its class, which cannot reach it through a call. */
function hasExpectantStatics(value: ts.Expression): boolean {
  const ts = typescript();
  const isExpectant = (member: ts.ClassElement): boolean =>
    ts.isPropertyDeclaration(member) &&
    isStatic(member) &&
    !member.type &&
    !!member.initializer &&
    needsContext(member.initializer);
  return ts.isClassExpression(value) && value.members.some(isExpectant);
}

/** TypeScript gives object literals in a union each other's keys, as optional ones. A wrapper ends that. */
function hasMixedShapes(values: ts.Expression[]): boolean {
  const objects = values.filter(typescript().isObjectLiteralExpression);
  const keys = ({ properties }: ts.ObjectLiteralExpression): string =>
    properties
      .map(({ name }) => (name as ts.Identifier | undefined)?.text)
      .sort()
      .join();
  return new Set(objects.map(keys)).size > 1 && objects.some(needsContext);
}

const hasUntypedParameter = (fn: ts.SignatureDeclaration): boolean =>
  !fn.typeParameters && fn.parameters.some(({ type }) => !type);

/** The checker puts off such a value until the call's other arguments are known, but not once it is inside a wrapper. */
function takesParameterTypes(node: ts.Node): boolean {
  const ts = typescript();
  if (ts.isFunctionLike(node)) return hasUntypedParameter(node);
  if (ts.isPropertyAssignment(node)) return takesParameterTypes(node.initializer);
  if (ts.isArrayLiteralExpression(node)) return node.elements.some(takesParameterTypes);
  return ts.isObjectLiteralExpression(node) && node.properties.some(takesParameterTypes);
}
