import { join } from "node:path";
import type { ts } from "ts-morph";
import { slashed } from "../../src/engine/files/paths.js";
import type { TransformContext } from "../../src/engine/transform/define.js";
import { isDirective, parseSource } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { packageRoot, SUPPORT_FOLDER, supportPath } from "../support-folder.js";
import type { PackageEntries } from "./package-entries.js";
import { HOOK_FUNCTION, loaderName } from "./support.js";

type Context = TransformContext<unknown>;

/** Puts the hooks on a line that the file already has, ahead of its imports. Gives `false` if it has no code to run. */
export function insertHooks(context: Context, label: string, owner: PackageEntries): boolean {
  const { text, edit } = context;
  const file = parseSource(context.path, text);
  const { isFunctionDeclaration } = typescript();
  const { statements } = file;
  let index = statements.findIndex((node) => !isDirective(node));
  const first = statements[index];
  if (!first) return false;
  const code = hookCode(context, file, JSON.stringify(label), owner);

  if (index === 0 && needsItsComment(first, file)) {
    // Overloads must stay together.
    const isOverload = (node: ts.Statement): boolean => isFunctionDeclaration(node) && !node.body;
    index = statements.findIndex((node) => !isOverload(node)) + 1 || statements.length;
  }
  const before = statements[index - 1];
  // `unhook` reads the joint: a space or a semicolon right before the code is ours, and otherwise the space after it.
  if (before) edit.insert(before.end, `${text[before.end - 1] === ";" ? " " : ";"}${code}`);
  else edit.insert(first.getStart(), `${code} `);
  return true;
}

/** Only an import runs before other imports. A file with none gets a statement, which cannot fail or make it a module. */
function hookCode({ path, text, report }: Context, file: ts.SourceFile, label: string, owner: PackageEntries): string {
  const isModule = /\.m[jt]s$/.test(path) || (owner.isModule && !/\.c[jt]s$/.test(path));
  const moves = owner.moves(path);
  const specifier = (format: "cjs" | "mjs"): string => {
    const absolute = slashed(join(packageRoot(path), SUPPORT_FOLDER, loaderName(format)));
    return JSON.stringify(moves ? absolute : supportPath(path, loaderName(format)));
  };
  const imports = file.statements.some(loadsModule);
  // An import's path is a URL in an ES module and a file name in CommonJS, and must mean the same as both.
  if (imports && (!moves || /^\/[^#?%\\]*$/.test(packageRoot(path)))) {
    if (moves) {
      const message = "The hooks are imported by absolute path, because outDir is at another depth than this file";
      report(`${message}. Run the command again if the project moves`, { rule: "absolute-hooks" });
    }
    let name = HOOK_FUNCTION;
    for (let count = 2; new RegExp(`\\b${name}\\b`).test(text); count++) name = `${HOOK_FUNCTION}${count}`;
    const binding = name === HOOK_FUNCTION ? name : `${HOOK_FUNCTION} as ${name}`;
    return `import { ${binding} } from ${specifier(isModule ? "mjs" : "cjs")}; ${name}(${label});`;
  }
  if (imports) {
    const message = "The hooks are armed after this file's imports, as no path reaches them from both here and outDir";
    report(message, { level: "warning", rule: "late-hooks" });
  }
  const call = `(${specifier("cjs")}).${HOOK_FUNCTION}(${label});`;
  // To a type checker, a `require` would turn a plain script into a module.
  const isCommonJs = /\.c?js$/.test(path) && !isModule && /\brequire\(|\bmodule\.exports\b/.test(text);
  if (isCommonJs && !typescript().isExternalModule(file)) return `try { require${call} } catch {}`;
  // Neither `require` nor `import.meta` is sure to exist, or to have a type, so this starts from the running script.
  const setUp = `const { argv, getBuiltinModule } = Object(globalThis).process, from = getBuiltinModule("module").createRequire;`;
  return `try { ${setUp} from(from(argv[1]).resolve(argv[1]))${call} } catch {}`;
}

function loadsModule(node: ts.Statement): boolean {
  const { isImportDeclaration, isExportDeclaration } = typescript();
  if (isImportDeclaration(node)) return !node.importClause?.isTypeOnly;
  return isExportDeclaration(node) && node.moduleSpecifier !== undefined && !node.isTypeOnly;
}

/** Whether a statement has a doc comment that gives it a type or goes into its declaration. Code between would part them. */
function needsItsComment(node: ts.Statement, file: ts.SourceFile): boolean {
  const ts = typescript();
  const comment = ts
    .getLeadingCommentRanges(file.text, 0)
    ?.findLast(({ pos }) => /^\/\*[*!]/.test(file.text.slice(pos, pos + 3)));
  if (!comment) return false;
  const doc = file.text.slice(comment.pos, comment.end);
  const givesType = /@(type|param|returns?|template|satisfies)\b/.test(doc) && !/\.[cm]?tsx?$/.test(file.fileName);
  if (givesType) return !loadsModule(node);
  if (/\n\s*\n/.test(file.text.slice(comment.end, node.getStart()))) return false;
  // Above an import or a `require` it is the file's heading, and the hooks must come first.
  if (ts.isImportDeclaration(node)) return !loadsModule(node);
  if (ts.isVariableStatement(node)) return node.modifiers !== undefined || !/\brequire\(/.test(node.getText());
  return ts.isDeclarationStatement(node) && !ts.isImportEqualsDeclaration(node);
}
