import { resolve } from "node:path";
import type { ts } from "ts-morph";
import { typescript } from "../typescript.js";
import { referencesIn } from "./references.js";
import type { Resolver } from "./resolver.js";

const MOCK = /^(?:jest|vi|vitest)\.(?:\w*[mM]ock\w*|spyOn)$/;

/**
 * Where a file names an export in a way that the compiler does not see: as a key in the factory of a mock, or as the
 * string given to `spyOn`. `isRenamedIn` tells the modules whose export it is.
 */
export function staleMocks(
  file: ts.SourceFile,
  name: string,
  isRenamedIn: (module: string) => boolean,
  resolver: Resolver,
): ts.Node[] {
  if (!/(?:[mM]ock\w*|spyOn)\(/.test(file.text) || !file.text.includes(name)) return [];
  const ts = typescript();
  const starts = referencesIn(file)
    .filter(({ specifier }) => isRenamedIn(resolver.target(specifier, resolve(file.fileName)) ?? ""))
    .map(({ start }) => start);
  const found: ts.Node[] = [];
  const addKeys = (node: ts.Node): void => {
    if (!ts.isObjectLiteralExpression(node)) ts.forEachChild(node, addKeys);
    else found.push(...node.properties.flatMap((property) => (property.name?.getText() === name ? property.name : [])));
  };
  const visit = (node: ts.Node): void => {
    const [first, second] = ts.isCallExpression(node) && MOCK.test(node.expression.getText()) ? node.arguments : [];
    if (!first || !second) ts.forEachChild(node, visit);
    else if (ts.isStringLiteralLike(second) && second.text === name) found.push(second);
    else if (starts.some((start) => first.pos <= start && start < first.end)) addKeys(second);
  };
  if (starts.length > 0) visit(file);
  return found;
}
