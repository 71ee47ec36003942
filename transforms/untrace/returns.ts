import type { ts } from "ts-morph";
import type { Range } from "../../src/engine/transform/define.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { unveil } from "../trace/members.js";
import type { TracedFile } from "./traced-file.js";

/** Added code that stands for an expression. */
export interface Enclosure extends Range {
  value: ts.Expression;
  /** Where the part that stays ends: after the value, or after its semicolon. */
  keptEnd: number;
}

/** Reads `const __tv = x; __tc.ret(__tv); return __tv;` from its first statement, with its braces if they were added. */
export function constantReturn(first: ts.Node, traced: TracedFile): Enclosure | undefined {
  const ts = typescript();
  const [declaration, extra] = ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const value = declaration?.initializer;
  if (!value || extra || !traced.isValueName(declaration.name)) return undefined;
  const holder = traced.parent(first) as ts.Block;
  const index = holder.statements.indexOf(first as ts.Statement);
  const [second, third] = holder.statements.slice(index + 1, index + 3);
  if (!second || !ts.isExpressionStatement(second) || traced.guardMethod(second.expression) !== "ret") return undefined;
  if (!third || !ts.isReturnStatement(third) || !traced.isValueName(third.expression && unveil(third.expression)))
    return undefined;

  const ownsBraces =
    traced.isName(declaration.name, "braced") &&
    holder.statements.length === 3 &&
    !traced.hasComment(traced.start(holder), traced.start(first)) &&
    !traced.hasComment(third.end, holder.end);
  const [start, end] = ownsBraces ? [traced.start(holder), holder.end] : [traced.start(first), third.end];
  const hasComment = traced.hasComment(start, value.pos) || traced.hasComment(first.end, end);
  return hasComment ? undefined : { start, end, value, keptEnd: first.end };
}

/** The guarded block of an arrow whose body was an expression, given its first statement, if nothing has joined it. */
export function arrowBody(first: ts.Node, traced: TracedFile): Enclosure | undefined {
  const ts = typescript();
  const guard = traced.parent(traced.parent(first));
  if (!ts.isTryStatement(guard) || guard.tryBlock.statements.length !== (ts.isReturnStatement(first) ? 1 : 3))
    return undefined;
  const last = guard.finallyBlock?.statements[0];
  if (!last || !ts.isExpressionStatement(last) || traced.guardMethod(last.expression) !== "endExpression")
    return undefined;
  const body = traced.parent(guard) as ts.Block;
  const isAdded = (node: ts.Statement): boolean =>
    ts.isVariableStatement(node) &&
    node.declarationList.declarations.every(
      ({ name }) => traced.isName(name, "guard") || traced.isName(name, "result"),
    );
  const value = ts.isReturnStatement(first) ? first.expression : constantReturn(first, traced)?.value;
  if (!value || !body.statements.every((node) => node === guard || isAdded(node))) return undefined;
  const [start, end] = [traced.start(body), body.end];
  const hasComment = traced.hasComment(start, value.pos) || traced.hasComment(value.end, end);
  return hasComment ? undefined : { start, end, value, keptEnd: value.end };
}
