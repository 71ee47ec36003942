import type { ts } from "ts-morph";
import type { Range } from "../define.js";
import { typescript } from "../typescript.js";

/** A place where a file names another. The span leaves out the quotes, and a query such as `?raw`. */
export interface Reference extends Range {
  specifier: string;
  /** Whether it is a plain path from the file's folder, which needs no `./` and gets no ending added. */
  isPath: boolean;
  /** For the folder at the start of a glob or a template, the files that the rest takes from it, if it takes any. */
  glob?: string | undefined;
}

const LOADER =
  /^(?:import|require(?:\.resolve)?|import\.meta\.(?:resolve|hot\.accept)|(?:jest|vi|vitest)\.(?:(?:do|un|doUn|dont|set|unstable_)?[mM]ock(?:Module)?|(?:require|import)(?:Actual|Mock)|createMockFromModule))$/;

const GLOB_LOADER = /^import\.meta\.glob(?:Eager)?$/;
const FOLDER_LOADER = /^(?:require\.context|import\.meta\.webpackContext)$/;

/** In comments: `import("./a.js")` and `@import … from "./a.js"` of JSDoc. */
const JSDOC_IMPORT = /(?:\bimport\(\s*|@import\b[^"'@]*?\bfrom\s*)["']([^"'\n]+)["']/g;

const known = new WeakMap<ts.SourceFile, Reference[]>();

/** Every reference of a file, in any of the forms that compilers, bundlers and test runners follow. */
export function referencesIn(file: ts.SourceFile): Reference[] {
  const cached = known.get(file);
  if (cached) return cached;
  const ts = typescript();
  const references = new Map<number, Reference>();
  const add = (start: number, end: number, isPath: boolean): void => {
    const specifier = file.text.slice(start, end).replace(isPath ? /\/?(?:\?.*)?$/ : /\?.*/, "");
    references.set(start, { start, end: start + specifier.length, specifier, isPath });
  };
  const addGlob = (first: number, pattern: string): void => {
    const [, not = "", specifier, glob] = /^(!?)((?:[^*?[{(/!]+|(?=\/))(?:\/[^*?[{(/]+)*)\/(.+)/.exec(pattern) ?? [];
    if (!specifier) return;
    const start = first + not.length;
    references.set(start, {
      start,
      end: start + specifier.length,
      specifier,
      isPath: true,
      glob: not ? "" : glob,
    });
  };
  const pending: ts.Node[] = [file];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isStringLiteralLike(node)) {
      const isPath = isUrl(node) || isFirstArgument(node, FOLDER_LOADER);
      if (isPath || namesModule(node)) add(node.getStart() + 1, node.end - 1, isPath);
      else if (isFirstArgument(ts.isArrayLiteralExpression(node.parent) ? node.parent : node, GLOB_LOADER)) {
        addGlob(node.getStart() + 1, node.text);
      }
    } else if (ts.isTemplateExpression(node) && (isFirstArgument(node, LOADER) || isUrl(node))) {
      const parts = [node.head, ...node.templateSpans.map(({ literal }) => literal)];
      addGlob(node.getStart() + 1, parts.map(({ text }) => text).join("*"));
    }
    const parts = ts.isBinaryExpression(node) && isFirstArgument(node, LOADER) ? joinedParts(node) : [];
    if (parts[0] && ts.isStringLiteralLike(parts[0])) {
      addGlob(parts[0].getStart() + 1, parts.map((part) => (ts.isStringLiteralLike(part) ? part.text : "*")).join(""));
    }
    const docs = (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? [];
    for (const doc of docs) {
      // An example in a comment is prose, and only types count.
      for (const tag of (doc.tags ?? []).filter(({ tagName }) => tagName.text !== "example")) {
        for (const { 0: whole, 1: name = "", index } of file.text.slice(tag.pos, tag.end).matchAll(JSDOC_IMPORT)) {
          const end = tag.pos + index + whole.length - 1;
          add(end - name.length, end, false);
        }
      }
    }
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  for (const { pos, end } of file.referencedFiles) add(pos, end, true);
  known.set(
    file,
    [...references.values()].sort((a, b) => a.start - b.start),
  );
  return known.get(file) as Reference[];
}

/** The operands of `"./a/" + name + ".js"`. */
function joinedParts(node: ts.Node): ts.Node[] {
  const ts = typescript();
  const isSum = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum ? [...joinedParts(node.left), node.right] : [node];
}

function namesModule(literal: ts.StringLiteralLike): boolean {
  const ts = typescript();
  const { parent } = literal;
  if (ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) || ts.isExternalModuleReference(parent))
    return true;
  if (ts.isLiteralTypeNode(parent)) return ts.isImportTypeNode(parent.parent) && parent.parent.argument === parent;
  if (ts.isModuleDeclaration(parent)) return true;
  return isFirstArgument(literal, LOADER);
}

function isFirstArgument(node: ts.Node, callee: RegExp): boolean {
  const { parent } = node;
  if (!typescript().isCallExpression(parent) || parent.arguments[0] !== node) return false;
  return parent.expression.getWidth() < 40 && callee.test(parent.expression.getText());
}

/** As in `new URL("./worker.ts", import.meta.url)`. */
function isUrl(literal: ts.Node): boolean {
  const { parent } = literal;
  if (!typescript().isNewExpression(parent) || parent.expression.getText() !== "URL") return false;
  return parent.arguments?.[0] === literal && parent.arguments[1]?.getText() === "import.meta.url";
}
