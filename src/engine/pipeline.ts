import { CodemodError } from "./errors.js";
import { readSource, type Source } from "./files/read.js";
import { settleSupportFile } from "./files/support-files.js";
import { UnsavedDisk } from "./files/unsaved-disk.js";
import { HARD_LINK_NOTE, writeAtomically } from "./files/write.js";
import { exclusion } from "./find/glob.js";
import { type FileChoice, selectFiles, skipped } from "./find/select.js";
import { Interruption } from "./interruption.js";
import type { Job, SupportFile } from "./job.js";
import { PendingFile } from "./pending-file.js";
import { errorNote, hasError, type Note } from "./report/note.js";
import { type FileReport, fileCount, type Mode, type Report } from "./report/report.js";
import { Workspace } from "./transform/workspace.js";

/** How a job is run. */
export interface RunSettings {
  command: string;
  mode: Mode;
  progress?(done: number, total: number): void;
  /** For what the user should hear at once, and not in the report at the end. */
  notice?(note: Note): void;
}

/** Finds, reads and transforms every file, and only then writes. What goes wrong is in the report. */
export async function runPipeline(job: Job, selection: FileChoice, settings: RunSettings): Promise<Report> {
  const { paths, passed, notes } = selectFiles(job, selection);
  const report: Report = { command: settings.command, mode: settings.mode, verb: job.verb, files: [], notes };
  if (hasError(notes)) return { ...report, stopped: true };
  if (job.projectSteps) {
    const { runProject } = await import("./project-run.js");
    return runProject(job, paths, { ...report, files: passed }, settings);
  }

  const pendingFiles = paths.map((path) => new PendingFile(path));
  const interruption = new Interruption();
  try {
    // A listener would make Ctrl-C wait for a user's transform that never returns.
    if (!job.foreign) interruption.hold();
    await transformAll(job, pendingFiles, readSource, interruption, settings);
    const support = interruption.signal ? [] : await plan(job, pendingFiles, report);
    if (await interruption.requested({ now: true }))
      notes.push({ level: "error", message: "Interrupted. No file was written" });
    if (!hasError(notes)) {
      interruption.hold();
      await commit(pendingFiles, support, report, interruption);
    } else report.stopped = true;
  } finally {
    interruption.release();
  }
  const reached = report.stopped ? pendingFiles.filter((file) => file.failed) : pendingFiles;
  const files = [...passed, ...reached.map((file) => file.report())].sort((a, b) => (a.path < b.path ? -1 : 1));
  const isComplete = !report.stopped && !interruption.signal;
  const detail = isComplete ? job.summary?.() : undefined;
  if (isComplete) notes.push(...(job.notes?.() ?? []));
  return { ...report, files: files.concat(report.files), detail, signal: interruption.signal };
}

/** Runs a job on bytes that stand for the file at `path`, and touches no disk. There is no output after an error. */
export async function runFilter(
  job: Job,
  path: string,
  read: () => Promise<Source>,
  { command, mode }: RunSettings,
): Promise<{ report: Report; output: Buffer | undefined }> {
  if (job.projectSteps) {
    throw new CodemodError("A project transform cannot filter standard input", { hint: "Name files or folders." });
  }
  const report: Report = { command, mode, verb: job.verb, files: [], notes: [] };
  const excluded = exclusion(job.exclude ?? [], process.cwd())(path);
  const handled = !excluded && job.selects(path, "path");
  const file = new PendingFile(path);
  let input: Source | undefined;
  await file.load(async () => (input = await read()));
  if (handled) {
    await transformAll(job, [file], undefined, new Interruption(), { command, mode });
    const needed = (await plan(job, [file], report)).filter(({ text }) => text !== undefined);
    for (const support of needed) {
      const missing = await settleSupportFile(support, "check");
      const message = `The output needs ${missing?.path}, which is not written when filtering standard input`;
      if (missing) report.notes.push({ level: "warning", message, rule: "support-file" });
    }
  }
  report.stopped = hasError(report.notes);
  report.files = [handled || excluded || file.failed ? file.report() : skipped(job, path)];
  report.detail = job.summary?.();
  if (!report.stopped) report.notes.push(...(job.notes?.() ?? []));
  return { report, output: file.failed || report.stopped ? undefined : (file.change ?? input)?.bytes };
}

/** A step ends on every file before the next starts, so that one which asks for types sees a consistent project. */
async function transformAll(
  job: Job,
  pendingFiles: PendingFile[],
  read: ((path: string) => Source) | undefined,
  interruption: Interruption,
  { progress, notice }: RunSettings,
): Promise<void> {
  const disk = new UnsavedDisk();
  let done = 0;
  for (const [index, step] of job.steps.entries()) {
    const surroundings = { workspace: new Workspace(disk.snapshot(), notice), foreign: job.foreign };
    for (const file of pendingFiles) {
      if (await interruption.requested()) return;
      if (index === 0 && read) await file.load(read);
      const applies = job.appliesTo?.(step.transform, file.path) ?? true;
      const changed = applies && (await file.apply(step, surroundings));
      if (index === job.steps.length - 1) file.finish();
      else if (changed) disk.write(file.path, file.text as string);
      progress?.(++done, pendingFiles.length * job.steps.length);
    }
  }
}

async function plan(job: Job, pendingFiles: PendingFile[], report: Report): Promise<SupportFile[]> {
  try {
    return (
      (await job.plan?.(pendingFiles.map(({ path, changed, failed, text }) => ({ path, changed, failed, text })))) ?? []
    );
  } catch (error) {
    report.notes.push(errorNote(error));
    return [];
  }
}

/** The order keeps the project working wherever it is cut short: no file ever needs a support file that is not there. */
async function commit(
  pendingFiles: PendingFile[],
  support: SupportFile[],
  report: Report,
  interruption: Interruption,
): Promise<void> {
  const settle = async (files: SupportFile[]): Promise<FileReport[]> => {
    for (const file of files) {
      const settled = await settleSupportFile(file, report.mode);
      if (settled) report.files.push(settled);
    }
    return report.files;
  };
  if ((await settle(support.filter(({ text }) => text !== undefined))).some(({ status }) => status === "failed")) {
    report.notes.push({ level: "error", message: "No file was edited, because the edits need the file above" });
    report.stopped = true;
    return;
  }
  const pending = report.mode === "write" ? pendingFiles.filter((file) => file.changed) : [];
  for (const [index, file] of pending.entries()) {
    if (await interruption.requested()) {
      for (const left of pending.slice(index)) left.change = undefined;
      const message = `Interrupted with ${fileCount(pending.length - index)} left as before`;
      report.notes.push({ level: "error", message, hint: "Run the command again to finish." });
      return;
    }
    await write(file);
  }
  if (!pending.some((file) => file.failed)) await settle(support.filter(({ text }) => text === undefined));
}

async function write(file: PendingFile): Promise<void> {
  if (!file.change) return;
  try {
    if ((await writeAtomically(file.path, file.change.bytes, file.change.source.bytes)) > 0) {
      file.notes.push(HARD_LINK_NOTE);
    }
  } catch (error) {
    file.fail(error);
  }
}
