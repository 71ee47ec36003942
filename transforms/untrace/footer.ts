import type { ts } from "ts-morph";
import { isComponent } from "../../src/engine/transform/component.js";
import type { Range } from "../../src/engine/transform/define.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { FORMAT_1_KEY } from "../../src/runtime/table.js";
import { NO_COVERAGE } from "../coverage-marks.js";
import type { TracedFile } from "./traced-file.js";

const HINTS = /(\/\* (istanbul ignore next -- @preserve|v8 ignore next \d+|eslint no-underscore-dangle: 1) \*\/\s*)+$/;

/** Takes out the function at the end of the file, with its comments and line ends, and the import of the runtime. */
export function removeFooter(footer: ts.Node, traced: TracedFile): void {
  const { cuts, text } = traced;
  const own = traced.start(footer);
  let start = own - (HINTS.exec(text.slice(footer.pos, own))?.[0].length ?? 0);
  // With format 1, such an import was the user's way to load the runtime in a browser.
  const imported = text.slice(own, footer.end).includes(FORMAT_1_KEY)
    ? undefined
    : traced.file.statements.find(importsRuntime);
  if (imported && cuts.spaceAfter(imported.end) === start) start = traced.start(imported);
  else if (imported) cuts.cutLeading(traced.start(imported), imported.end);

  const lineEnd = /\r?\n/.exec(text.slice(own, footer.end))?.[0];
  if (!lineEnd && isComponent(traced.file.fileName)) {
    cuts.cut(start, footer.end);
    return;
  }
  const width = (lineEnd ?? "\n").length;
  const from = text.endsWith(lineEnd ?? "\n", start) ? start - width : start;
  const to = text.startsWith(lineEnd ?? "\n", footer.end) ? footer.end + width : footer.end;
  const wouldJoinLines = to < text.length && from > 0 && text[from - 1] !== "\n";
  cuts.cut(wouldJoinLines ? start : from, to);
}

/** The helper's comments at the end of a text, with their line, if it is gone. */
export function strayHints(text: string): Range[] {
  const start = text.lastIndexOf("\n/* v8 ignore next ");
  const isStray = start >= 0 && text.includes(NO_COVERAGE, start) && text.slice(start).replace(HINTS, "") === "\n";
  return isStray ? [{ start: text[start - 1] === "\r" ? start - 1 : start, end: text.length }] : [];
}

function importsRuntime(node: ts.Statement): boolean {
  if (!typescript().isImportDeclaration(node) || node.importClause) return false;
  return (node.moduleSpecifier as ts.StringLiteral).text.endsWith("/.codemod-kit/trace.cjs");
}
