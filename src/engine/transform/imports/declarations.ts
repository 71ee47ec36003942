import type { ts } from "ts-morph";
import { CodemodError } from "../../errors.js";
import { typescript } from "../typescript.js";

/** One imported name. `imported` is `default` or `*` for those forms. */
export interface Binding {
  imported: string;
  local: string;
  isType: boolean;
  /** Only for one that the file has already. */
  node?: ts.Node;
}

/** A top-level `import`, or a `const` that is only a `require`. */
export interface ImportStatement {
  statement: ts.Statement;
  specifier: ts.StringLiteralLike;
  bindings: Binding[];
  /** What lies between `import` and `from`, or between `const` and `=`. */
  clause: ts.Node | undefined;
  braces: ts.NamedImports | ts.ObjectBindingPattern | undefined;
  isType: boolean;
  isRequire: boolean;
}

const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const BINDING = new RegExp(String.raw`^(type\s+)?(${NAME}|\*)(?:\s+as\s+(${NAME}))?$`, "u");

/** Reads a name as it is written in an import: `a`, `a as b`, `type T`, `default as a` or `* as a`. */
export function readBinding(written: string): Binding {
  const [, type, imported, local = imported] = BINDING.exec(String(written).trim()) ?? [];
  if (!imported || !local || local === "*" || local === "default") {
    throw new CodemodError(`"${written}" is not a name to import`, {
      hint: 'Write "a", "a as b", "type T", "default as a" or "* as a", and give several in a list.',
    });
  }
  return { imported, local, isType: type !== undefined };
}

/** The declaration that a statement is, if it is one. */
export function declarationOf(statement: ts.Statement): ImportStatement | undefined {
  const ts = typescript();
  if (ts.isImportDeclaration(statement) && ts.isStringLiteral(statement.moduleSpecifier)) {
    const clause = statement.importClause;
    const { name, namedBindings } = clause ?? {};
    const isType = clause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
    const braces = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings : undefined;
    const bindings: Binding[] = name ? [{ imported: "default", local: name.text, isType, node: name }] : [];
    if (namedBindings && ts.isNamespaceImport(namedBindings)) {
      bindings.push({ imported: "*", local: namedBindings.name.text, isType, node: namedBindings });
    }
    for (const node of braces?.elements ?? []) {
      const imported = (node.propertyName ?? node.name).text;
      bindings.push({ imported, local: node.name.text, isType: isType || node.isTypeOnly, node });
    }
    return { statement, specifier: statement.moduleSpecifier, bindings, clause, braces, isType, isRequire: false };
  }
  return requireOf(statement);
}

function requireOf(statement: ts.Statement): ImportStatement | undefined {
  const ts = typescript();
  const [only, other] =
    ts.isVariableStatement(statement) && !statement.modifiers ? statement.declarationList.declarations : [];
  const call = ts.isExpressionStatement(statement) ? statement.expression : other ? undefined : only?.initializer;
  const isCall =
    call && ts.isCallExpression(call) && ts.isIdentifier(call.expression) && call.expression.text === "require";
  let specifier: ts.Node | undefined = isCall ? call.arguments[0] : undefined;
  let clause = only?.name;
  if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
    [specifier, clause] = [statement.moduleReference.expression, statement.name];
  }
  if (!specifier || !ts.isStringLiteralLike(specifier) || (clause && ts.isArrayBindingPattern(clause)))
    return undefined;
  const braces = clause && ts.isObjectBindingPattern(clause) ? clause : undefined;
  const bindings: Binding[] =
    clause && ts.isIdentifier(clause) ? [{ imported: "*", local: clause.text, isType: false, node: clause }] : [];
  for (const node of braces?.elements ?? []) {
    const key = node.propertyName ?? node.name;
    if (!ts.isIdentifier(node.name) || !ts.isIdentifier(key) || node.dotDotDotToken) return undefined;
    bindings.push({ imported: key.text, local: node.name.text, isType: false, node });
  }
  return { statement, specifier, bindings, clause, braces, isType: false, isRequire: true };
}

/** The names that a top-level statement declares. */
export function namesDeclaredBy(statement: ts.Statement): ts.Identifier[] {
  const ts = typescript();
  const within = (node: ts.Node | undefined): ts.Identifier[] => {
    if (!node || ts.isIdentifier(node)) return node ? [node] : [];
    if (ts.isImportClause(node)) return [...within(node.name), ...within(node.namedBindings)];
    const { elements, name } = node as { elements?: readonly ts.Node[]; name?: ts.Node };
    return elements ? elements.flatMap(within) : within(name);
  };
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.flatMap(within);
  return within(ts.isImportDeclaration(statement) ? statement.importClause : statement);
}
