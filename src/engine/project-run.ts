import { statSync } from "node:fs";
import { type Change, changesOn } from "./files/disk-changes.js";
import { isWithin, realPath, repositoryRoot, shownPath } from "./files/paths.js";
import { writeAllOrNothing } from "./files/transaction.js";
import { HARD_LINK_NOTE } from "./files/write.js";
import { exclusion } from "./find/glob.js";
import { Interruption } from "./interruption.js";
import type { Job } from "./job.js";
import type { RunSettings } from "./pipeline.js";
import { ProjectSteps } from "./project-steps.js";
import { errorNote, type Note } from "./report/note.js";
import type { FileReport, Report } from "./report/report.js";
import type { PlacedNote } from "./transform/project/apply.js";
import { ProjectLayout } from "./transform/project/layout.js";

/** The rest of the pipeline for a job with a project transform. One error anywhere leaves every file as it was. */
export async function runProject(job: Job, paths: string[], report: Report, settings: RunSettings): Promise<Report> {
  const cwd = realPath(process.cwd());
  const real = new Map(paths.map((path) => [realPath(path), path]));
  const layout = new ProjectLayout();
  const roots = layout.rootsOf([...real.keys()], cwd);
  const isOwn = (path: string): boolean => job.isOwn?.(path) === true;
  const steps = new ProjectSteps([...real.keys()], { layout, roots, cwd, isLeftOut: isOwn, notice: settings.notice });
  steps.progress = settings.progress;
  steps.appliesTo = (transform, path) => job.appliesTo?.(transform, real.get(path) ?? path) ?? true;
  for (const step of job.projectSteps ?? []) if (!steps.failed) await steps.apply(step);

  const isExcluded = exclusion(job.exclude ?? [], cwd);
  const changes = steps.failed
    ? []
    : changesOn(steps.disk, {
        folders: roots.every((root) => isWithin(cwd, root)) ? [cwd, ...roots] : roots,
        whyKept: (path) =>
          isOwn(path) ? job.whySkipped?.(path) : isExcluded(path) ? "--exclude leaves it out" : undefined,
        patchRoot: repositoryRoot(cwd) ?? cwd,
      });
  const reports = (): FileReport[] =>
    [...report.files, ...fileReports(steps, changes)].sort((a, b) => (a.path < b.path ? -1 : 1));
  const hasFailed = (): boolean => steps.failed || reports().some(({ status }) => status === "failed");
  if (report.mode === "write" && !hasFailed()) steps.notes.push(...(await commit(changes)));
  const notes: Note[] = [...report.notes, ...steps.notes.filter(({ path }) => path === undefined)];
  if (!hasFailed()) return { ...report, notes, files: reports() };
  if (!notes.some(({ rule }) => rule === "not-restored")) {
    notes.push({ level: "error", message: "No file was changed: a project's files are written all or not at all" });
  }
  return { ...report, notes, files: reports().filter(({ status }) => status === "failed"), stopped: true };
}

async function commit(changes: Change[]): Promise<PlacedNote[]> {
  // The writes are one stretch of synchronous work, so a listener keeps Ctrl-C away until they are done.
  const interruption = new Interruption();
  interruption.hold();
  try {
    const operations = changes.flatMap((change) => change.operations);
    const linked = operations.filter(
      ({ path, before, after }) => before && after && (statSync(path, { throwIfNoEntry: false })?.nlink ?? 1) > 1,
    );
    const failure = writeAllOrNothing(operations);
    if (!failure) return linked.map(({ path }) => ({ ...HARD_LINK_NOTE, path }));
    const stranded = failure.stranded.map(
      ({ path, backup }): Note => ({
        level: "error",
        rule: "not-restored",
        message: `${shownPath(path)} could not be put back as it was`,
        hint: backup ? `Its old content is in ${shownPath(backup)}.` : "It is new, so delete it.",
      }),
    );
    return [{ ...errorNote(failure.error), path: failure.path }, ...stranded];
  } finally {
    interruption.release();
  }
}

/** One report for each file that was chosen, changed or spoken of. */
function fileReports({ chosen, notes }: ProjectSteps, changes: Change[]): FileReport[] {
  const unchanged = (path: string): FileReport => ({ path: shownPath(path), status: "unchanged", notes: [] });
  const reports = new Map(chosen.map((path) => [path, unchanged(path)]));
  for (const { path, report } of changes) reports.set(path, { ...report, notes: [...report.notes] });
  for (const { path, ...note } of notes) {
    if (path === undefined) continue;
    const report = reports.get(path) ?? unchanged(path);
    report.notes.push(note);
    reports.set(path, note.level === "error" ? { path: report.path, status: "failed", notes: report.notes } : report);
  }
  return [...reports.values()];
}
