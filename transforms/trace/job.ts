import { readFileSync } from "node:fs";
import { join } from "node:path";
import { distFile } from "../../src/engine/dist-file.js";
import type { Job, Outcome, SupportFile } from "../../src/engine/job.js";
import { counted } from "../../src/engine/report/report.js";
import type { HookFlags } from "../hooks/flags.js";
import { hooking } from "../hooks/index.js";
import { packageRoot, SUPPORT_FOLDER } from "../support-folder.js";
import { looksTraced } from "../untrace/index.js";
import { RESTORING_STEPS } from "../untrace/job.js";
import { RUNTIME_FILE } from "./footer.js";
import { trace } from "./index.js";
import type { TraceOptions } from "./options.js";
import { isTraceable, Selection, whyNotTraceable } from "./selection.js";
import { checkNames } from "./unmatched.js";

/** `codemod trace`. It takes out any earlier tracing and hooks first, so the last options given are the ones in force. */
export function traceJob(options: TraceOptions & HookFlags & { hooks: boolean }): Job {
  const selection = new Selection(options);
  const { counts } = selection;
  const hooks = options.hooks ? hooking(options) : undefined;
  return {
    verb: "traced",
    steps: [
      ...RESTORING_STEPS,
      { transform: trace, options: { selection } },
      ...(hooks ? [onlyFor((path) => selection.wantsFile(path), hooks.step)] : []),
    ],
    selects: isTraceable,
    whySkipped: whyNotTraceable,
    plan(outcomes: Outcome[]): SupportFile[] {
      checkNames(selection, outcomes);
      return [...runtimeFiles(outcomes), ...(hooks?.plan(outcomes) ?? [])];
    },
    summary(): string {
      const traced = `${counted(counts.members, "member")} in ${counted(counts.classes, "class", "classes")}`;
      const hooked = hooks && (hooks.summary() ?? "no entry point to hook");
      return [counts.members > 0 ? traced : "no class members, and plain functions are not traced", hooked]
        .filter(Boolean)
        .join("; ");
    },
  };
}

function onlyFor(wants: (path: string) => boolean, { transform, options }: Job["steps"][number]): Job["steps"][number] {
  return { options, transform: { ...transform, run: (file) => (wants(file.path) ? transform.run(file) : undefined) } };
}

function runtimeFiles(outcomes: Outcome[]): SupportFile[] {
  const traced = outcomes.filter(({ text }) => text !== undefined && looksTraced(text));
  return [...new Set(traced.map(({ path }) => packageRoot(path)))].flatMap((root) => {
    const path = join(root, SUPPORT_FOLDER, RUNTIME_FILE);
    const notice = "// Written by `codemod trace`, and removed by `codemod untrace`.\n";
    return [
      { path, text: notice + readFileSync(distFile(RUNTIME_FILE), "utf8") },
      // Without declarations, a project with `allowJs` would take the runtime for one of its own sources.
      { path: path.replace(/\.cjs$/, ".d.cts"), text: `${notice}export {};\n` },
    ];
  });
}
