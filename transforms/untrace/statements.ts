import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import { isInLiteral } from "../literals.js";
import { ADDED_BLOCK, ADDED_TRY } from "../trace/names.js";
import { spanAround } from "./cuts.js";
import { unshield, unwrapped } from "./expressions.js";
import { isCommaList } from "./precedence.js";
import { arrowBody, constantReturn, type Enclosure } from "./returns.js";
import type { TracedFile } from "./traced-file.js";

export function removeStatement(node: ts.Node, traced: TracedFile): void {
  traced.cuts.cutStatement(traced.start(node), node.end);
}

/** Takes the guard's `try` off a body, given the statement in its `finally`. Nothing happens if the user's code is in the way. */
export function removeGuard(end: ts.Node, traced: TracedFile): void {
  const ts = typescript();
  const { cuts, text } = traced;
  const guard = traced.parent(traced.parent(end));
  if (!ts.isTryStatement(guard) || guard.finallyBlock?.statements.length !== 1) return;
  const [rethrow, extra] = guard.catchClause?.block.statements ?? [];
  if (extra || (rethrow && !(ts.isThrowStatement(rethrow) && traced.guardMethod(rethrow.expression) === "raise")))
    return;
  const close = guard.tryBlock.end - 1;
  if (traced.hasComment(close, guard.end)) return;

  const body = traced.parent(guard);
  const [only] = guard.tryBlock.statements;
  const expression = only && arrowBody(only, traced);
  if (expression) {
    leaveValue(expression, "", traced);
    return;
  }
  cuts.cutStatement(traced.start(guard), guard.tryBlock.statements.pos);
  if (/^ ?}$/.test(text.slice(guard.end, body.end))) cuts.cut(close, body.end - 1);
  else cuts.cutStatement(close, guard.end);
  outdent(guard, guard.tryBlock, traced);
}

/** Turns `const __tv = x; …` back into `return x;`. */
export function restoreReturn(statement: ts.Node, traced: TracedFile): void {
  const added = constantReturn(statement, traced);
  if (added) unshield(added.value, traced);
  if (added && !arrowBody(statement, traced)) leaveValue(added, "return", traced);
}

/** Leaves of added code only its value, after a keyword or as an arrow's body. */
function leaveValue({ start, end, value, keptEnd }: Enclosure, keyword: string, traced: TracedFile): void {
  const { cuts, text } = traced;
  const first = cuts.spaceAfter(value.pos);
  const inner = unwrapped(value, traced);
  const breaksLine = (to: number, from: number): boolean => text.slice(from, to).includes("\n");
  const keepsGap = keyword !== "" && !breaksLine(first, value.pos);
  const needsParentheses = keyword
    ? breaksLine(traced.start(value), first)
    : isCommaList(inner) || text[traced.start(inner)] === "{";
  cuts.cut(start, keepsGap && !needsParentheses ? value.pos : first);
  cuts.insert(start, keyword + (needsParentheses ? (keyword ? " (" : "(") : keyword && !keepsGap ? " " : ""));
  cuts.cut(keptEnd, end);
  if (needsParentheses) cuts.insert(value.end, ")");

  const indentOfLine = (offset: number): number =>
    /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))?.[0].length ?? 0;
  if (breaksLine(first, start)) outdentLines(first, value.end, indentOfLine(first) - indentOfLine(start), traced);
}

/** Takes out `__tc.woke();`, and the braces or the `try` that were added with it. */
export function removeWake(statement: ts.Node, call: ts.CallExpression, traced: TracedFile): void {
  const ts = typescript();
  const { cuts } = traced;
  const marker = (call.arguments[0] as ts.NumericLiteral | undefined)?.text;
  const block = traced.parent(statement) as ts.Block;
  const holder = traced.parent(block);
  if (
    marker === ADDED_BLOCK &&
    block.statements.length === 2 &&
    traced.start(statement) === cuts.spaceAfter(block.statements.pos)
  ) {
    cuts.cutLeading(traced.start(block), statement.end);
    cuts.cutStatement(block.end - 1, block.end);
  } else if (
    marker === ADDED_TRY &&
    ts.isTryStatement(holder) &&
    !holder.catchClause &&
    block.statements.length === 1 &&
    holder.tryBlock.statements.length === 1
  ) {
    cuts.cutLeading(traced.start(holder), holder.tryBlock.statements.pos);
    cuts.cutStatement(holder.tryBlock.end - 1, holder.end);
    outdent(holder, holder.tryBlock, traced);
  } else {
    removeStatement(statement, traced);
  }
}

/** Takes out the constructor or static block that field tracing added, or just our statement if it has gained others. */
export function removeFieldGuard(statement: ts.Node, traced: TracedFile): void {
  const ts = typescript();
  const block = traced.parent(statement);
  const member = traced.parent(block);
  const rest =
    traced.text.slice(traced.start(member), traced.start(statement)) + traced.text.slice(statement.end, member.end);
  const isAllOurs =
    ts.isClassElement(member) &&
    /^(static{|constructor\(\){|constructor\(\.\.\.args\){super\(\.\.\.args\);?)}$/.test(rest.replace(/\s/g, ""));
  removeStatement(isAllOurs ? member : statement, traced);
}

/** The indentation before an offset, if it is the first thing on its line. */
function indentAt(offset: number, text: string): string | undefined {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return text[start - 1] === "\n" ? text.slice(start, offset) : undefined;
}

/** Undoes the indentation that a formatter gave to the inside of an added `try`. */
function outdent(statement: ts.Node, block: ts.Block, traced: TracedFile): void {
  const { cuts, text } = traced;
  const outer = indentAt(traced.start(statement), text);
  const inner = indentAt(cuts.spaceAfter(block.statements.pos), text);
  if (outer === undefined || inner === undefined) return;
  outdentLines(block.statements.pos, cuts.spaceBefore(block.end - 1), inner.length - outer.length, traced);
}

function outdentLines(start: number, end: number, amount: number, traced: TracedFile): void {
  const { cuts, text } = traced;
  if (amount <= 0) return;
  // Formatters move the lines of a block comment only when each starts with a star.
  const fixed = [...text.slice(start, end).matchAll(/\/\/.*|\/\*[\s\S]*?\*\//g)]
    .filter((comment) => /\n\s*[^\s*]/.test(comment[0]) && !isInLiteral(traced.file, start + comment.index))
    .map((comment) => ({ start: start + comment.index, end: start + comment.index + comment[0].length }));
  for (let at = text.indexOf("\n", start); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) {
    if (!isInLiteral(traced.file, at) && !spanAround(fixed, at)) cuts.outdent(at + 1, amount);
  }
}
