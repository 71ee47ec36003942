import type { ts } from "ts-morph";
import { CodemodError, isStackOverflow, tooDeep } from "../errors.js";
import { isComponent, readComponent } from "./component.js";
import { typescript } from "./typescript.js";

const MB = 2 ** 20;
const MAX_SOURCE_LENGTH = 16 * MB;

/** What dense code can take for each character, as a syntax tree with its edits. */
const HEAP_PER_CHARACTER = 128;

/** Old octal forms such as `0755` and `"\033"`, which the parser reports although sloppy JavaScript allows them. */
const LEGACY_OCTAL = new Set([1121, 1487, 1488, 1489]);

/** Syntax that engines or other compilers have, and the parser has not yet. */
const NEWER_SYNTAX: [mark: RegExp, name: string][] = [
  [/\bimport\s+source\s+[\w$]+\s+from\b/, "source phase imports (import source)"],
  [/\bexport\s+(?:defer\s*[{*]|(?!type\b)[\w$]+\s+from\s*["'])/, "this proposed form of export"],
  [/\s\|>\s/, "the pipeline operator"],
];

const FLOW_PRAGMA = /^\s*(?:\/\/|\/?\*+).*@(?:no)?flow\b/m;
const FLOW_SYNTAX = /\{\||\|\}|\bimport\s+typeof\b|\bopaque\s+type\b|\bdeclare\s+export\b|%checks\b/;

/** Kinds of file that hold markup or styles, and would be misread as code. */
const MARKUP =
  /\.(?:[xs]?html?|mdx?|markdown|svx|astro|marko|riot|g[jt]s|xml|svg|hbs|handlebars|mustache|ejs|njk|pug|liquid|twig|erb|php|cshtml|jsp|rst|adoc|s?css|less)$/i;

/** Refuses a file of markup in which no script blocks can be told apart. */
export function checkNotMarkup(path: string): void {
  const ending = MARKUP.exec(path)?.[0];
  if (!ending) return;
  throw new CodemodError(`A ${ending} file is not code, so it has no sourceFile and find cannot search it`, {
    hint: "Use text and edit on it. Of files with markup, only the scripts of .vue and .svelte are parsed.",
  });
}

/** Whether the name is that of a JavaScript or TypeScript file, declaration files included. */
export const isScript = (path: string): boolean => /\.(?:[cm]?[jt]s|[jt]sx)$/i.test(path);

/** Whether a file of this name is a script, or a component with scripts in it. */
export const holdsCode = (path: string): boolean => isScript(path) || isComponent(path);

/** Whether the name is that of a declaration file, such as `a.d.ts` or `a.d.css.ts`. */
export const isDeclaration = (path: string): boolean => /\.d\.(?:[cm]?ts|[^./\\]+\.ts)$/i.test(path);

/** Whether a statement has the form of a directive, such as `"use client"`. */
export const isDirective = (node: ts.Statement): boolean =>
  typescript().isExpressionStatement(node) && typescript().isStringLiteral(node.expression);

/**
 * Parses JavaScript or TypeScript into compiler nodes, without JSDoc, and throws a `CodemodError` at the first syntax
 * error. Nodes know their `parent` unless `parents` is `false`, which is faster. Of a component it parses the script
 * blocks, so the result's `text` has the markup blanked out.
 */
export function parseSource(path: string, text: string, { parents = true }: { parents?: boolean } = {}): ts.SourceFile {
  checkSourceSize(text);
  const { createSourceFile, ScriptTarget, JSDocParsingMode } = typescript();
  const options = { languageVersion: ScriptTarget.Latest, jsDocParsingMode: JSDocParsingMode.ParseNone };
  const component = isComponent(path) ? readComponent(path, text) : undefined;
  const kind = scriptKindOf(component ? `.${component.language}` : path);
  let file: ts.SourceFile;
  try {
    file = createSourceFile(path, component?.code ?? text, options, parents, kind);
  } catch (error) {
    // The parser is one shared object, which only forgets a file when it finishes one.
    createSourceFile("empty.ts", "", options);
    throw isStackOverflow(error) ? tooDeep() : error;
  }
  checkParsed(file);
  return file;
}

/** Refuses a text of a length that is too much to parse, before the heap runs out. `what` names it in the message. */
export function checkSourceSize({ length }: { length: number }, what = "The file"): void {
  if (length > MAX_SOURCE_LENGTH) {
    throw new CodemodError(`${what} is larger than the limit of ${MAX_SOURCE_LENGTH / MB} MB for source code`);
  }
  if (length > MB && length * HEAP_PER_CHARACTER > process.getBuiltinModule("v8").getHeapStatistics().heap_size_limit) {
    throw new CodemodError(`${what} is too large to parse in this process's heap`, {
      hint: "Raise it with NODE_OPTIONS=--max-old-space-size=2048.",
    });
  }
}

/** Throws a `CodemodError` at the first syntax error of a parsed file. */
export function checkParsed(file: ts.SourceFile): void {
  // The public way to these needs a whole Program.
  const { parseDiagnostics } = file as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] };
  const first = parseDiagnostics.find(({ code }) => !LEGACY_OCTAL.has(code));
  if (!first) return;
  const cause = typescript().flattenDiagnosticMessageText(first.messageText, " ").replace(/\.$/, "");
  const { text, fileName } = file;
  const line = text.slice(text.lastIndexOf("\n", first.start) + 1, first.start + 200).split("\n")[0] as string;
  const details = { offset: first.start, hint: "Leave the file out with --exclude." };
  const newer = NEWER_SYNTAX.find(([mark]) => mark.test(line))?.[1];
  if (newer) throw new CodemodError(`The parser, TypeScript ${typescript().version}, does not know ${newer}`, details);
  if (/\.(?:[cm]?js|jsx)$/i.test(fileName) && (FLOW_PRAGMA.test(text) || FLOW_SYNTAX.test(line))) {
    throw new CodemodError("The file has Flow types, which the parser cannot read", details);
  }
  throw new CodemodError(`Syntax error: ${cause}`, { offset: first.start });
}

/** How the compiler is to read a file of this name. */
export function scriptKindOf(path: string): ts.ScriptKind {
  const { ScriptKind } = typescript();
  if (/\.[cm]?ts$/i.test(path)) return ScriptKind.TS;
  if (/\.tsx$/i.test(path)) return ScriptKind.TSX;
  return /\.jsx$/i.test(path) ? ScriptKind.JSX : ScriptKind.JS;
}
