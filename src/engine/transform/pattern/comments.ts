import type { ts } from "ts-morph";
import type { Range } from "../define.js";
import { typescript } from "../typescript.js";

/** A comment, with the white space that follows it. */
export interface CodeComment extends Range {
  text: string;
  space: string;
}

/** The comments between the tokens of a node, except those that lie in the `skipped` spans. */
export function commentsIn(node: ts.Node, file: ts.SourceFile, skipped: readonly Range[]): CodeComment[] {
  const first = node.getStart(file);
  if (!hasMark(file.text, { start: first, end: node.end }, skipped)) return [];
  const isSkipped = (start: number, end: number): boolean =>
    skipped.some((one) => one.start <= start && end <= one.end);
  const comments = new Map<number, CodeComment>();
  const visit = (one: ts.Node): void => {
    if (typescript().isJsxText(one) || one.pos === one.end) return;
    const start = one.getStart(file);
    for (const found of file.text.slice(one.pos, start).matchAll(/(\/\/.*|\/\*[\s\S]*?\*\/)(\s*)/g)) {
      const [at, text, space] = [one.pos + found.index, found[1] as string, found[2] as string];
      if (at > first && !isSkipped(at, at + 1)) comments.set(at, { start: at, end: at + text.length, text, space });
    }
    if (!isSkipped(start, one.end)) one.getChildren(file).forEach(visit);
  };
  visit(node);
  return [...comments.values()];
}

/** Listing a node's tokens is slow, and most nodes have no comment. */
function hasMark(text: string, { start, end }: Range, skipped: readonly Range[]): boolean {
  let at = start;
  for (const range of [...skipped.toSorted((a, b) => a.start - b.start), { start: end, end }]) {
    if (/\/[/*]/.test(text.slice(at, Math.min(range.start, end)))) return true;
    at = Math.max(at, range.end);
  }
  return false;
}

/** Comments in a form that is safe anywhere. A line end after `return` would end the statement. */
export function inline(comments: string): string {
  return comments
    .replace(/\/\*[\s\S]*?\*\/|\/\/(.*)/g, (block, line?: string) =>
      line === undefined ? block : `/*${line.replaceAll("*/", "* /")} */`,
    )
    .replace(/\s*[\r\n\u2028\u2029]\s*(?:\*(?!\/) ?)?/g, " ");
}
