import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { ts } from "ts-morph";
import { CodemodError } from "../../src/engine/errors.js";
import { realPath } from "../../src/engine/files/paths.js";
import { memoized } from "../../src/engine/memoized.js";
import { defineTransform, type Edit, type Transform } from "../../src/engine/transform/define.js";
import { applyEdits } from "../../src/engine/transform/edits.js";
import { checkSourceSize, parseSource } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Table } from "../../src/runtime/table.js";
import { packageRoot, portablePath, supportPath } from "../support-folder.js";
import { looksTraced, untraceEdits } from "../untrace/index.js";
import { Draft } from "./draft.js";
import { appendFooter, RUNTIME_FILE } from "./footer.js";
import { Instrumenter, type Notify } from "./instrument.js";
import { freeNames } from "./names.js";
import type { TraceOptions } from "./options.js";
import { Selection } from "./selection.js";

const SKIP_FILE = /^[ \t]*(\/\/|\/\*+)\s*codemod-trace-skip-file\b/m;

export interface TraceRequest {
  path: string;
  /** Text that is not traced yet. */
  text: string;
  selection: Selection;
  /** Whether the code loads the project's copy of the runtime, or counts on the runtime being loaded already. */
  runtime: "copy" | "preloaded";
  report: Notify;
}

/** The edits that trace one file. */
export function traceEdits({ path, text, selection, runtime, report }: TraceRequest): Edit[] {
  if (!selection.wantsFile(path) || !selection.mayHoldClass(text) || SKIP_FILE.test(text)) return [];
  const file = parseSource(path, text, { parents: false });
  const root = packageRoot(path);
  const name = portablePath(root, realPath(path));
  const draft = new Draft(file, freeNames(text, isGlobalScript(file) ? name : undefined), compilesJavaScript(root));
  const instrumenter = new Instrumenter(draft, selection, report);
  instrumenter.visit(file, undefined);
  if (instrumenter.classes.length === 0) return [];

  const { events, label, fields, members, excluded } = selection.choices;
  const unwanted = [...excluded, ...instrumenter.skippedFields].map((pattern) => `!${pattern}`);
  const table: Table = {
    file: name,
    events,
    label,
    fields: fields ? [...members, ...unwanted] : undefined,
    classes: instrumenter.classes,
  };
  appendFooter(draft, table, runtime === "copy" ? supportPath(path, RUNTIME_FILE) : undefined);
  if (runtime === "copy") {
    const length = draft.edits.reduce((sum, edit) => sum + edit.text.length, text.length);
    checkSourceSize({ length }, "With its tracing, the file");
    proveReversible(path, draft);
  }
  selection.counts.classes += instrumenter.classes.length;
  selection.counts.members += instrumenter.memberCount;
  return draft.edits;
}

/** Leaves traced text as it is. Commands share one `selection` among all files, in place of the options. */
export const trace: Transform<TraceOptions & { selection?: Selection }> = defineTransform(
  ({ path, text, options, edit, report }) => {
    if (looksTraced(text) && untraceEdits(path, text).length > 0) return;
    const selection = options.selection ?? new Selection(options);
    for (const change of traceEdits({ path, text, selection, runtime: "copy", report }))
      edit.replace(change, change.text);
  },
  { name: "trace", checkSyntax: false },
);

/** Whether the package's compiler reads JavaScript too. A wrong yes costs only longer guards, so a glance will do. */
const compilesJavaScript = memoized((root: string): boolean => {
  const config = join(root, "tsconfig.json");
  const reads = existsSync(config) && /^[^/\n]*"(allow|check)Js"\s*:\s*true/m.test(readFileSync(config, "latin1"));
  return reads || existsSync(join(root, "jsconfig.json"));
});

function isGlobalScript(file: ts.SourceFile): boolean {
  if (typescript().isExternalModule(file) || /\.[cm][jt]s$/.test(file.fileName)) return false;
  return /\.tsx?$/.test(file.fileName) || !/\brequire\(|\bexports\b/.test(file.text);
}

/** Parses the result and untraces it, before anything is written. Statements without edits are left out, for speed. */
function proveReversible(path: string, { file, text, edits }: Draft): void {
  const offsets = edits.map((edit) => edit.start).sort((a, b) => a - b);
  let next = 0;
  const untouched = file.statements.flatMap((statement): Edit[] => {
    while ((offsets[next] as number) <= statement.pos) next++;
    return (offsets[next] as number) < statement.end ? [] : [{ start: statement.pos, end: statement.end, text: ";" }];
  });
  let cause: unknown;
  try {
    const traced = applyEdits(text, [...untouched, ...edits]);
    if (applyEdits(traced, untraceEdits(path, traced)) === applyEdits(text, untouched)) return;
  } catch (error) {
    cause = error;
  }
  throw new CodemodError("Tracing this file could not be undone exactly, so it is left alone.", {
    offset: offsets[0],
    hint: "This is a fault in codemod-kit. Until it is fixed, leave the file out with --exclude.",
    cause,
  });
}
