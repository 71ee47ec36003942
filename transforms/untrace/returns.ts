import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/typescript.js";
import type { TracedFile } from "./traced-file.js";

/** The `x` of `{ const __tv = x; __tc.ret(__tv); return __tv; }`, if a node is just that. */
export function constantReturn(node: ts.Node, traced: TracedFile): ts.Expression | undefined {
  const ts = typescript();
  if (!ts.isBlock(node) || node.statements.length !== 3) return undefined;
  const [first, second, third] = node.statements as unknown as [ts.Statement, ts.Statement, ts.Statement];
  const [declaration, extra] = ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const value = !extra && traced.isName(declaration?.name, "value") ? declaration?.initializer : undefined;
  const records = ts.isExpressionStatement(second) && traced.guardMethod(second.expression) === "ret";
  const returns = ts.isReturnStatement(third) && traced.isName(third.expression, "value");
  const isBare = value && !traced.hasComment(traced.start(node), value.pos) && !traced.hasComment(first.end, node.end);
  return records && returns && isBare ? value : undefined;
}

/** The expression that was an arrow's whole body, if this statement is still all that its guard holds. */
export function arrowBody(statement: ts.Node, traced: TracedFile): ts.Expression | undefined {
  const ts = typescript();
  const guard = traced.parent(traced.parent(statement));
  if (!ts.isTryStatement(guard) || guard.tryBlock.statements.length !== 1) return undefined;
  const end = guard.finallyBlock?.statements[0];
  if (!end || !ts.isExpressionStatement(end) || traced.guardMethod(end.expression) !== "endExpression")
    return undefined;
  const body = traced.parent(guard) as ts.Block;
  const isAdded = (node: ts.Statement): boolean =>
    ts.isVariableStatement(node) &&
    node.declarationList.declarations.every(
      ({ name }) => traced.isName(name, "guard") || traced.isName(name, "result"),
    );
  const value = ts.isReturnStatement(statement) ? statement.expression : constantReturn(statement, traced);
  if (!value || !body.statements.every((node) => node === guard || isAdded(node))) return undefined;
  return traced.hasComment(traced.start(body), value.pos) || traced.hasComment(value.end, body.end) ? undefined : value;
}
