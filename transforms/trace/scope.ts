import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import { hasModifier } from "./members.js";

/** Visits the nodes that run as part of a function's own body, and so not those in functions nested in it. */
export function forEachOwnNode(node: ts.Node, visit: (node: ts.Node) => void): void {
  const ts = typescript();
  ts.forEachChild(node, (child) => {
    visit(child);
    if (!ts.isFunctionLike(child) && !ts.isClassLike(child)) forEachOwnNode(child, visit);
  });
}

/** The identifiers that a name or a destructuring pattern binds. */
export function boundNames(name: ts.BindingName): string[] {
  const ts = typescript();
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** The names that `var` declares in a body. */
export function varNames(body: ts.Node): string[] {
  const ts = typescript();
  const names: string[] = [];
  forEachOwnNode(body, (node) => {
    if (!ts.isVariableDeclarationList(node) || node.flags & ts.NodeFlags.BlockScoped) return;
    names.push(...node.declarations.flatMap(({ name }) => boundNames(name)));
  });
  return names;
}

/** All that could be a name in some code. Too many is safe wherever this is used, and far cheaper than binding. */
export const wordsOf = (text: string): string[] => text.match(/[\p{ID_Continue}$]+/gu) ?? [];

const assignedIn = new WeakMap<ts.Node, Set<string>>();

/** The words on the left of the assignments in a node's own code. */
export function assignedWords(node: ts.Node, file: ts.SourceFile): Set<string> {
  const ts = typescript();
  const words = assignedIn.get(node) ?? new Set<string>();
  if (assignedIn.has(node)) return words;
  assignedIn.set(node, words);
  forEachOwnNode(node, (inner) => {
    if (!ts.isBinaryExpression(inner)) return;
    const { kind } = inner.operatorToken;
    if (kind < ts.SyntaxKind.FirstAssignment || kind > ts.SyntaxKind.LastAssignment) return;
    // `a.b = 1` assigns `b`, and leaves `a` as it is.
    const target = ts.isPropertyAccessExpression(inner.left) ? inner.left.name : inner.left;
    for (const word of wordsOf(target.getText(file))) words.add(word);
  });
  return words;
}

const NONE: ReadonlySet<string> = new Set();
const declared = new WeakMap<ts.Node, ReadonlySet<string>>();

/** The values that a file, block or function declares for the code inside it. */
export function declaredIn(node: ts.Node): ReadonlySet<string> {
  const { parameters, body, statements } = node as Partial<
    Pick<ts.FunctionDeclaration, "parameters" | "body"> & Pick<ts.Block, "statements">
  >;
  if (!parameters && !statements) return NONE;
  const names =
    declared.get(node) ?? new Set([...(parameters ?? []), ...(statements ?? body?.statements ?? [])].flatMap(valuesOf));
  declared.set(node, names);
  return names;
}

/** The names that a statement or parameter gives to values. */
function valuesOf(node: ts.Node): string[] {
  const ts = typescript();
  if (ts.isParameter(node)) return boundNames(node.name);
  if (hasModifier(node, ts.SyntaxKind.DeclareKeyword)) return [];
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) return node.name ? [node.name.text] : [];
  if (!ts.isImportDeclaration(node) || !node.importClause) return [];
  const { name, namedBindings: bindings } = node.importClause;
  const named = bindings && ts.isNamedImports(bindings) ? bindings.elements : bindings ? [bindings] : [];
  return [...(name ? [name.text] : []), ...named.map((one) => one.name.text)];
}
