import type { ts } from "ts-morph";
import { morph } from "./internals.js";

/** In each file, the first name that would stand for something else after a rename at these places. */
export function nameClashes(
  program: ts.Program,
  locations: readonly ts.RenameLocation[],
  old: string,
  fresh: string,
): ts.Identifier[] {
  const starts = new Map<string, Set<number>>();
  // With a suffix, as in `{ b: a }`, only a key is renamed.
  for (const { fileName, textSpan } of locations.filter(({ suffixText }) => !suffixText)) {
    starts.set(fileName, (starts.get(fileName) ?? new Set<number>()).add(textSpan.start));
  }
  return [...starts].flatMap(([name, offsets]) => {
    const file = program.getSourceFile(name);
    return (file?.text.includes(fresh) && firstClash(program.getTypeChecker(), file, offsets, old, fresh)) || [];
  });
}

function firstClash(
  checker: ts.TypeChecker,
  file: ts.SourceFile,
  offsets: Set<number>,
  old: string,
  fresh: string,
): ts.Identifier | undefined {
  const { ts } = morph();
  const names: ts.Identifier[] = [];
  const visit = (node: ts.Node): void => {
    if (!ts.isIdentifier(node)) ts.forEachChild(node, visit);
    else if ((node.text === fresh || (node.text === old && offsets.has(node.getStart()))) && isInScope(node)) {
      names.push(node);
    }
  };
  visit(file);
  const meaningOf = ({ parent }: ts.Node): ts.SymbolFlags =>
    ts.isTypeReferenceNode(parent) || ts.isInterfaceDeclaration(parent) || ts.isTypeAliasDeclaration(parent)
      ? ts.SymbolFlags.Type
      : ts.SymbolFlags.Value;
  const find = (name: string, use: ts.Node, at: ts.Node = use): ts.Symbol | undefined =>
    checker.resolveName(name, at, meaningOf(use), false);
  /** How many nodes lie between a use and the end of the scope that declares a name. */
  const distance = (name: string, use: ts.Node): number => {
    const symbol = find(name, use);
    if (!symbol?.declarations?.some((one) => one.getSourceFile() === file)) return Infinity;
    let [steps, last] = [0, Infinity];
    for (let at = use; at; at = at.parent, steps++) if (find(name, use, at) === symbol) last = steps;
    return last;
  };
  const renamed = new Set(names.filter(({ text }) => text === old).map((name) => find(old, name)));
  renamed.delete(undefined);
  const isHidden = (name: ts.Identifier): boolean => {
    const other = distance(name.text === old ? fresh : old, name);
    return other < Infinity && other <= distance(name.text, name);
  };
  return names.find((name) => renamed.has(find(old, name)) && isHidden(name));
}

/** Whether a name declares or uses something of a scope, and is no key, member or label. */
function isInScope(name: ts.Identifier): boolean {
  const { ts } = morph();
  const parent = name.parent as ts.Node & Partial<Record<"name" | "propertyName" | "label" | "right", ts.Node>>;
  if (parent.propertyName === name || parent.label === name) return false;
  if (ts.isQualifiedName(parent)) return parent.right !== name;
  if (parent.name !== name || ts.isShorthandPropertyAssignment(parent)) return true;
  const namesMember = [
    ts.isPropertyAccessExpression,
    ts.isObjectLiteralElement,
    ts.isClassElement,
    ts.isTypeElement,
    ts.isEnumMember,
    ts.isExportSpecifier,
  ];
  return !namesMember.some((test) => test(parent));
}
