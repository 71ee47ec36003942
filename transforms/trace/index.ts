import type { ts } from "ts-morph";
import { realPath } from "../../src/engine/files/paths.js";
import { isComponent, readComponent } from "../../src/engine/transform/component.js";
import { defineTransform, type Edit, type Range, type Transform } from "../../src/engine/transform/define.js";
import { checkSourceSize, parseSource } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { DEFAULT_EVENTS, type Table } from "../../src/runtime/table.js";
import { hasSuppressions, lintMarks } from "../lint-marks.js";
import { parseSparsely } from "../sparse.js";
import { packageRoot, portablePath } from "../support-folder.js";
import { toolchainOf } from "../toolchain.js";
import { looksTraced, untraceEdits } from "../untrace/index.js";
import { classWords } from "./class-words.js";
import { Draft, type SourceOrigin } from "./draft.js";
import { appendFooter } from "./footer.js";
import { Instrumenter, type Notify } from "./instrument.js";
import { loaderFor } from "./loader.js";
import { freeNames } from "./names.js";
import type { TraceOptions } from "./options.js";
import { proveReversible } from "./proof.js";
import { Selection } from "./selection.js";

const SKIP_FILE = /^[ \t]*(\/\/|\/\*+|<!--)\s*codemod-trace-skip-file\b/m;

const OWN_GLOBAL = /^(?:const|let|var) globalThis\b/m;
const LEGACY_MATCH = /(?<![\w$.])RegExp\.(?:\$[1-9_]|input|last(?:Match|Paren)|(?:left|right)Context)(?![\w$])/;

export interface TraceRequest {
  path: string;
  /** Text that is not traced yet. */
  text: string;
  selection: Selection;
  /** Whether the code loads the project's copy of the runtime, or counts on the runtime being loaded already. */
  runtime: "copy" | "preloaded";
  report: Notify;
  /** The file's name in events. Default: its path from the package's root. */
  name?: string | undefined;
  /** For built code. What has no origin is left untraced. */
  origin?: SourceOrigin | undefined;
  /** Whether no type checker will read the result. Each `return` then stays where its author put it. */
  unchecked?: boolean | undefined;
}

/** The edits that trace one file. */
export function traceEdits(request: TraceRequest): Edit[] {
  const { path, text, selection, runtime, report } = request;
  if (!selection.wantsFile(path)) return [];
  warnOfLegacyMatch(text, report);
  const functions = selection.functionsIn(path, text);
  if ((functions === "none" && !selection.mayHoldClass(text)) || skipsFile(text)) return [];
  const root = packageRoot(path);
  const toolchain = toolchainOf(root);
  const needsAll = functions !== "none" || hasSuppressions(text, toolchain) || text.includes("codemod-trace-skip");
  const file = needsAll ? parseSource(path, text, { parents: false }) : parseSparsely(path, text, bearsOnClasses);
  const ownName = portablePath(root, realPath(path));
  const name = request.name ?? ownName;
  const names = freeNames(text, isGlobalScript(file) ? name : undefined);
  const draft = new Draft(file, names, toolchain, request);
  const instrumenter = new Instrumenter(draft, selection, functions, report);
  instrumenter.visit(file, undefined);
  const { rows } = instrumenter;
  if (rows.groups.length === 0) return [];
  const shadow = text.search(OWN_GLOBAL);
  if (shadow >= 0) {
    report("The file is not traced: it declares its own globalThis, through which the runtime is found", {
      at: shadow,
      level: "warning",
      rule: "not-traced",
    });
    return [];
  }

  const { events, label, fields, members, excluded } = selection.choices;
  const unwanted = [...excluded, ...instrumenter.skippedFields].map((pattern) => `!${pattern}`);
  const table: Table = {
    file: name,
    files: request.origin && rows.files,
    events: events === DEFAULT_EVENTS ? undefined : events,
    label,
    fields: fields ? [...members, ...unwanted] : undefined,
    guards: rows.groups,
  };
  const blocks = isComponent(path) ? readComponent(path, text).blocks : undefined;
  // What the module's own block declares is seen in the other one too.
  const block: Range | undefined = blocks?.find(({ attributes }) => isModuleBlock(path, attributes)) ?? blocks?.[0];
  appendFooter(draft, table, runtime === "copy" ? loaderFor(path, root, ownName, draft) : undefined, block);
  if (runtime === "copy") {
    draft.edits.unshift(...lintMarks(draft.text, draft.toolchain, file, blocks?.[0]?.start));
    const length = draft.edits.reduce((sum, edit) => sum + edit.text.length, text.length);
    checkSourceSize({ length }, "With its tracing, the file");
    proveReversible(path, text, draft);
  }
  for (const key of ["classes", "members", "functions"] as const) selection.counts[key] += rows.counts[key];
  return draft.edits;
}

/** Whether some statements hold a class or its decorator, or what the guards and the loader must know of. */
const bearsOnClasses = (part: string): boolean =>
  !classWords(part).next().done || /^(@|import )|\brequire\s*[=(]/m.test(part);

/** The runtime's own matching overwrites these, also from a call into another file. */
function warnOfLegacyMatch(text: string, report: Notify): void {
  const found = text.includes("RegExp.") ? LEGACY_MATCH.exec(text) : null;
  if (!found) return;
  const hint = "Read it before any traced call that follows the match, or use the result of exec.";
  report(`A traced call may overwrite ${found[0]}`, { at: found.index, level: "warning", rule: "legacy-match", hint });
}

const skipsFile = (text: string): boolean => text.includes("codemod-trace-skip-file") && SKIP_FILE.test(text);

function isModuleBlock(path: string, attributes: Record<string, string | undefined>): boolean {
  return /\.vue$/i.test(path) ? !("setup" in attributes) : "module" in attributes || attributes.context === "module";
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

function isGlobalScript(file: ts.SourceFile): boolean {
  if (typescript().isExternalModule(file) || isComponent(file.fileName) || /\.[cm][jt]s$/.test(file.fileName))
    return false;
  return /\.tsx?$/.test(file.fileName) || !/\brequire\(|\bexports\b/.test(file.text);
}
