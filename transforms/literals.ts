import type { ts } from "ts-morph";
import { typescript } from "../src/engine/transform/typescript.js";
import { firstEndingAfter } from "./untrace/cuts.js";

/** Whether an offset lies in a string, template, pattern or JSX text, where what looks like a comment is content. */
export function isInLiteral(file: ts.SourceFile, offset: number): boolean {
  const ts = typescript();
  const holds = (child: ts.Node | undefined): ts.Node | undefined =>
    child && child.pos <= offset && offset < child.end ? child : undefined;
  const inList = (list: readonly ts.Node[]): ts.Node | undefined => holds(list[firstEndingAfter(list, offset)]);
  let node: ts.Node = file;
  for (let inner: ts.Node | undefined = file; inner; inner = ts.forEachChild(node, holds, inList)) node = inner;
  const isQuoted = ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node) || ts.isRegularExpressionLiteral(node);
  // Formatters indent the lines of JSX text like code.
  return (ts.isJsxText(node) && file.text[offset] !== "\n") || (isQuoted && node.getStart(file) <= offset);
}
