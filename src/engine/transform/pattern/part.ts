import type { ts } from "ts-morph";
import { typescript } from "../typescript.js";

/** `$A`, which stands for one node, or `$$$A`, which stands for any number. */
export interface Hole {
  /** Without the dollars. One that is empty or starts with `_` captures nothing. */
  name: string;
  many: boolean;
  /** Whether it is written `"$A"`, and stands for what any string holds. */
  quoted: boolean;
}

/** A node of a pattern or a replacement, with its children under the names that the compiler gives them. */
export interface Part {
  node: ts.Node;
  hole: Hole | undefined;
  slots: Map<string, Part | Part[]>;
}

/** Finds holes in text. The groups are the two extra dollars and the name. */
export const HOLE = /\$(?:(\$\$)([A-Z_][A-Z\d_]*)?|([A-Z_][A-Z\d_]*))/g;

const WHOLE_HOLE = new RegExp(`^${HOLE.source}$`);

/** Whether a hole keeps what it matches. */
export const captures = ({ name }: Hole): boolean => name !== "" && !name.startsWith("_");

/** A hole as it is written. */
export const spelling = ({ name, many }: Hole): string => `${many ? "$$$" : "$"}${name}`;

/** A node as a tree of parts. The outermost node that is only a hole becomes that hole, whatever its kind. */
export function partOf(node: ts.Node, file: ts.SourceFile, hasHoles: boolean): Part {
  const hole = hasHoles ? holeOf(node, file) : undefined;
  const slots: Part["slots"] = new Map();
  if (hole) return { node, hole, slots };
  const keys = new Map(Object.entries(node).map(([key, value]) => [value, key]));
  const part = (child: ts.Node): Part => partOf(child, file, hasHoles);
  typescript().forEachChild(
    node,
    (child) => void slots.set(keys.get(child) as string, part(child)),
    (list) => {
      const items = withoutLayout(list);
      if (items.length > 0) slots.set(keys.get(list) as string, items.map(part));
    },
  );
  return { node, hole, slots };
}

function holeOf(node: ts.Node, file: ts.SourceFile): Hole | undefined {
  const { isStringLiteral, isJsxAttributes, isVariableDeclarationList } = typescript();
  // These have no brackets of their own, so the hole is an item of theirs.
  if (isJsxAttributes(node) || isVariableDeclarationList(node)) return undefined;
  const quoted = isStringLiteral(node);
  const text = quoted ? node.text : node.getText(file).trim();
  const found = WHOLE_HOLE.exec(text.startsWith("$$$") && !quoted ? text.replace(/[;,]$/, "") : text);
  return found ? { name: found[2] ?? found[3] ?? "", many: !quoted && found[1] !== undefined, quoted } : undefined;
}

/** A list without the line breaks between JSX children. */
export function withoutLayout(list: readonly ts.Node[]): readonly ts.Node[] {
  const isLayout = (node: ts.Node): boolean => (node as ts.JsxText).containsOnlyTriviaWhiteSpaces === true;
  return list.some(isLayout) ? list.filter((node) => !isLayout(node)) : list;
}

/** A part and all those under it. */
export function allParts(part: Part): Part[] {
  return [part, ...[...part.slots.values()].flat().flatMap(allParts)];
}

const TRAITS = ["operator", "keywordToken", "token", "isTypeOnly", "phaseModifier", "isExportEquals", "isTypeOf"];

/** Whether two nodes are the same, leaving aside their children. Quotes and the spelling of numbers do not count. */
export function isAlike(a: ts.Node, b: ts.Node): boolean {
  const { SyntaxKind, NodeFlags } = typescript();
  const [left, right] = [a, b] as unknown as [Record<string, unknown>, Record<string, unknown>];
  if (a.kind !== b.kind) return isString(a) && isString(b) && left.text === right.text;
  switch (a.kind) {
    case SyntaxKind.Identifier:
    case SyntaxKind.PrivateIdentifier:
      return left.escapedText === right.escapedText;
    case SyntaxKind.JsxText:
      return words(left.text as string) === words(right.text as string);
    case SyntaxKind.BinaryExpression:
      return (a as ts.BinaryExpression).operatorToken.kind === (b as ts.BinaryExpression).operatorToken.kind;
    case SyntaxKind.VariableDeclarationList:
    case SyntaxKind.ModuleDeclaration:
      return ((a.flags ^ b.flags) & (NodeFlags.BlockScoped | NodeFlags.GlobalAugmentation)) === 0;
    default:
      return left.text === right.text && TRAITS.every((trait) => left[trait] === right[trait]);
  }
}

/** Whether a node is a string in any of the three kinds of quote. */
export const isString = (node: ts.Node): node is ts.StringLiteralLike => typescript().isStringLiteralLike(node);

const words = (text: string): string => text.trim().replace(/\s+/g, " ");
