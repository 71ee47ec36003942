import type { ts } from "ts-morph";
import { typescript } from "../../../src/engine/transform/typescript.js";
import { isSecretName } from "../../../src/runtime/secrets.js";
import { isRune, isSecretSource } from "./locals.js";

/** What a function's body tells of its locals as a whole. */
export interface BodySurvey {
  /** `this`, if the function may change it, and the `#private` fields that it uses, which `this` does not show. */
  fields: Set<string>;
  /** The variables that are assigned a secret, or are what a function with a secret's name returns. */
  secrets: Set<string>;
}

export function survey(body: ts.Node, ownName: string, file: ts.SourceFile): BodySurvey {
  const ts = typescript();
  const found: BodySurvey = { fields: new Set(), secrets: new Set() };
  const returnsSecret = isSecretName(ownName);
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword) {
      if (!ts.isPrivateIdentifier(node.name)) found.fields.add("this");
      else if (isPrivateField(node.name, file)) found.fields.add(`this.${node.name.text}`);
    } else if (ts.isReturnStatement(node)) {
      if (returnsSecret && node.expression && ts.isIdentifier(node.expression)) found.secrets.add(node.expression.text);
    } else if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      if (ts.isIdentifier(node.left) && isSecretSource(node.right)) found.secrets.add(node.left.text);
    }
    if (ts.isArrowFunction(node) || !(ts.isFunctionLike(node) || ts.isClassLike(node))) ts.forEachChild(node, visit);
  };
  visit(body);
  return found;
}

/** Whether a private name is that of a data field, and so can be read without running a getter. */
function isPrivateField(name: ts.PrivateIdentifier, file: ts.SourceFile): boolean {
  const ts = typescript();
  let member: ts.ClassElement | undefined;
  const descend = (node: ts.Node): void => {
    if (node.pos > name.pos || node.end < name.end) return;
    const declares = (own: ts.ClassElement): boolean =>
      own.name !== undefined && ts.isPrivateIdentifier(own.name) && own.name.text === name.text;
    if (ts.isClassLike(node)) member = node.members.find(declares) ?? member;
    ts.forEachChild(node, descend);
  };
  ts.forEachChild(file, descend);
  // `accessor` makes a field a getter.
  if (!member || !ts.isPropertyDeclaration(member) || isRune(member.initializer)) return false;
  return !member.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.AccessorKeyword);
}
