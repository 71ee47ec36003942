// Where semicolons are left out, a statement's neighbours depend on how it starts.
import type { ts } from "ts-morph";
import { firstFrom } from "../edits.js";
import { typescript } from "../typescript.js";

/** The start of a line that would go on from the line before. */
const CONTINUES = /^[([`+\-/<](?<!^\/(?=[/*]))/;

/** The statements around one, or `undefined` if it is the whole body of an `if` or a loop. */
export function siblingsOf(statement: ts.Node): readonly ts.Statement[] | undefined {
  return (statement.parent as Partial<ts.Block>).statements;
}

function neighbour(statement: ts.Node, step: number): ts.Statement | undefined {
  const siblings = siblingsOf(statement) ?? [];
  return siblings[firstFrom(siblings, ({ pos }) => pos >= statement.pos) + step];
}

/** Whether a statement ends in a brace that nothing can go on from. */
export function endsItself(statement: ts.Node): boolean {
  const ts = typescript();
  if (ts.isIfStatement(statement)) return endsItself(statement.elseStatement ?? statement.thenStatement);
  if (ts.isIterationStatement(statement, false)) return !ts.isDoStatement(statement) && endsItself(statement.statement);
  const tests = [
    ts.isBlock,
    ts.isClassDeclaration,
    ts.isInterfaceDeclaration,
    ts.isEnumDeclaration,
    ts.isModuleDeclaration,
    ts.isTryStatement,
    ts.isSwitchStatement,
  ];
  return (
    tests.some((test) => test(statement)) || (ts.isFunctionLike(statement) && "body" in statement && !!statement.body)
  );
}

/** Whether new text in place of a node needs a semicolon in front, to stay apart from the statement before. */
export function needsSemicolon(text: string, place: ts.Node, file: ts.SourceFile): boolean {
  if (!CONTINUES.test(text)) return false;
  let node = place;
  while (!typescript().isStatement(node) && node.parent?.pos === node.pos) node = node.parent;
  const previous = typescript().isStatement(node) ? neighbour(node, -1) : undefined;
  return previous !== undefined && file.text[previous.end - 1] !== ";" && !endsItself(previous);
}

/** Whether a statement would go on from one before it that has no semicolon. */
export const continues = (statement: ts.Node | undefined, file: ts.SourceFile): boolean =>
  statement !== undefined && CONTINUES.test(file.text.substr(statement.getStart(file), 2));

/** Whether a statement that ended in a brace needs a semicolon once it does not. */
export function needsEnding(statement: ts.Node, file: ts.SourceFile): boolean {
  const isLastOnLine = /^[ \t]*(?:[\r\n}]|\/\/|$)/.test(file.text.substr(statement.end, 200));
  const outermost = typescript().findAncestor(statement, (node) => siblingsOf(node) !== undefined);
  return !isLastOnLine || usesSemicolons(file) || continues(outermost && neighbour(outermost, 1), file);
}

const semicolonUse = new WeakMap<ts.SourceFile, boolean>();

/** A file without any is read to its end, so that is done once and not for each match. */
function usesSemicolons(file: ts.SourceFile): boolean {
  const uses = semicolonUse.get(file) ?? /;\r?$/m.test(file.text);
  semicolonUse.set(file, uses);
  return uses;
}

/** What must stay of a statement that is removed. */
export function remainderOf(statement: ts.Node, file: ts.SourceFile): string {
  if (!siblingsOf(statement)) return "{}";
  const start = neighbour(statement, 1)?.getStart(file);
  return start !== undefined && needsSemicolon(file.text.slice(start, start + 2), statement, file) ? ";" : "";
}
