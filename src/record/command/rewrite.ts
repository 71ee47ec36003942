// `record --rewrite`: traces the files in place, runs the command, and gives them back.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { packageRoot } from "../../../transforms/support-folder.js";
import { traceJob } from "../../../transforms/trace/job.js";
import { untrace } from "../../../transforms/untrace/index.js";
import { RESTORING_STEPS } from "../../../transforms/untrace/job.js";
import { CodemodError } from "../../engine/errors.js";
import { shownPath } from "../../engine/files/paths.js";
import type { Job, Outcome, SupportFile } from "../../engine/job.js";
import { runPipeline } from "../../engine/pipeline.js";
import { fileCount, type Report } from "../../engine/report/report.js";
import { readText } from "../files.js";
import type { InMemoryOptions } from "../in-memory/options.js";
import { type LogEntry, writeLog } from "../run-log.js";
import type { ChildEnding } from "./child.js";
import { footerOf, newTracedFiles, outputWarning } from "./traced-output.js";

const SETTINGS = { command: "record", mode: "write" } as const;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs a command while the files are traced. Files that were traced or hooked before stay so. */
export async function whileRewritten(
  { include = [], ...options }: InMemoryOptions,
  log: string,
  say: (line: string) => void,
  run: () => Promise<ChildEnding>,
): Promise<ChildEnding> {
  const given = [include].flat();
  const patterns = given.every((pattern) => pattern.startsWith("!")) ? [".", ...given] : given;
  const job = traceJob({ ...options, hooks: false });
  let supportBefore: SupportFile[] = [];
  const tracing: Job = {
    ...job,
    steps: job.steps.filter((step) => !RESTORING_STEPS.includes(step)),
    async plan(outcomes) {
      const support = (await job.plan?.(outcomes)) ?? [];
      supportBefore = support.map(({ path }) => ({ path, text: readText(path) }));
      return support;
    },
  };
  // No signal may end this process between two steps.
  const survive = (): void => {};
  for (const signal of SIGNALS) process.on(signal, survive);
  const report = await runPipeline(tracing, { patterns }, SETTINGS);
  const changed = report.files.filter(({ status, support }) => status === "changed" && !support);
  const paths = changed.map(({ path }) => resolve(path));
  const footers = new Set(changed.flatMap(({ path, change }) => footerOf(path, change?.after ?? "") ?? []));
  const began = Date.now();
  try {
    if (report.signal) return { signal: report.signal };
    const error = [...report.notes, ...report.files.flatMap(({ notes }) => notes)].find((n) => n.level === "error");
    if (report.stopped && error) throw new CodemodError(error.message, { hint: error.hint });
    for (const message of problemsOf(report)) writeLog(log, { kind: "warning", message });
    say(`${fileCount(paths.length)} traced in place. If this run is killed, \`codemod untrace\` restores them.`);
    return await run();
  } finally {
    const made = paths.length > 0 ? newTracedFiles(began, new Set(report.files.map(({ path }) => resolve(path)))) : [];
    // A file that was renamed or copied meanwhile is source too.
    const copies = made.filter((path) => footers.has(footerOf(path, readText(path) ?? "") ?? ""));
    const output = made.filter((path) => !copies.includes(path));
    const left = await restore([...paths.filter(existsSync), ...copies], supportBefore);
    for (const signal of SIGNALS) process.off(signal, survive);
    for (const problem of left) say(`error: ${problem}`);
    if (left.length > 0) say("Some tracing is left. Mend the above, and run `codemod untrace`.");
    if (output.length > 0) say(outputWarning(output, paths));
    if (supportBefore.length > 0) writeLog(log, tracedEntry(paths));
  }
}

async function restore(paths: string[], supportBefore: SupportFile[]): Promise<string[]> {
  const steps = [{ transform: untrace, options: {} }];
  // A file that stays traced still needs the runtime.
  const plan = (outcomes: Outcome[]): SupportFile[] => (outcomes.some(({ failed }) => failed) ? [] : supportBefore);
  const job: Job = { verb: "untraced", steps, selects: () => true, plan };
  for (;;) {
    const report = await runPipeline(job, { patterns: paths, implied: true }, SETTINGS);
    if (!report.signal) return problemsOf(report, ["error"]);
  }
}

function problemsOf({ files, notes }: Report, levels: string[] = ["error", "warning"]): string[] {
  return [{ path: undefined, notes }, ...files].flatMap(({ path, notes }) =>
    notes
      .filter(({ level }) => levels.includes(level))
      .map(({ line, column, message }) =>
        path ? `${[path, line, column].filter(Boolean).join(":")}: ${message}` : message,
      ),
  );
}

/** Code that is traced in place names each file from its package. */
function tracedEntry(paths: string[]): LogEntry {
  const sources = paths.map((path) => ({ name: shownPath(path, packageRoot(path)), path }));
  return { kind: "traced", time: Date.now() + 1, sources, matched: [] };
}
