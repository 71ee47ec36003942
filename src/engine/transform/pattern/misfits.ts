import type { ts } from "ts-morph";
import { typescript } from "../typescript.js";
import type { Replacement } from "./replacement.js";
import type { FoundMatch } from "./search.js";

/** What a JSX attribute's string and a JavaScript string each read in their own way. */
const ESCAPE = /\\|&#?\w+;|\n/;

/** Why a replacement would not parse in place of this match, or would change what a capture means. */
export function misfitOf(found: FoundMatch, replacement: Replacement): string | undefined {
  const ts = typescript();
  const isListed = ts.isImportSpecifier(found.node.parent) || ts.isExportSpecifier(found.node.parent);
  if (isListed && !replacement.parts.every(({ node }) => ts.isIdentifier(node))) {
    return "only a name can stand in an import or export";
  }
  for (const gap of replacement.gaps) {
    if (!("name" in gap)) continue;
    const nodes = found.captured.find(({ hole }) => hole.name === gap.name)?.nodes ?? [];
    if (gap.node && !gap.list && nodes.some(ts.isSpreadElement))
      return `$${gap.name} is a spread, and its new place is no list`;
    const [only] = nodes;
    if (nodes.length !== 1 || !only || !ts.isStringLiteralLike(only) || !ESCAPE.test(only.getText(found.file)))
      continue;
    const wasAttribute = ts.isJsxAttribute(only.parent);
    const willBeAttribute = isAttributeValue(replacement.file, gap.start);
    // A whole JavaScript string that has a backslash gets braces there.
    const isBraced = !wasAttribute && gap.node !== undefined && only.getText(found.file).includes("\\");
    if (wasAttribute !== willBeAttribute && !isBraced) {
      return `$${gap.name} has an escape, which means something else inside and outside a JSX attribute`;
    }
  }
  return undefined;
}

/** Whether an offset lies in an attribute's value that has no braces. */
function isAttributeValue(node: ts.Node, offset: number): boolean {
  const ts = typescript();
  const child = ts.forEachChild(node, (one) => (one.pos <= offset && offset < one.end ? one : undefined));
  if (!child) return false;
  const isValue = ts.isJsxAttribute(node) && child === node.initializer;
  return (isValue && !ts.isJsxExpression(child) && !ts.isJsxElement(child)) || isAttributeValue(child, offset);
}
