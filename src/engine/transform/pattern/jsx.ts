// Between tags, text and braces mean something else than they do in code.
import type { ts } from "ts-morph";
import { typescript } from "../typescript.js";

/** Whether a node stands between the tags of an element. */
export const isBetweenTags = ({ parent }: ts.Node): boolean =>
  typescript().isJsxElement(parent) || typescript().isJsxFragment(parent);

/** The string that text between tags stands for, if it has no entity: its lines are trimmed and joined. */
export const stringOfText = (text: string): string =>
  text.replace(/^\s*\n\s*|\s*\n\s*$/g, "").replace(/\s*\n\s*/g, " ");

/** Whether children that lose their tags would join the text beside those in another way, as line ends mean spaces there. */
export function joinsOtherwise(element: ts.Node, children: readonly ts.Node[]): boolean {
  const ts = typescript();
  const siblings = (element.parent as ts.JsxElement).children;
  const index = siblings.indexOf(element as ts.JsxChild);
  const textOf = (node: ts.Node | undefined): string => (node && ts.isJsxText(node) ? node.text : "");
  const breaksAt = (left: string, right: string): boolean =>
    /\S/.test(left) && /\S/.test(right) && (/\n\s*$/.test(left) || /^\s*\n/.test(right));
  return (
    breaksAt(textOf(siblings[index - 1]), textOf(children[0])) ||
    breaksAt(textOf(children.at(-1)), textOf(siblings[index + 1]))
  );
}

/** Whether a string means the same when it is written between tags. */
export const isPlainText = (text: string): boolean => !/[{}<>\\\n]/.test(text);
