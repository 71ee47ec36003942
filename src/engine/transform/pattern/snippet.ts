import type { ts } from "ts-morph";
import { CodemodError, isCodemodError } from "../../errors.js";
import { parseSource } from "../parse.js";
import { typescript } from "../typescript.js";
import { type Part, partOf } from "./part.js";

/** What goes around a piece of code, so that it parses as each of the things that it may be. */
const FRAMES = {
  catch: ["try {} ", "\n"],
  expression: ["async function* _() { (", "\n) }"],
  property: ["({", "\n})"],
  statement: ["async function* _() {", "\n}"],
  type: ["type _ = (", "\n)"],
  member: ["class _ {", "\n}"],
  case: ["switch (_) {", "\n}"],
  decorator: ["", "\nclass _ {}"],
  attribute: ["<_ ", "\n/>"],
} as const;

/** What a piece of code is taken for. */
export type SnippetRole = keyof typeof FRAMES;

/** One way to parse a pattern or a replacement. `a: 1` is a property, but also a statement with a label. */
export interface Reading {
  role: SnippetRole;
  /** Holds the code inside its frame, from `start` to `end`. */
  file: ts.SourceFile;
  start: number;
  end: number;
  parts: Part[];
}

/** Every way in which a piece of code parses, the likeliest first. `what` names it in the error if there is none. */
export function readingsOf(code: string, what: "pattern" | "replacement"): Reading[] {
  let furthest: { offset: number; message: string } | undefined;
  const read = (role: SnippetRole, name: string): Reading | undefined => {
    const [open, close] = FRAMES[role];
    try {
      const file = parseSource(name, open + code + close);
      const nodes = framed(role, file);
      const parts = nodes?.map((node) => partOf(node, file, true));
      return parts && { role, file, start: open.length, end: open.length + code.length, parts };
    } catch (error) {
      if (!isCodemodError(error)) throw error;
      const offset = Math.min((error.offset ?? 0) - open.length, code.length);
      if (isCommon(role) && (!furthest || offset > furthest.offset)) furthest = { offset, message: error.message };
      return undefined;
    }
  };
  const roles = Object.keys(FRAMES) as SnippetRole[];
  const readings = roles.flatMap((role) => read(role, "snippet.tsx") ?? read(role, "snippet.ts") ?? []);
  if (readings.length > 0) return readings;
  const { offset = 0, message = "Its brackets do not pair up" } = furthest ?? {};
  const place = offset >= code.length ? "at its end" : `at "${code.slice(Math.max(0, offset)).slice(0, 20)}"`;
  throw new CodemodError(`The ${what} ${quote(code)} does not parse, ${place}. ${message}`, {
    hint: "Write whole code, with $A for one node and $$$ARGS for many. In a shell, put it in single quotes.",
  });
}

/** The other frames would give a puzzling error. */
const isCommon = (role: SnippetRole): boolean => role === "expression" || role === "statement";

/** A pattern or a replacement as a message shows it. */
export const quote = (code: string): string => `'${code.replace(/\s*\n\s*/g, " ")}'`;

/** The nodes inside the frame, unless the code has broken out of it, as `a) + (b` does. */
function framed(role: SnippetRole, { statements }: ts.SourceFile): readonly ts.Node[] | undefined {
  const ts = typescript();
  const [only] = statements;
  if (!only || statements.length > 1) return undefined;
  if (role === "catch")
    return ts.isTryStatement(only) && only.catchClause && !only.finallyBlock ? [only.catchClause] : undefined;
  if (role === "case") return ts.isSwitchStatement(only) ? only.caseBlock.clauses : undefined;
  if (role === "decorator") return ts.isClassDeclaration(only) ? ts.getDecorators(only) : undefined;
  if (role === "attribute") {
    const element = ts.isExpressionStatement(only) ? only.expression : only;
    const attributes = ts.isJsxSelfClosingElement(element) ? element.attributes.properties : [];
    // Any words would do for attributes without values.
    return attributes.some((one) => ts.isJsxAttribute(one) && one.initializer) ? attributes : undefined;
  }
  if (ts.isClassDeclaration(only)) return only.members;
  if (ts.isTypeAliasDeclaration(only)) return ts.isParenthesizedTypeNode(only.type) ? [only.type.type] : undefined;
  const body = ts.isFunctionDeclaration(only) ? (only.body?.statements ?? []) : statements;
  if (role === "statement") return body;
  const [first] = body;
  if (!first || body.length > 1 || !ts.isExpressionStatement(first)) return undefined;
  if (!ts.isParenthesizedExpression(first.expression)) return undefined;
  const { expression } = first.expression;
  if (role === "expression") return [expression];
  return ts.isObjectLiteralExpression(expression) ? expression.properties : undefined;
}
