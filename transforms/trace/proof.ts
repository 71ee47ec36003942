import type { ts } from "ts-morph";
import { CodemodError } from "../../src/engine/errors.js";
import { isComponent } from "../../src/engine/transform/component.js";
import type { Edit } from "../../src/engine/transform/define.js";
import { applyEdits } from "../../src/engine/transform/edits.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { firstEndingAfter } from "../untrace/cuts.js";
import { untraceEdits } from "../untrace/index.js";
import type { Draft } from "./draft.js";

/** Parses the result and untraces it, before anything is written. */
export function proveReversible(path: string, text: string, { file, edits }: Draft): void {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  // A statement of a component may start with the markup before its block.
  const shortcuts = isComponent(path) ? [] : withoutUntouched(file, sorted);
  let cause: unknown;
  try {
    const traced = applyEdits(text, [...sorted, ...shortcuts]);
    if (applyEdits(traced, untraceEdits(path, traced)) === applyEdits(text, shortcuts)) return;
  } catch (error) {
    cause = error;
  }
  throw new CodemodError("Tracing this file could not be undone exactly, so it is left alone.", {
    offset: sorted[0]?.start,
    hint: "This is a fault in codemod-kit. Until it is fixed, leave the file out with --exclude.",
    cause,
  });
}

/** Edits that put stubs for the statements, types and leading comments that tracing has not touched, for speed. */
function withoutUntouched(file: ts.SourceFile, edits: readonly Edit[]): Edit[] {
  const ts = typescript();
  const stubs: Edit[] = [];
  const stub = (start: number, end: number, text: string): boolean => {
    if ((edits[firstEndingAfter(edits, start - 1)]?.start ?? end) < end) return false;
    const last = stubs.at(-1);
    if (last?.end === start) last.end = end;
    else stubs.push({ start, end, text });
    return true;
  };
  for (const statement of file.statements) {
    if (stub(statement.pos, statement.end, ";\n")) continue;
    const start = statement.getStart(file);
    if (start > statement.pos && file.text[start - 1] === "\n") stub(statement.pos, start, "\n");
    const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    for (const { type } of declarations) if (type) stub(type.pos, type.end, "T");
  }
  return stubs;
}
