import { type ScriptElement, scriptElements } from "./markup.js";

/** The script blocks of a .vue or .svelte file. */
export interface Component {
  /** The blocks that hold JavaScript or TypeScript, in the file's order. */
  blocks: ScriptElement[];
  /** Those in another language, such as CoffeeScript. */
  unread: ScriptElement[];
  /** The file's text with all but `blocks` blanked out. It has the same length, and the same lines. */
  code: string;
  /** The ending of a file that would hold that code. */
  language: "js" | "jsx" | "ts" | "tsx";
}

/** Whether the name is that of a .vue or .svelte file. */
export const isComponent = (path: string): boolean => /\.(?:vue|svelte)$/i.test(path);

/** Finds a component's script blocks, without the compiler. A block that is never closed is a `CodemodError`. */
export function readComponent(path: string, text: string): Component {
  const scripts = scriptElements(text, /\.vue$/i.test(path) ? "vue" : "svelte");
  const blocks = scripts.filter((script) => /^[jt]sx?$/.test(languageOf(script)));
  const has = (mark: string): boolean => blocks.some((block) => languageOf(block).includes(mark));
  let code = "";
  for (const { start, end } of blocks) {
    const [gap, content] = [blank(text.slice(code.length, start)), text.slice(start, end)];
    code += (code ? separating(gap, content) : gap) + content;
  }
  return {
    blocks,
    unread: scripts.filter((script) => !blocks.includes(script)),
    code: code + blank(text.slice(code.length)),
    language: `${has("t") ? "ts" : "js"}${has("x") ? "x" : ""}`,
  };
}

function languageOf({ attributes: { lang, type } }: ScriptElement): string {
  const name = lang || type?.replace(/^(?:text|application)\//, "") || "js";
  return name === "typescript" ? "ts" : name === "javascript" || name === "module" ? "js" : name;
}

const blank = (markup: string): string => markup.replace(/[^\r\n]+/g, (run) => " ".repeat(run.length));

/**
 * Keeps a block from continuing the last statement of the one before, which may have no semicolon. That takes a line
 * end, and sometimes an empty `{}`. A semicolon would stretch that statement into the markup.
 */
function separating(gap: string, next: string): string {
  const broken = /[\r\n]/.test(gap) ? gap : `\n${gap.slice(1)}`;
  const continues = /^[([`+\-/<]/.test(next.replace(/^(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/, ""));
  return continues ? broken.replace(/ {2}$/, "{}") : broken;
}
