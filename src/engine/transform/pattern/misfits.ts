import type { ts } from "ts-morph";
import { typescript } from "../typescript.js";
import { isBetweenTags, isPlainText, joinsOtherwise } from "./jsx.js";
import type { CapturedNodes } from "./match.js";
import type { NamedGap, Replacement } from "./replacement.js";
import type { FoundMatch } from "./search.js";

/** What a JSX attribute's string and a JavaScript string each read in their own way. */
const ESCAPE = /\\|&#?\w+;|\n/;
const ENTITY = /&#?\w+;/;
/** A name, or a path such as `a.b[0]`. */
const PATH = /^[\p{ID_Continue}$]+(?:\.[\p{ID_Start}$_][\p{ID_Continue}$]*|\[\d+\])*$/u;

/** Why a replacement would not parse in place of this match, or would change what a capture means. */
export function misfitOf(found: FoundMatch, replacement: Replacement): string | undefined {
  const ts = typescript();
  const { parent } = found.node;
  const isListed = ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent);
  if (isListed && !replacement.parts.every(({ node }) => ts.isIdentifier(node))) {
    return "only a name can stand in an import or export";
  }
  if (replacement.role === "type" && found.role === "expression" && !ts.isTypeReferenceNode(parent)) {
    return "the replacement is a type, which cannot stand here";
  }
  const [first] = replacement.parts;
  if (first && found.role === "type" && replacement.role !== "type")
    return "this is a type, and the replacement is none";
  for (const gap of replacement.gaps) {
    if (!("name" in gap)) continue;
    const captured = found.captured.find(({ hole }) => hole.name === gap.name);
    const why = captured && misfitOfCapture(captured, gap, found, replacement);
    if (why) return `$${gap.name} ${why}`;
  }
  return undefined;
}

function misfitOfCapture(
  { nodes, hole, start, end }: CapturedNodes,
  gap: NamedGap,
  found: FoundMatch,
  replacement: Replacement,
): string | undefined {
  const ts = typescript();
  const [only] = nodes;
  if (!only) return undefined;
  if (gap.node && !gap.list && nodes.some(ts.isSpreadElement)) return "is a spread, and its new place is no list";
  const text = found.file.text.slice(start, end);
  const isWhole = replacement.parts.length === 1 && replacement.parts[0]?.node === gap.node;
  const place = isWhole ? found.node : gap.node;
  const why = place && misfitOfKind(only, place);
  if (why) return why;
  const goesBetweenTags = isWhole ? isBetweenTags(found.node) : !!gap.within && ts.isJsxText(gap.within);
  if (gap.quote && text.includes(gap.quote) && isAttributeValue(replacement.file, gap.start)) {
    return "has a quote, which a JSX attribute cannot escape";
  }
  if (isWhole && goesBetweenTags && isBetweenTags(only) && joinsOtherwise(found.node, nodes)) {
    return "would join the text beside it with another spacing";
  }
  if (isBetweenTags(only) && ts.isJsxChild(only))
    return goesBetweenTags ? undefined : misfitOfChildren(nodes, gap, text);
  if (nodes.length !== 1 || !ts.isStringLiteralLike(only)) return undefined;

  const wasAttribute = ts.isJsxAttribute(only.parent);
  if (goesBetweenTags) {
    const isSame = isPlainText(text) && (wasAttribute || !ENTITY.test(text));
    return hole.quoted && !isSame ? "has a character that means something else between tags" : undefined;
  }
  if (hole.quoted && gap.within && !gap.quote && !fitsAsName(text, gap)) {
    return `is ${only.getText(found.file)}, which is no name`;
  }
  // A whole JavaScript string that has a backslash gets braces in an attribute.
  const isBraced = !wasAttribute && gap.node !== undefined && text.includes("\\");
  return ESCAPE.test(text) && wasAttribute !== isAttributeValue(replacement.file, gap.start) && !isBraced
    ? "has an escape, which means something else inside and outside a JSX attribute"
    : undefined;
}

/** For what would parse in its new place, but as something else. */
function misfitOfKind(node: ts.Node, place: ts.Node): string | undefined {
  const ts = typescript();
  const { parent } = place;
  if (ts.isEnumMember(node) && !ts.isEnumMember(place))
    return "holds members of an enum, which mean something else here";
  const isBody = ts.isExpressionStatement(parent) || (ts.isArrowFunction(parent) && parent.body === place);
  return ts.isBlock(node) && ts.isExpression(place) && !isBody
    ? "is a block, and its new place takes a value"
    : undefined;
}

/** For what leaves its place between tags. */
function misfitOfChildren(nodes: readonly ts.Node[], gap: NamedGap, text: string): string | undefined {
  const ts = typescript();
  const [only] = nodes as [ts.Node];
  if (nodes.length > 1) return "is several children, which can only stand between tags";
  if (ts.isJsxText(only)) return ENTITY.test(text) ? "has an entity, which is one only between tags" : undefined;
  if (gap.quote) return "is code, and its new place is a string";
  const isValue = !ts.isJsxExpression(only) || (only.expression && !only.dotDotDotToken);
  return isValue ? undefined : "has no value outside JSX";
}

/** Whether what a string holds stays in one piece without its quotes. A comment takes anything. */
function fitsAsName(text: string, { node, within }: NamedGap): boolean {
  const ts = typescript();
  const place = within as ts.Node;
  if (!node && !ts.isIdentifier(place)) return true;
  if (ts.isJsxAttribute(place) || ts.isJsxAttribute(place.parent) || ts.isJsxOpeningLikeElement(place.parent)) {
    return PATH.test(text.replaceAll("-", "_"));
  }
  return PATH.test(text) && !(/^\d/.test(text) && node && ts.isPropertyAccessExpression(node.parent));
}

/** Whether an offset lies in an attribute's value that has no braces. */
function isAttributeValue(node: ts.Node, offset: number): boolean {
  const ts = typescript();
  const child = ts.forEachChild(node, (one) => (one.pos <= offset && offset < one.end ? one : undefined));
  if (!child) return false;
  const isValue = ts.isJsxAttribute(node) && child === node.initializer;
  return (isValue && !ts.isJsxExpression(child) && !ts.isJsxElement(child)) || isAttributeValue(child, offset);
}
