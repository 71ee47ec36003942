import type { ts } from "ts-morph";
import { CodemodError } from "../../src/engine/errors.js";
import { defineTransform, type Edit, type Transform } from "../../src/engine/transform/define.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { lintMarkSpans } from "../lint-marks.js";
import { isInLiteral } from "../literals.js";
import { parseSparsely } from "../sparse.js";
import { namesWith } from "../trace/names.js";
import { spanAround } from "./cuts.js";
import { joinAwait, unwrapCall, unwrapDeadYield, unwrapResult } from "./expressions.js";
import { removeFooter, strayHints } from "./footer.js";
import { hasWrapper, looksTraced } from "./looks-traced.js";
import { removeFieldGuard, removeGuard, removeStatement, removeWake, restoreReturn } from "./statements.js";
import { TracedFile } from "./traced-file.js";
import { warningsAfter } from "./warnings.js";

export { looksTraced };

/** The edits that take all tracing out of a text. They go by syntax, so edits and formatting made since then stay. */
export function untraceEdits(path: string, text: string): Edit[] {
  if (!looksTraced(text) && !hasWrapper(text)) return [];
  const traced = new TracedFile(
    parseSparsely(path, text, (part) => part.includes("__t") || part.includes("codemod-kit")),
  );
  for (const name of traced.uses) removeUse(name, traced);
  for (const suffix of traced.suffixes) removeMarks(namesWith(suffix).mark, traced);
  if (traced.uses.length > 0) removeComments(traced);
  const spans = traced.cuts.spans();
  const left = traced.uses.find((name) => !spanAround(spans, traced.start(name)));
  if (!left) return traced.cuts.edits(spans);
  throw new CodemodError(`The tracing code around ${left.text} was edited, and taking it out could lose that edit.`, {
    offset: traced.start(left),
    hint: "Move your code out of the added statement, or delete the statement, and run the command again.",
  });
}

export const untrace: Transform = defineTransform(
  ({ path, text, edit, report }) => {
    const changes = untraceEdits(path, text);
    for (const change of changes) edit.replace(change, change.text);
    for (const warning of warningsAfter(text, changes)) report(...warning);
  },
  { name: "untrace" },
);

function removeUse(name: ts.Identifier, traced: TracedFile): void {
  const ts = typescript();
  const parent = traced.parent(name);
  const above = traced.parent(parent);
  if (ts.isFunctionDeclaration(parent)) removeFooter(parent, traced);
  else if (ts.isVariableDeclaration(parent)) removeVariable(parent, name, traced);
  else if (ts.isBinaryExpression(parent) && parent.left === name && traced.isName(name, "result"))
    unwrapResult(parent, traced);
  else if (ts.isCallExpression(parent) && traced.isName(name, "helper") && ts.isExpressionStatement(above))
    removeFieldGuard(above, traced);
  else if (ts.isYieldExpression(above)) unwrapDeadYield(traced.parent(above), traced);
  else if (ts.isCallExpression(above) && above.expression === parent) removeGuardCall(above, traced);
}

function removeVariable(declaration: ts.VariableDeclaration, name: ts.Identifier, traced: TracedFile): void {
  const list = traced.parent(declaration);
  if (!typescript().isVariableDeclarationList(list)) return;
  if (declaration.name !== name && !traced.isName(name, "saved")) return;
  if (traced.isValueName(name)) restoreReturn(traced.parent(list), traced);
  else if (/_\d+$/.test(name.text)) joinAwait(declaration, traced);
  else if (list.declarations.length === 1) removeStatement(traced.parent(list), traced);
}

function removeGuardCall(call: ts.CallExpression, traced: TracedFile): void {
  const ts = typescript();
  const method = traced.guardMethod(call);
  const statement = traced.parent(call);
  const [argument] = call.arguments;
  if (method === "end" || method === "endExpression") removeGuard(statement, traced);
  else if (method === "woke" && ts.isExpressionStatement(statement) && (!argument || ts.isNumericLiteral(argument)))
    removeWake(statement, call, traced);
  else if (!traced.isValueName(argument)) unwrapCall(call, traced);
}

/** A mark goes with the semicolon that it stands against. If a formatter has moved it, the semicolon is the formatter's. */
function removeMarks(mark: string, traced: TracedFile): void {
  const { cuts, text } = traced;
  for (let start = text.indexOf(mark); start >= 0; start = text.indexOf(mark, start + 1)) {
    const end = start + mark.length;
    if (isInLiteral(traced.file, start)) continue;
    if (cuts.spaceBefore(start) < start) cuts.cutStatement(start, end);
    else cuts.cut(start, text[end] === ";" ? end + 1 : end);
  }
}

/** The comments for linters, and those for coverage, which stay behind if the helper is deleted by hand. */
function removeComments(traced: TracedFile): void {
  const { cuts, text } = traced;
  for (const { start, end } of [...lintMarkSpans(text), ...strayHints(text)]) {
    if (!isInLiteral(traced.file, start)) cuts.cut(start, end);
  }
}
