import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Role } from "../../src/runtime/table.js";

export const ANONYMOUS = "(anonymous)";

/** A class's member, or a function, that has code to guard. */
export interface Member {
  /** The declaration that gives it its name, or else the function itself. */
  element: ts.Node;
  fn: ts.FunctionLikeDeclaration & { body: ts.ConciseBody };
  role: Role;
  name: string;
  isStatic: boolean;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (node as ts.HasModifiers).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export const isStatic = (node: ts.Node): boolean => hasModifier(node, typescript().SyntaxKind.StaticKeyword);

export const isDerived = (node: ts.ClassLikeDeclaration): boolean =>
  node.heritageClauses?.some((clause) => clause.token === typescript().SyntaxKind.ExtendsKeyword) ?? false;

/** Whether a node only adds parentheses or a type to the expression in it. */
export function isVeil(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  const ts = typescript();
  return ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) || ts.isSatisfiesExpression(node);
}

export function unveil(node: ts.Expression): ts.Expression {
  return isVeil(node) ? unveil(node.expression) : node;
}

/** A member's name as it is written, on one line. */
export function memberName(element: ts.ClassElement | ts.ObjectLiteralElement, file: ts.SourceFile): string {
  const { name } = element;
  if (!name) return "constructor";
  return typescript().isComputedPropertyName(name) ? name.getText(file).replace(/\s+/g, " ") : name.text;
}

/** A class's own name, or that of what it is assigned to. `ancestors` ends with its parent. */
export function className(node: ts.ClassLikeDeclaration, ancestors: readonly ts.Node[]): string {
  const ts = typescript();
  if (node.name) return node.name.text;
  const holder = ancestors.findLast((ancestor) => !isVeil(ancestor));
  if (!holder || ts.isClassDeclaration(node) || ts.isExportAssignment(holder)) return "default";
  const assigned = ts.isBinaryExpression(holder) && holder.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const target = assigned
    ? holder.left
    : "initializer" in holder
      ? (holder as ts.Node as ts.NamedDeclaration).name
      : undefined;
  const name = target && ts.isPropertyAccessExpression(target) ? target.name : target;
  return name && (ts.isMemberName(name) || ts.isStringLiteral(name)) ? name.text : ANONYMOUS;
}

/** Describes an element with a body. Overloads, abstract members and data fields give `undefined`. */
export function memberOf(
  element: ts.ClassElement,
  owner: ts.ClassLikeDeclaration,
  file: ts.SourceFile,
): Member | undefined {
  const ts = typescript();
  const fn = ts.isPropertyDeclaration(element) ? element.initializer && unveil(element.initializer) : element;
  const role = fn && roleOf(fn, owner);
  if (!role || !(fn as ts.FunctionLikeDeclaration).body) return undefined;
  return { element, fn: fn as Member["fn"], role, name: memberName(element, file), isStatic: isStatic(element) };
}

export function roleOf(node: ts.Node, owner?: ts.ClassLikeDeclaration): Role | undefined {
  const ts = typescript();
  if (ts.isConstructorDeclaration(node)) return owner && isDerived(owner) ? "derived" : "constructor";
  if (ts.isMethodDeclaration(node) || ts.isFunctionExpression(node) || ts.isFunctionDeclaration(node)) return "method";
  if (ts.isArrowFunction(node)) return "arrow";
  if (ts.isGetAccessor(node)) return "get";
  return ts.isSetAccessor(node) ? "set" : undefined;
}

/** The fields of a class that hold no function. */
export function dataFields(node: ts.ClassLikeDeclaration, file: ts.SourceFile): ts.PropertyDeclaration[] {
  return node.members.filter(typescript().isPropertyDeclaration).filter((field) => !memberOf(field, node, file));
}

/** The names of a class's data fields, with those that it only declares in a constructor or by assigning them. */
export function dataFieldNames(node: ts.ClassLikeDeclaration, file: ts.SourceFile): string[] {
  const ts = typescript();
  const parameters = node.members.filter(ts.isConstructorDeclaration).flatMap((member) => member.parameters);
  return [
    ...dataFields(node, file).map((field) => memberName(field, file)),
    ...parameters.filter((parameter) => parameter.modifiers).map((parameter) => parameter.name.getText(file)),
    ...Array.from(
      node.getText(file).matchAll(/\bthis\.([\p{ID_Continue}$]+)\s*=(?!=)/gu),
      (match) => match[1] as string,
    ),
  ];
}
