import type { ts } from "ts-morph";
import { defineTransform, type Range, type Transform } from "../../src/engine/transform/define.js";
import { parseSource } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { isHooked } from "./support.js";

const LOADER = /\.codemod-kit\/arm\.[cm]js["'`]/;
const CALL = /^__hooks\d*\(\s*["'`]codemod hooks\b/;
const GUARDED_CALL = /\.codemod-kit\/arm\.cjs["'`],?\s*\)\s*\.__hooks\(/;

/** Takes the hooks out of a file. It goes by the syntax, so it works after a formatter has moved or split them. */
export const unhook: Transform<unknown> = defineTransform<unknown>(
  ({ path, text, edit, report }) => {
    if (!isHooked(text)) return;
    const spans: Range[] = [];
    const { statements } = parseSource(path, text);
    for (const node of statements.filter(isHook)) {
      if (holdsMore(node)) {
        report("Other code was put inside the hooks. Move it out, then run the command again", {
          at: node,
          level: "error",
        });
      }
      const last = spans.at(-1);
      const span = spanOf(node, text);
      if (last && text.slice(last.end, span.start).trim() === "") last.end = span.end;
      else spans.push(span);
    }
    for (const span of spans) edit.remove(withJoint(span, text, span.start === statements[0]?.getStart()));
  },
  { name: "unhook" },
);

function isHook(node: ts.Statement): boolean {
  const { isImportDeclaration, isExpressionStatement, isTryStatement } = typescript();
  if (isImportDeclaration(node)) return LOADER.test(node.moduleSpecifier.getText());
  if (isExpressionStatement(node)) return CALL.test(node.getText());
  return isTryStatement(node) && GUARDED_CALL.test(node.tryBlock.getText());
}

function holdsMore(node: ts.Statement): boolean {
  if (!typescript().isTryStatement(node)) return false;
  const { tryBlock, catchClause, finallyBlock } = node;
  const isOurs = (statement: ts.Statement): boolean => /getBuiltinModule|\.__hooks\(/.test(statement.getText());
  return !tryBlock.statements.every(isOurs) || Boolean(catchClause?.block.statements.length || finallyBlock);
}

/** In code without semicolons, one at the start of a later line guards that line, and must stay. */
function spanOf(node: ts.Statement, text: string): Range {
  const { isExpressionStatement, isImportDeclaration } = typescript();
  const body = isExpressionStatement(node) ? node.expression : isImportDeclaration(node) ? node.moduleSpecifier : node;
  return { start: node.getStart(), end: text.slice(body.end, node.end).includes("\n") ? body.end : node.end };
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
