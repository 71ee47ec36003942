// A function can be sent elsewhere as text, where there is no `__trace`. If that may happen, its guard checks first.
import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import { LISTENERS, labelOf, verbOf } from "./callees.js";
import type { Draft } from "./draft.js";
import { receiverOf } from "./functions.js";
import { hasModifier, type Member } from "./members.js";
import { declaredIn } from "./scope.js";
import { SENDERS } from "./sealed.js";

const AS_TEXT = new RegExp(
  String.raw`(?:\$\{|\bString\(|\btoString\.call\(|(?:${SENDERS})\((?:\s*["'][^\n]*?["'],)?|\bfunc:|["'] ?\+)\s*(?:[\w$]+\.)*([\w$]+)\s*[,)}+;\n]`,
  "g",
);

/** Tells which functions of one file may be sent as text. */
export class Portability {
  readonly #draft: Draft;
  #asText: Set<string> | undefined;
  #asValue: Set<string> | undefined;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  /** Whether the file may turn what has this name into text. */
  #isUsedAsText(name: string): boolean {
    const { text } = this.#draft;
    if (!this.#asText) {
      this.#asText = new Set(Array.from(text.matchAll(AS_TEXT), (found) => found[1] as string));
      for (const { index } of text.matchAll(/\.toString\(\)/g)) {
        this.#asText.add(/[\w$]*$/.exec(text.slice(Math.max(index - 80, 0), index))?.[0] ?? "");
      }
    }
    return this.#asText.has(name.slice(name.lastIndexOf(".") + 1));
  }

  /** Another file may send a function too, but only one that it can get hold of and that needs nothing from this one. */
  mayBeSent(member: Member, path: readonly ts.Node[]): boolean {
    if (member.role === "get" || member.role === "set") return false;
    return this.#isUsedAsText(member.name) || (standsAlone(path) && this.#escapes(member, path));
  }

  #escapes({ fn, element, name }: Member, path: readonly ts.Node[]): boolean {
    const ts = typescript();
    const receiver = ts.isExpression(fn) && receiverOf({ path, index: path.length - 1 });
    if (receiver)
      return !LISTENERS.has(verbOf(receiver.call)) && labelOf(receiver.call, this.#draft.file) === undefined;
    if (!ts.isFunctionDeclaration(element) && !ts.isVariableDeclaration(element))
      return !ts.isJsxExpression(path.at(-2) as ts.Node);
    if (hasModifier(path.findLast(ts.isStatement) as ts.Node, ts.SyntaxKind.ExportKeyword)) return true;
    this.#asValue ??= valueWords(this.#draft.file);
    return this.#asValue.has(name);
  }
}

/** Calls `visit` with each identifier that code reads or declares, until that gives `true`. */
function someName(root: ts.Node, visit: (name: ts.Identifier, parent: ts.Node) => boolean): boolean {
  const ts = typescript();
  const { Identifier, FirstTypeNode, LastTypeNode, FirstNode } = ts.SyntaxKind;
  const search = (parent: ts.Node): boolean | undefined =>
    ts.forEachChild(parent, (node) => {
      if (node.kind === Identifier) return visit(node as ts.Identifier, parent);
      return node.kind >= FirstNode && (node.kind < FirstTypeNode || node.kind > LastTypeNode) && search(node);
    });
  return search(root) === true;
}

/** The names that a file uses other than by calling or declaring them. */
function valueWords(file: ts.SourceFile): Set<string> {
  const ts = typescript();
  const found = new Set<string>();
  someName(file, (name, parent) => {
    const isDeclared = (ts.isFunctionDeclaration(parent) || ts.isVariableDeclaration(parent)) && parent.name === name;
    if (!isDeclared && !(ts.isCallExpression(parent) && parent.expression === name)) found.add(name.text);
    return false;
  });
  return found;
}

/** Whether the function that a path ends with reads nothing that is declared around it, and so could run anywhere. */
function standsAlone(path: readonly ts.Node[]): boolean {
  const ts = typescript();
  const fn = path.at(-1) as ts.Node;
  const scopes = path
    .slice(0, -1)
    .map(declaredIn)
    .filter((names) => names.size > 0);
  const own = new Set<string>();
  return !someName(fn, (name, parent) => {
    const { name: key, propertyName } = parent as ts.BindingElement;
    if (propertyName === name) return false;
    if (key === name && !ts.isShorthandPropertyAssignment(parent)) {
      if (!ts.isPropertyAccessExpression(parent) && !ts.isPropertyAssignment(parent)) own.add(name.text);
      return false;
    }
    // JSX becomes a call of something imported.
    if (ts.isJsxOpeningLikeElement(parent)) return true;
    return !own.has(name.text) && scopes.some((names) => names.has(name.text));
  });
}
