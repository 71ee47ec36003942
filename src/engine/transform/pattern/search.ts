import type { ts } from "ts-morph";
import type { Range } from "../define.js";
import { firstFrom } from "../edits.js";
import { typescript } from "../typescript.js";
import { adopt, isOutward, type MatchTrail, matches } from "./match.js";
import { isString, type Part } from "./part.js";
import type { Pattern } from "./pattern.js";
import type { SnippetRole } from "./snippet.js";

/** One place where a pattern matched. Its span leaves out an `export` that the pattern does not have. */
export interface FoundMatch extends Range, MatchTrail {
  pattern: Pattern;
  role: SnippetRole;
  root: Part;
  node: ts.Node;
}

/** An ASCII letter, written as an escape. Where there is one, a word may be there and not be seen. */
const ESCAPED_LETTER = /\\(?:u00|u\{0*|x)(?:4[1-9a-f]|[57][\da]|6[1-9a-f])(?:\}|(?<!\{\w*))|\\\//i;

/** Whether a text can hold a match at all, which takes no parsing. */
export function mayMatch({ words }: Pattern, text: string): boolean {
  return words.every((word) => text.search(word) >= 0) || hidesWords(words, text);
}

function hidesWords(words: RegExp[], text: string): boolean {
  const found = ESCAPED_LETTER.exec(text)?.[0];
  return found !== undefined && (found !== "\\/" || words.some(({ source }) => source.includes("/")));
}

/** Every match, nested ones too, in the order of the text and the outer first. */
export function search(pattern: Pattern, file: ts.SourceFile): FoundMatch[] {
  const { forEachChild, isClassLike } = typescript();
  const [word] = hidesWords(pattern.words, file.text) ? [] : pattern.words;
  const places = word && Array.from(file.text.matchAll(word), ({ index }) => index);
  const holdsWord = ({ pos, end }: ts.Node): boolean =>
    !places || (places[firstFrom(places, (place) => place >= pos)] ?? end) < end;
  const found: FoundMatch[] = [];
  // A long chain of `+` parses in a loop, and would be too deep for recursion here.
  const pending: ts.Node[] = [file];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void (holdsWord(child) && children.push(child));
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const { role, part: root } of pattern.roots) {
      if (!isCandidate(root.node, node)) continue;
      const trail: MatchTrail = { file, nodes: [], captured: [] };
      if (!matches(root, node, trail)) continue;
      const { nodes, captured } = trail;
      found.push({
        file,
        nodes,
        captured,
        pattern,
        // A method is read as an object's, but in a class its replacement may be a field.
        role: role === "property" && isClassLike(node.parent) ? "member" : role,
        root,
        node,
        start: ownStart(root, node, file),
        end: node.end,
      });
      break;
    }
    forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) {
      adopt(node, child);
      pending.push(child);
    }
  }
  return found;
}

function isCandidate(wanted: ts.Node, node: ts.Node): boolean {
  const ts = typescript();
  if (wanted.kind !== node.kind)
    return isString(wanted) && isString(node) && !ts.isTaggedTemplateExpression(node.parent);
  return !ts.isIdentifier(node) || isVariable(node);
}

/** A name by itself means a variable or a type, and no property, label or tag that is spelled the same. */
function isVariable(name: ts.Identifier): boolean {
  const ts = typescript();
  const { parent } = name;
  const { label, tagName, name: declared } = parent as Partial<Record<"label" | "tagName" | "name", ts.Node>>;
  if (label === name || ts.isJsxNamespacedName(parent)) return false;
  if (tagName === name) return !/^[a-z]/.test(name.text);
  if (ts.isQualifiedName(parent)) return parent.left === name;
  if (ts.isBindingElement(parent)) return parent.propertyName !== name;
  if (declared !== name || ts.isShorthandPropertyAssignment(parent)) return true;
  const owners = [
    ts.isPropertyAccessExpression,
    ts.isObjectLiteralElement,
    ts.isClassElement,
    ts.isTypeElement,
    ts.isEnumMember,
    ts.isNamedTupleMember,
    ts.isMetaProperty,
    ts.isImportAttribute,
  ];
  return !owners.some((test) => test(parent));
}

/** Where a node starts, after any `export` that the pattern does not have. */
export function ownStart(part: Part, node: ts.Node, file: ts.SourceFile): number {
  const modifiersOf = (one: ts.Node): readonly ts.Node[] => (one as ts.HasModifiers).modifiers ?? [];
  const last = part.hole || modifiersOf(part.node).some(isOutward) ? undefined : modifiersOf(node).findLast(isOutward);
  return last ? last.end + file.text.slice(last.end, node.end).search(/\S/) : node.getStart(file);
}
