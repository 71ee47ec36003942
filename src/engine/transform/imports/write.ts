import type { ts } from "ts-morph";
import type { Edit } from "../define.js";
import { withItsLine } from "../edits.js";
import { typescript } from "../typescript.js";
import type { Binding, ImportStatement } from "./declarations.js";

/** How a file writes its imports. */
export interface ImportStyle {
  quote: string;
  semicolon: string;
  /** What stands just inside the braces. */
  padding: string;
  isRequire: boolean;
}

/** The style of the file's own imports, or else of its other code. */
export function importStyleOf(file: ts.SourceFile, declarations: ImportStatement[]): ImportStyle {
  const ts = typescript();
  const { text, fileName, statements } = file;
  const [first] = declarations;
  const braces = declarations.flatMap(({ braces }) => (braces?.elements.length ? [braces.getText(file)] : []));
  const firstString = (node: ts.Node): ts.Node | undefined =>
    ts.isJsxAttribute(node) ? undefined : ts.isStringLiteral(node) ? node : ts.forEachChild(node, firstString);
  const firstEnded = (node: ts.Node): ts.Node | undefined =>
    ts.isVariableStatement(node) ||
    ts.isExpressionStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isExportDeclaration(node)
      ? node
      : ts.forEachChild(node, firstEnded);
  const ended = first?.statement ?? firstEnded(file);
  const isScript = !ts.isExternalModule(file) && /\.jsx?$/.test(fileName) && statements.length > 0;
  return {
    quote: (first?.specifier ?? firstString(file))?.getText(file).startsWith("'") ? "'" : '"',
    semicolon: !ended || /\S;$/.test(ended.getText(file)) ? ";" : "",
    padding: /^\{\S/.test(braces.find((one) => !one.includes("\n")) ?? "") ? "" : " ",
    isRequire: fileName.endsWith(".cjs") || (isScript && /\brequire\(|\bmodule\.exports\b|^exports\./m.test(text)),
  };
}

/** Whether a binding goes between braces. */
export const isNamed = ({ imported }: Binding): boolean => imported !== "default" && imported !== "*";

function itemOf({ imported, local, isType }: Binding, into: { isType: boolean; isRequire: boolean }): string {
  const name = imported === local ? local : `${imported}${into.isRequire ? ":" : " as"} ${local}`;
  return isType && !into.isType ? `type ${name}` : name;
}

const braced = (items: string[], { padding }: ImportStyle): string => `{${padding}${items.join(", ")}${padding}}`;

/** The fewest statements that import these bindings. Without any, one that only runs the module. */
export function newStatements(module: string, bindings: Binding[], style: ImportStyle): string[] {
  const { quote, semicolon, isRequire } = style;
  const from =
    quote + module.replace(/[\\'"]/g, (mark) => (mark === "\\" || mark === quote ? `\\${mark}` : mark)) + quote;
  if (bindings.length === 0) return [`${isRequire ? `require(${from})` : `import ${from}`}${semicolon}`];
  const named = bindings.filter(isNamed);
  const isType = named.every((binding) => binding.isType);
  const clauses = bindings
    .filter((binding) => !isNamed(binding))
    .map(
      ({ imported, local, isType }) =>
        `${isType ? "type " : ""}${imported === "*" && !isRequire ? "* as " : ""}${local}`,
    );
  if (named.length > 0) {
    const list = braced(
      named.map((binding) => itemOf(binding, { isType, isRequire })),
      style,
    );
    const shared = isRequire || isType ? -1 : clauses.findIndex((clause) => !clause.includes(" "));
    if (shared >= 0) clauses[shared] += `, ${list}`;
    else clauses.push(isType ? `type ${list}` : list);
  }
  return clauses.map(
    (clause) => `${isRequire ? `const ${clause} = require(${from})` : `import ${clause} from ${from}`}${semicolon}`,
  );
}

/** The edits that leave a declaration with `kept` and `added`, which are not both empty. */
export function changeClause(
  declaration: ImportStatement,
  kept: Binding[],
  added: Binding[],
  file: ts.SourceFile,
  style: ImportStyle,
): Edit[] {
  const { braces, bindings, isType } = declaration;
  const inBraces = ({ node }: Binding): boolean => !!braces && !!node && node.pos > braces.pos;
  const items = added.filter(isNamed).map((binding) => itemOf(binding, declaration));
  const outside = [
    ...added.filter((binding) => !isNamed(binding)).map(({ local }) => local),
    ...kept.filter((binding) => !inBraces(binding)).map(({ node }) => (node as ts.Node).getText(file)),
  ];
  const clause = declaration.clause as ts.Node;
  const start = isType
    ? ((bindings.find((one) => !inBraces(one))?.node ?? braces) as ts.Node).getStart(file)
    : clause.getStart(file);
  if (!braces || !kept.some(inBraces)) {
    return [
      { start, end: clause.end, text: [...outside, ...(items.length > 0 ? [braced(items, style)] : [])].join(", ") },
    ];
  }
  const keptNodes = new Set(kept.map(({ node }) => node));
  const lead = { start, end: braces.getStart(file), text: outside.map((one) => `${one}, `).join("") };
  return [lead, ...changeList(braces.elements, keptNodes, items, file)];
}

/** Changes a list item by item, so that its layout and its comments stay. */
function changeList(
  list: ts.NodeArray<ts.Node>,
  kept: Set<ts.Node | undefined>,
  added: string[],
  file: ts.SourceFile,
): Edit[] {
  const { text } = file;
  const commaEnd = (index: number): number | undefined =>
    list[index + 1]?.pos ?? (list.hasTrailingComma ? list.end : undefined);
  const lastIndex = list.findLastIndex((node) => kept.has(node));
  const edits = list.flatMap((node, index): Edit[] => {
    if (kept.has(node)) return [];
    const range = { start: node.getStart(file), end: commaEnd(index) ?? node.end };
    const remark = /^[ \t]*\/\/.*/.exec(text.slice(range.end, range.end + 500))?.[0].length ?? 0;
    const line = withItsLine(text, { ...range, end: range.end + remark });
    if (text[line.end - 1] === "\n") return [{ ...line, text: "" }];
    if (index < lastIndex) return [{ start: range.start, end: withItsLine(text, range).end, text: "" }];
    return [
      { start: node.pos + text.slice(node.pos, range.start).replace(/ +$/, "").length, end: range.end, text: "" },
    ];
  });
  const last = list[lastIndex] as ts.Node;
  const comma = commaEnd(lastIndex);
  const rest = /^[ \t]*(?:\/\/.*|\/\*.*\*\/[ \t]*)?(?=\r?\n)/.exec(text.slice(comma ?? last.end))?.[0];
  const indent = /\n([ \t]*)$/.exec(text.slice(last.pos, last.getStart(file)))?.[1];
  const insert = (offset: number, more: string): number => edits.push({ start: offset, end: offset, text: more });
  if (added.length > 0 && rest !== undefined && indent !== undefined) {
    if (comma === undefined) insert(last.end, ",");
    insert(
      (comma ?? last.end) + rest.length,
      added.map((item) => `\n${indent}${item}`).join(",") + (list.hasTrailingComma ? "," : ""),
    );
    return edits;
  }
  insert(last.end, added.map((item) => `, ${item}`).join(""));
  if (comma !== undefined && !list.hasTrailingComma) edits.push({ start: comma - 1, end: comma, text: "" });
  return edits;
}
