import { resolve } from "node:path";
import type { ts } from "ts-morph";
import { namesDeclaredBy } from "../imports/declarations.js";
import { typescript } from "../typescript.js";
import { referencesIn } from "./references.js";
import type { Resolver } from "./resolver.js";

const MOCK = /^(?:jest|vi|vitest)\.(?:\w*[mM]ock\w*|spyOn)$/;

/** Where a file still has a name after a rename at these places. */
export function staleNames(
  file: ts.SourceFile,
  name: string,
  locations: readonly ts.RenameLocation[],
  resolver: Resolver,
): ts.Node[] {
  if (!file.text.includes(name)) return [];
  const modules = new Set(locations.map(({ fileName }) => resolve(fileName)));
  const renamed = locations.filter(({ fileName }) => fileName === file.fileName).map(({ textSpan }) => textSpan.start);
  return unseenUses(file, name, modules, resolver).filter(
    ({ pos, end }) => !renamed.some((at) => pos <= at && at < end),
  );
}

/**
 * Where a file names an export of these modules in a way that the compiler may not see: in a mock's factory or a file of
 * `__mocks__`, as the string given to `spyOn`, or as what is taken from a `require`.
 */
function unseenUses(file: ts.SourceFile, name: string, modules: ReadonlySet<string>, resolver: Resolver): ts.Node[] {
  const ts = typescript();
  const path = resolve(file.fileName);
  const stem = (one: string): string => one.replace(/\.\w+$/, "");
  const mocked = stem(path.replace(/[\\/]__mocks__(?=[\\/][^\\/]+$)/, ""));
  if (mocked !== stem(path) && [...modules].some((module) => stem(module) === mocked)) {
    return file.statements.flatMap(namesDeclaredBy).filter(({ text }) => text === name);
  }
  if (!/(?:[mM]ock\w*|spyOn|require)\(/.test(file.text)) return [];
  const starts = referencesIn(file)
    .filter(({ specifier }) => modules.has(resolver.target(specifier, path) ?? ""))
    .map(({ start }) => start);
  const namesModule = ({ pos, end }: ts.Node): boolean => starts.some((start) => pos <= start && start < end);
  const found: ts.Node[] = [];
  const add = (node: ts.Node | undefined): void => {
    if (node?.getText() === name) found.push(node);
  };
  const addKeys = (node: ts.Node): void => {
    if (!ts.isObjectLiteralExpression(node)) ts.forEachChild(node, addKeys);
    else for (const property of node.properties) add(property.name);
  };
  const addTaken = (holder: ts.Node): void => {
    if (ts.isPropertyAccessExpression(holder)) add(holder.name);
    if (!ts.isVariableDeclaration(holder) || !ts.isObjectBindingPattern(holder.name)) return;
    for (const element of holder.name.elements) add(element.propertyName ?? element.name);
  };
  const visit = (node: ts.Node): void => {
    const callee = ts.isCallExpression(node) && node.expression.getWidth() < 40 ? node.expression.getText() : "";
    const [first, second] = callee ? (node as ts.CallExpression).arguments : [];
    if (first && callee === "require" && namesModule(first)) addTaken(node.parent);
    else if (!first || !second || !MOCK.test(callee)) ts.forEachChild(node, visit);
    else if (ts.isStringLiteralLike(second) && second.text === name) found.push(second);
    else if (namesModule(first)) addKeys(second);
  };
  if (starts.length > 0) visit(file);
  return found;
}
