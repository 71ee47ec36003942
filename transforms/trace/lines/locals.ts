import type { ts } from "ts-morph";
import { typescript } from "../../../src/engine/transform/typescript.js";
import { Trait } from "../../../src/runtime/lines-probe.js";
import { isSecretName } from "../../../src/runtime/secrets.js";
import { boundNames, forEachOwnNode } from "../scope.js";

/** A variable that probes read. */
export interface Local {
  slot: number;
  name: string;
  traits: number;
  /** Whether it is declared as `list = []` with no type, which TypeScript then works out from its uses. */
  evolves?: boolean;
}

/** The locals that are sure to be initialised at a place. One is left out while another of its name shadows it. */
export type Visible = ReadonlyMap<string, Local>;

/** What declares names. */
export type Declaring = ts.VariableDeclaration | ts.ParameterDeclaration;

export const including = (visible: Visible, locals: Local[]): Visible =>
  new Map([...visible, ...locals.map((local) => [local.name, local] as const)]);

export const without = (visible: Visible, names: string[]): Visible =>
  new Map([...visible].filter(([name]) => !names.includes(name)));

export const isLexical = (list: ts.VariableDeclarationList): boolean =>
  (list.flags & typescript().NodeFlags.BlockScoped) !== 0;

/** The `var` declarations of a body. The first of a name comes last, as it is the one that gives the type. */
export function varDeclarations(body: ts.Node): ts.VariableDeclaration[] {
  const found: ts.VariableDeclaration[] = [];
  forEachOwnNode(body, (node) => {
    if (typescript().isVariableDeclarationList(node) && !isLexical(node)) found.push(...node.declarations);
  });
  return found.reverse();
}

/** The names that belong to the block of these statements, from its first line on. */
export function lexicalNames(statements: readonly ts.Statement[]): string[] {
  const ts = typescript();
  return statements.flatMap((statement) => {
    if (!ts.isVariableStatement(statement)) return (statement as ts.DeclarationStatement).name?.text ?? [];
    const list = statement.declarationList;
    return isLexical(list) ? list.declarations.flatMap(({ name }) => boundNames(name)) : [];
  });
}

/** The names that a declaration binds. One is a secret by its own name, or by that of what it is taken from. */
export function declaredNames(node: Declaring | ts.BindingElement, inSecret = false): Omit<Local, "slot">[] {
  const ts = typescript();
  const { name, initializer } = node;
  if (isRune(initializer)) return [];
  const key = ts.isBindingElement(node) ? node.propertyName : undefined;
  const isSecret = inSecret || [key, initializer].some((source) => source && isSecretSource(source));
  if (!ts.isIdentifier(name)) {
    return name.elements.flatMap((element) => (ts.isBindingElement(element) ? declaredNames(element, isSecret) : []));
  }
  const evolves = ts.isVariableDeclaration(node) && !node.type && isEmptyArray(initializer);
  return [{ name: name.text, traits: isSecret || isSecretName(name.text) ? Trait.secret : 0, evolves }];
}

/** Whether a value is Svelte's `$state(…)` or the like. Its compiler turns each read into a call, which subscribes. */
export function isRune(node: ts.Expression | undefined): boolean {
  const ts = typescript();
  if (!node || !ts.isCallExpression(node)) return false;
  const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression.expression : node.expression;
  return ts.isIdentifier(callee) && /^\$(state|derived|props)$/.test(callee.text);
}

function isEmptyArray(node: ts.Expression | undefined): boolean {
  return node !== undefined && typescript().isArrayLiteralExpression(node) && node.elements.length === 0;
}

/** Whether an expression gives what is named as a secret: `user.password`, `await getToken()`, `env["API_KEY"] ?? ""`. */
export function isSecretSource(node: ts.Node): boolean {
  const ts = typescript();
  if (ts.isMemberName(node)) return isSecretName(node.text);
  if (ts.isPropertyAccessExpression(node)) return isSecretName(node.name.text);
  if (ts.isElementAccessExpression(node)) {
    return ts.isStringLiteralLike(node.argumentExpression) && isSecretName(node.argumentExpression.text);
  }
  if (ts.isCallExpression(node)) {
    // As in `headers.get("authorization")`.
    const [key, ...more] = node.arguments;
    const asksForSecret = key && more.length === 0 && ts.isStringLiteralLike(key) && isSecretName(key.text);
    return asksForSecret || isSecretSource(node.expression);
  }
  if (ts.isBinaryExpression(node)) return [node.left, node.right].some(isSecretSource);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].some(isSecretSource);
  const passesOn =
    ts.isAwaitExpression(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node);
  return passesOn && isSecretSource(node.expression);
}
