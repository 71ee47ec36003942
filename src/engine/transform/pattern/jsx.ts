// Between tags, text and braces mean something else than they do in code.
import type { ts } from "ts-morph";
import { typescript } from "../typescript.js";

/** Whether a node stands between the tags of an element. */
export const isBetweenTags = ({ parent }: ts.Node): boolean =>
  typescript().isJsxElement(parent) || typescript().isJsxFragment(parent);

/** The string that text between tags stands for, if it has no entity: its lines are trimmed and joined. */
export const stringOfText = (text: string): string =>
  text.replace(/^\s*\n\s*|\s*\n\s*$/g, "").replace(/\s*\n\s*/g, " ");

/** Whether a string means the same when it is written between tags. */
export const isPlainText = (text: string): boolean => !/[{}<>\\\n]/.test(text);
