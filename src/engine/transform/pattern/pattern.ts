import type { ts } from "ts-morph";
import { CodemodError } from "../../errors.js";
import { memoized } from "../../memoized.js";
import { typescript } from "../typescript.js";
import { allParts, captures, type Hole, isString, type Part, spelling } from "./part.js";
import { quote, type Reading, readingsOf, type SnippetRole } from "./snippet.js";

/** A pattern, ready to be matched. */
export interface Pattern {
  code: string;
  /** One for each reading. */
  roots: { role: SnippetRole; part: Part }[];
  holes: Map<string, Hole>;
  /** Each match holds all of these, the longest first. */
  words: RegExp[];
}

/** Reads a pattern once, however many files it is tried on. A bad one is a `CodemodError`. */
export const readPattern = memoized((code: string): Pattern => {
  if (typeof code !== "string") throw new TypeError(`Expected a pattern as a string, not ${code}`);
  const readings = readingsOf(code, "pattern");
  const single = readings.filter(({ parts }) => parts.length === 1);
  const roots = meant(single).map(({ role, parts }) => ({ role, part: parts[0] as Part }));
  const [first] = roots;
  if (!first) {
    if (readings[0]?.parts.length === 0) throw new CodemodError("The pattern is empty");
    throw new CodemodError(`The pattern ${quote(code)} is several statements or members, and can only be one`, {
      hint: "Match the block that holds them, or each by itself.",
    });
  }
  if (first.part.hole && !first.part.hole.quoted) {
    throw new CodemodError(`The pattern ${quote(code)} would match everything`, {
      hint: `Put code around it, as in f(${code.trim()}).`,
    });
  }
  const parts = allParts(first.part);
  return { code, roots, holes: holesOf(code, parts), words: wordsOf(code, parts) };
});

/** The readings that someone who writes this would expect to match. */
function meant(readings: Reading[]): Reading[] {
  const ts = typescript();
  const has = (wanted: SnippetRole): boolean => readings.some(({ role }) => role === wanted);
  return readings.flatMap((reading): Reading[] => {
    const part = reading.parts[0] as Part;
    const { node } = part;
    const isOnly = reading === readings[0];
    if (reading.role === "statement") {
      // `if (a) {}` also reads as a method of that name.
      const isKeyword = readings[0]?.role === "property" && !ts.isLabeledStatement(node);
      return isOnly || isKeyword || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) ? [reading] : [];
    }
    if (reading.role === "type" && ts.isTypeReferenceNode(node) && !part.hole) {
      if (node.typeArguments) return [reading];
      return ts.isQualifiedName(node.typeName) ? [{ ...reading, parts: [part.slots.get("typeName") as Part] }] : [];
    }
    // As in `any` and `string`.
    if (
      reading.role === "type" &&
      node.kind !== ts.SyntaxKind.UndefinedKeyword &&
      ts.isToken(node) &&
      has("expression")
    )
      return [reading];
    if (reading.role === "type" && !ts.isToken(node) && allParts(part).some(({ node }) => tellsOfType(node)))
      return [reading];
    if (reading.role === "member" && ts.isConstructorDeclaration(node)) return [reading];
    // With spaces around its `=`, it is an assignment.
    if (reading.role === "attribute") return /^[\w$:-]+=\S/.test(node.getText()) ? [reading] : [];
    // A method reads the same in an object and in a class, and is one kind of node in both.
    if (reading.role === "property")
      return has("expression") || has("catch") || (has("statement") && !ts.isPropertyAssignment(node)) ? [] : [reading];
    return isOnly ? [reading] : [];
  });
}

/** Whether a part of a type, although it parses as an expression too, would make no sense as one: `$T | null`, `() => any`. */
function tellsOfType(node: ts.Node): boolean {
  const ts = typescript();
  const isUndefined = node.kind === ts.SyntaxKind.UndefinedKeyword;
  const isNoNumber = isUndefined || (ts.isLiteralTypeNode(node) && !ts.isNumericLiteral(node.literal));
  if (isNoNumber) return ts.isUnionTypeNode(node.parent);
  const isKeyword = ts.isTypeNode(node) && ts.isToken(node) && node.kind !== ts.SyntaxKind.NullKeyword;
  return isKeyword || ts.isArrayTypeNode(node) || (ts.isTypeReferenceNode(node) && node.typeArguments !== undefined);
}

function holesOf(code: string, parts: Part[]): Map<string, Hole> {
  const holes = new Map<string, Hole>();
  const inLists = new Set(parts.flatMap(({ slots }) => [...slots.values()].filter(Array.isArray).flat()));
  for (const part of parts) {
    const { hole } = part;
    if (!hole) continue;
    if (hole.many && !inLists.has(part)) {
      throw new CodemodError(`In the pattern ${quote(code)}, ${spelling(hole)} stands where only one node can be`, {
        hint: `Write $${hole.name || "_"}.`,
      });
    }
    if (holes.get(hole.name)?.many === !hole.many) {
      throw new CodemodError(`The pattern ${quote(code)} has both $${hole.name} and $$$${hole.name}`);
    }
    if (captures(hole)) holes.set(hole.name, hole);
  }
  return holes;
}

function wordsOf(code: string, parts: Part[]): RegExp[] {
  const { isMemberName } = typescript();
  const texts = parts.flatMap(({ node, hole }) => (!hole && (isMemberName(node) || isString(node)) ? [node.text] : []));
  const keyword = /^\s*([a-z]+)\b(?![$\\])/.exec(code)?.[1];
  const plain = [...texts, ...(keyword && keyword !== "namespace" ? [keyword] : [])];
  return [...new Set(plain.filter((text) => /^[\w$@#./-]+$/.test(text)))]
    .sort((a, b) => b.length - a.length)
    .map((word) => {
      const [before, after] = [/^\w/, /\w$/].map((edge) => (edge.test(word) ? "\\b" : ""));
      return new RegExp(`${before}${word.replace(/[$./]/g, "\\$&")}${after}`, "g");
    });
}
