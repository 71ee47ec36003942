import type { ts } from "ts-morph";
import { defineTransform, type Range, type Transform } from "../../src/engine/transform/define.js";
import { parseSource } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { NO_COVERAGE } from "../coverage-marks.js";
import { lintMarkSpans } from "../lint-marks.js";
import { isInLiteral } from "../literals.js";
import { looksTraced } from "../untrace/looks-traced.js";
import { NO_LINE_COVERAGE } from "./added-code.js";
import { isHooked } from "./support.js";

const CALL = /^__hooks\d*\(\s*["'`]codemod hooks\b/;
const FUNCTION = /^function __hooks\d*\(.*\.codemod-kit\/hooks\.cjs/s;
// Format 1 had an import and the call, or else one `try` statement.
const LOADER = /\.codemod-kit\/arm\.[cm]js["'`]/;
const GUARDED_CALL = /\.codemod-kit\/arm\.cjs["'`],?\s*\)\s*\.__hooks\(/;

/** Takes the hooks out of a file. It goes by the syntax, so it works after a formatter has moved or split them. */
export const unhook: Transform<unknown> = defineTransform<unknown>(
  ({ path, text, edit, report }) => {
    if (!isHooked(text)) return;
    const spans: Range[] = [];
    const file = parseSource(path, text);
    const { statements } = file;
    for (const node of statements.filter(isHook)) {
      if (holdsMore(node)) {
        report("Other code was put inside the hooks. Move it out, then run the command again", {
          at: node,
          level: "error",
        });
      }
      if (typescript().isFunctionDeclaration(node)) {
        edit.remove(withLineEnds({ start: startOf(node, text), end: node.end }, text));
        continue;
      }
      const last = spans.at(-1);
      const span = spanOf(node, text);
      if (last && text.slice(last.end, span.start).trim() === "") last.end = span.end;
      else spans.push(span);
    }
    // In a traced file they are tracing's to remove.
    const found = statements.some(isHook) && !looksTraced(text) ? lintMarkSpans(text) : [];
    const marks = found.filter(({ start }) => !isInLiteral(file, start));
    const top = statements[0] && startOf(statements[0], text);
    for (const span of spans) {
      const isFirst = span.start === top;
      for (const mark of marks.toReversed()) if (mark.end === span.start) span.start = mark.start;
      edit.remove(withJoint(span, text, isFirst));
    }
    for (const mark of marks)
      if (!spans.some(({ start, end }) => start <= mark.start && mark.end <= end)) edit.remove(mark);
  },
  { name: "unhook" },
);

function isHook(node: ts.Statement): boolean {
  const { isImportDeclaration, isExpressionStatement, isFunctionDeclaration, isTryStatement } = typescript();
  if (isFunctionDeclaration(node)) return FUNCTION.test(node.getText());
  if (isImportDeclaration(node)) return LOADER.test(node.moduleSpecifier.getText());
  if (isExpressionStatement(node)) return CALL.test(node.getText());
  return isTryStatement(node) && GUARDED_CALL.test(node.tryBlock.getText());
}

function holdsMore(node: ts.Statement): boolean {
  if (typescript().isFunctionDeclaration(node)) return node.body?.statements.length !== 1;
  if (!typescript().isTryStatement(node)) return false;
  const { tryBlock, catchClause, finallyBlock } = node;
  const isOurs = (statement: ts.Statement): boolean => /getBuiltinModule|\.__hooks\(/.test(statement.getText());
  return !tryBlock.statements.every(isOurs) || Boolean(catchClause?.block.statements.length || finallyBlock);
}

/** Where a statement starts, with the comments that were added before it. */
function startOf(node: ts.Statement, text: string): number {
  const isFunction = typescript().isFunctionDeclaration(node);
  let start = node.getStart();
  for (const comment of isFunction ? [NO_COVERAGE, NO_LINE_COVERAGE] : [NO_COVERAGE]) {
    const above = text.slice(0, start).trimEnd();
    if (above.endsWith(comment)) start = above.length - comment.length;
  }
  return start;
}

/** Adds the line ends that came with the function: one before it, and one after it if it follows a blank line. */
function withLineEnds({ start, end }: Range, text: string): Range {
  const lineEnd = /\r?\n/.exec(text.slice(start, end))?.[0] ?? "\n";
  const from = text.endsWith(lineEnd, start) ? start - lineEnd.length : start;
  return { start: from, end: text[from - 1] === "\n" && text.startsWith(lineEnd, end) ? end + lineEnd.length : end };
}

/** In code without semicolons, one at the start of a later line guards that line, and must stay. */
function spanOf(node: ts.Statement, text: string): Range {
  const { isExpressionStatement, isImportDeclaration } = typescript();
  const body = isExpressionStatement(node) ? node.expression : isImportDeclaration(node) ? node.moduleSpecifier : node;
  return { start: startOf(node, text), end: text.slice(body.end, node.end).includes("\n") ? body.end : node.end };
}

/** Adds what joined the hooks to their neighbour or, once a formatter has given them lines of their own, those lines. */
function withJoint({ start, end }: Range, text: string, isFirst: boolean): Range {
  const lineStart = text.lastIndexOf("\n", start - 1) + 1;
  const rest = /^[ \t]*\r?\n((?:\r?\n)?)/.exec(text.slice(end, end + 200));
  if (rest && text.slice(lineStart, start).trim() === "") {
    // A blank line below goes too if the formatter must have added it.
    const added = isFirst || /\n\r?\n$/.test(text.slice(Math.max(lineStart - 3, 0), lineStart));
    return { start: lineStart, end: end + rest[0].length - (added ? 0 : (rest[1]?.length ?? 0)) };
  }
  if (text[start - 1] === " " || text[start - 1] === ";") return { start: start - 1, end };
  return { start, end: text[end] === " " ? end + 1 : end };
}
