import { CodemodError } from "../errors.js";
import type { Range } from "./define.js";

/** A `<script>` element at the top level of a component. The span is that of its content. */
export interface ScriptElement extends Range {
  /** One without a value, such as `setup`, has `""`. */
  attributes: Record<string, string>;
}

interface Tag {
  name: string;
  attributes: Record<string, string>;
  end: number;
  selfClosing: boolean;
}

const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const RAW_TEXT = /^(?:script|style|textarea)$/;

/** Finds the top-level scripts. One in a comment, an expression or another element is markup like any other. */
export function scriptElements(text: string, dialect: "vue" | "svelte"): ScriptElement[] {
  const scripts: ScriptElement[] = [];
  const open: string[] = [];
  const close = (name: string): void => void open.splice(open.includes(name) ? open.lastIndexOf(name) : open.length);
  const next = dialect === "vue" ? /<!--|<\/?[a-z]|\{\{/gi : /<!--|<\/?[a-z]|\{/gi;
  const last = text.lastIndexOf("<script");
  for (let found = next.exec(text); found && found.index <= last; found = next.exec(text)) {
    const { 0: mark, index } = found;
    if (mark === "<!--") next.lastIndex = after(text, "-->", index + 4) ?? text.length;
    else if (mark === "{{") next.lastIndex = (open.length > 0 && after(text, "}}", index)) || index + 2;
    else if (mark === "{") {
      if (text[index + 1] === "#") open.push("#");
      if (/^\/\w+\s*\}/.test(text.slice(index + 1, index + 20))) close("#");
      next.lastIndex = expressionEnd(text, index);
    } else {
      const tag = readTag(text, index + mark.length - 1, dialect === "svelte");
      next.lastIndex = tag.end;
      // To Vue, every top-level block but a template in HTML is plain text.
      const isHtml = tag.name === "template" && (tag.attributes.lang || "html") === "html";
      if (mark[1] === "/") close(tag.name);
      else if (tag.selfClosing || VOID.test(tag.name)) continue;
      else if (RAW_TEXT.test(tag.name) || (dialect === "vue" && open.length === 0 && !isHtml)) {
        const closing = new RegExp(`</${tag.name.replace(/\W/g, "\\$&")}\\s*>`, "g");
        closing.lastIndex = tag.end;
        const end = closing.exec(text)?.index;
        if (end === undefined) throw new CodemodError(`<${tag.name}> is never closed`, { offset: index });
        if (tag.name === "script" && open.length === 0)
          scripts.push({ start: tag.end, end, attributes: tag.attributes });
        next.lastIndex = closing.lastIndex;
      } else open.push(tag.name);
    }
  }
  return scripts;
}

function after(text: string, word: string, from: number): number | undefined {
  const index = text.indexOf(word, from);
  return index < 0 ? undefined : index + word.length;
}

const NAME = /[^\s/>]*/y;
const ATTRIBUTE = /([^\s/>={]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>{]*)))?/y;

function readTag(text: string, from: number, hasExpressions: boolean): Tag {
  NAME.lastIndex = from;
  const name = NAME.exec(text)?.[0] ?? "";
  const attributes: Record<string, string> = Object.create(null);
  let at = from + name.length;
  while (at < text.length && text[at] !== ">") {
    ATTRIBUTE.lastIndex = at;
    const found = ATTRIBUTE.exec(text);
    if (!found) {
      at = hasExpressions && text[at] === "{" ? expressionEnd(text, at) : at + 1;
      continue;
    }
    attributes[found[1] as string] = found[2] ?? found[3] ?? found[4] ?? "";
    // In `class="a {on ? "b" : ""}"`, the value goes on past the next quote.
    const isMixed = hasExpressions && name !== "script" && (found[2] ?? found[3])?.includes("{");
    at = isMixed ? quotedEnd(text, at + found[0].search(/["']/)) : ATTRIBUTE.lastIndex;
  }
  return { name, attributes, end: at + 1, selfClosing: text[at - 1] === "/" };
}

function quotedEnd(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start]) at = text[at] === "{" ? expressionEnd(text, at) : at + 1;
  return at + 1;
}

/** A comment, a string, a regular expression after an operator, or a mark that opens or closes something. */
const IN_CODE =
  /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[(,=:!&|?[]\s*\/(?![/*])(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/|[{}`]/g;
const IN_TEMPLATE = /\\[\s\S]|\$\{|`/g;

/** The offset after the `}` that closes the brace at `start`. */
function expressionEnd(text: string, start: number): number {
  const open = ["{"];
  let at = start + 1;
  while (open.length > 0) {
    const next = open.at(-1) === "`" ? IN_TEMPLATE : IN_CODE;
    next.lastIndex = at;
    const mark = next.exec(text)?.[0];
    if (mark === undefined) return text.length;
    at = next.lastIndex;
    if (mark === "}" || (mark === "`" && next === IN_TEMPLATE)) open.pop();
    else if (mark === "{" || mark === "${" || mark === "`") open.push(mark);
  }
  return at;
}
