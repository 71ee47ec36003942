import type { ts } from "ts-morph";
import { isDirective } from "../../../src/engine/transform/parse.js";
import { typescript } from "../../../src/engine/transform/typescript.js";

/** The methods that call their callback at once, for one item after another. */
const LOOPING =
  /^(forEach|map|flatMap|filter|reduce(Right)?|some|every|find(Last)?(Index)?|sort|toSorted|replace(All)?|from|groupBy)$/;

/** A callback with a block for a body. */
export type Callback = (ts.ArrowFunction | ts.FunctionExpression) & { body: ts.Block };

/** The inline callbacks in an expression that are in effect the bodies of loops, and whose lines count as such. */
export function loopCallbacks(expression: ts.Node): Callback[] {
  const ts = typescript();
  const found: Callback[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) return;
    ts.forEachChild(node, visit);
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
    if (LOOPING.test(node.expression.name.text)) found.push(...node.arguments.filter(isPlainCallback));
  };
  visit(expression);
  return found;
}

/** It runs to its end in one go, has no name to be traced by, and means the same inside a `try`. */
function isPlainCallback(node: ts.Node): node is Callback {
  const ts = typescript();
  if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return false;
  if (node.modifiers || node.asteriskToken || node.name || !ts.isBlock(node.body)) return false;
  return !node.body.statements.some((statement) => isDirective(statement) || ts.isFunctionDeclaration(statement));
}
