import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import { isCommaList, needsParentheses } from "./precedence.js";
import { arrowBody } from "./returns.js";
import type { TracedFile } from "./traced-file.js";

const WRAPPERS = ["ret", "retAwaited", "pass", "away", "back", "woke", "each"];

/** The `void 0` of a returned `(void 0, …)`, and the comma after it. */
function shieldOf(node: ts.Node): ts.BinaryExpression | undefined {
  const ts = typescript();
  if (!ts.isParenthesizedExpression(node) || !isCommaList(node.expression)) return undefined;
  let first = node.expression;
  while (isCommaList(first.left)) first = first.left;
  return ts.isVoidExpression(first.left) ? first : undefined;
}

/** What stands in a node's place once all wrappers are off. */
export function unwrapped(node: ts.Node, traced: TracedFile): ts.Node {
  const ts = typescript();
  const isResult = ts.isBinaryExpression(node) && traced.isName(node.left, "result");
  const method = traced.guardMethod(node) ?? "";
  const inner = isResult ? node.right : WRAPPERS.includes(method) && (node as ts.CallExpression).arguments[0];
  if (inner) return unwrapped(inner, traced);
  const shield = isReturned(node, traced) ? shieldOf(node) : undefined;
  const list = (node as ts.ParenthesizedExpression).expression;
  if (shield) return shield === list ? unwrapped(shield.right, traced) : list;
  if (
    ts.isParenthesizedExpression(node) &&
    ts.isBinaryExpression(node.expression) &&
    traced.isName(node.expression.left, "result")
  ) {
    return unwrapped(node.expression, traced);
  }
  return ts.isConditionalExpression(node) && isDeadYield(node, traced) ? unwrapped(node.whenFalse, traced) : node;
}

/** Whether a node is directly inside the wrappers of a `return`. */
function isReturned(node: ts.Node, traced: TracedFile): boolean {
  const ts = typescript();
  const parent = traced.parent(node);
  if (traced.guardMethod(parent) === "away") return isReturned(parent, traced);
  if (ts.isVariableDeclaration(parent)) return traced.isValueName(parent.name);
  return (
    /^(ret|pass)$/.test(traced.guardMethod(parent) ?? "") ||
    (ts.isBinaryExpression(parent) && traced.isName(parent.left, "result"))
  );
}

function isDeadYield({ whenTrue }: ts.ConditionalExpression, traced: TracedFile): boolean {
  const ts = typescript();
  const yielded = ts.isYieldExpression(whenTrue) ? whenTrue.expression : undefined;
  return yielded !== undefined && ts.isPropertyAccessExpression(yielded) && traced.isName(yielded.expression, "guard");
}

/** Takes `__tc.back(…)` or the like off the expression in it. */
export function unwrapCall(call: ts.CallExpression, traced: TracedFile): void {
  const ts = typescript();
  const [inner, extra] = call.arguments;
  const parent = traced.parent(call);
  if (!inner || extra || !WRAPPERS.includes(traced.guardMethod(call) ?? "")) return;
  if (ts.isVoidExpression(parent) && traced.guardMethod(call) === "away") {
    traced.cuts.cut(parent.pos, parent.end);
    return;
  }
  const open = call.arguments.pos;
  const keeps =
    needsParentheses(unwrapped(call, traced), call, parent) || breaksAfterKeyword(call, open, inner, traced);
  traced.cuts.cut(traced.start(call), open - 1);
  if (call.arguments.hasTrailingComma) traced.cuts.cut(call.arguments.end - 1, call.arguments.end);
  if (!keeps) cutParentheses(open - 1, call.end, traced);
  unshield(inner, traced);
}

/** Takes off `__tr = `, and the parentheses that a formatter puts round an assignment. */
export function unwrapResult(assignment: ts.BinaryExpression, traced: TracedFile): void {
  const parent = traced.parent(assignment);
  const { end } = assignment.operatorToken;
  traced.cuts.cutLeading(traced.start(assignment), end);
  unshield(assignment.right, traced);
  if (!typescript().isParenthesizedExpression(parent)) return;
  const start = traced.start(parent);
  if (!breaksAfterKeyword(parent, start, assignment.right, traced)) cutParentheses(start, parent.end, traced);
}

/** Takes off `0 ? yield __tc.never : `. */
export function unwrapDeadYield(choice: ts.Node, traced: TracedFile): void {
  if (typescript().isConditionalExpression(choice) && isDeadYield(choice, traced)) {
    traced.cuts.cutLeading(traced.start(choice), choice.colonToken.end);
  }
}

/** Turns `__tc_0 = call(), page = __tc.back(await __tc.away(__tc_0))` into `page = await call()`. */
export function joinAwait(pending: ts.VariableDeclaration, traced: TracedFile): void {
  const ts = typescript();
  const { declarations } = traced.parent(pending) as ts.VariableDeclarationList;
  const next = declarations[declarations.indexOf(pending) + 1];
  const back = next?.initializer as ts.CallExpression | undefined;
  const awaited = traced.guardMethod(back) === "back" ? back?.arguments[0] : undefined;
  if (!next || !back || !awaited || !ts.isAwaitExpression(awaited) || !pending.initializer) return;
  const upTo = (from: ts.Node, to: ts.Node): string => traced.text.slice(traced.start(from), traced.start(to));
  traced.cuts.cutLeading(traced.start(pending), pending.initializer.pos);
  traced.cuts.insert(traced.start(pending), upTo(next, back) + upTo(awaited, awaited.expression));
  traced.cuts.cut(pending.end, next.end);
}

/** Takes `(void 0, …)` off a returned value. */
export function unshield(node: ts.Node, traced: TracedFile): void {
  const shield = isReturned(node, traced) ? shieldOf(node) : undefined;
  if (!shield) return;
  const start = traced.start(node);
  traced.cuts.cutLeading(traced.start(shield), shield.operatorToken.end);
  if (!breaksAfterKeyword(node, start, shield.right, traced)) cutParentheses(start, node.end, traced);
}

function cutParentheses(start: number, end: number, { cuts, text }: TracedFile): void {
  cuts.cutLeading(start, start + 1);
  const last = cuts.spaceBefore(end - 1);
  const endsInComment = text.slice(text.lastIndexOf("\n", last - 1) + 1, last).includes("//");
  cuts.cut(endsInComment && last < end - 1 && !/[,)]/.test(text[last - 1] as string) ? end - 1 : last, end);
}

/** Whether a comment would put the value on the line after its `return` or `yield`, and so cut it off. */
function breaksAfterKeyword(wrapper: ts.Node, open: number, inner: ts.Node, traced: TracedFile): boolean {
  if (!/\/\/|\/\*(?:(?!\*\/).)*\r?\n|\*\/\s*\n/.test(traced.text.slice(open, traced.start(inner)))) return false;
  const holder = statementOrYield(wrapper, traced);
  return holder !== undefined && !arrowBody(holder, traced);
}

function statementOrYield(node: ts.Node, traced: TracedFile): ts.Node | undefined {
  const ts = typescript();
  const parent = traced.parent(node);
  if (ts.isReturnStatement(parent) || (ts.isYieldExpression(parent) && !parent.asteriskToken)) return parent;
  return isReturned(node, traced) ? statementOrYield(parent, traced) : undefined;
}
