import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { CodemodError } from "../engine/errors.js";
import { bytesOf, changesOn } from "../engine/files/disk-changes.js";
import { isInstalled, realPath, shownPath } from "../engine/files/paths.js";
import { UnsavedDisk } from "../engine/files/unsaved-disk.js";
import { findFiles } from "../engine/find/find.js";
import type { ProjectStep } from "../engine/job.js";
import { ProjectSteps } from "../engine/project-steps.js";
import { hasError } from "../engine/report/note.js";
import { isComponent } from "../engine/transform/component.js";
import { isScript } from "../engine/transform/parse.js";
import type { PlacedNote } from "../engine/transform/project/apply.js";
import { ProjectLayout } from "../engine/transform/project/layout.js";
import type { FixtureCase } from "./fixture-cases.js";
import { checkErrorFile, describeErrors, failure, isUpdating, showLineEnds } from "./verdicts.js";

/** A transform, ready to run on a folder. */
export interface FolderTrial extends ProjectStep {
  idempotent: boolean;
}

/** The bytes of each file, by its path from a folder. */
type Files = Map<string, Buffer>;

/** Runs a case whose input and output are folders. The input is not written to. */
export async function checkFolders(trial: FolderTrial, { input, expected, error }: FixtureCase): Promise<void> {
  if (existsSync(error)) return checkErrorFile(error, await errorsOf(trial, input));
  const output = await outputOf(trial, input);
  const wanted = existsSync(expected) ? filesIn(expected, new UnsavedDisk()) : undefined;
  if (isUpdating()) {
    for (const name of wanted?.keys() ?? []) if (!output.has(name)) rmSync(join(expected, name));
    writeFiles(
      expected,
      [...output].filter(([name, bytes]) => !wanted?.get(name)?.equals(bytes)),
    );
  } else if (wanted) compare(output, wanted, shownPath(expected));
  else throw new CodemodError(`${shownPath(expected)} is missing. Run vitest -u to write it`);
}

/** Runs a case whose files are given as texts, in a temporary folder. */
export async function checkInlineFolders(
  trial: FolderTrial,
  {
    input,
    expected,
    error,
  }: { input: Record<string, string>; expected?: Record<string, string | null>; error?: string | RegExp },
): Promise<void> {
  const encoded = (texts: Record<string, string | null>): Files =>
    new Map(
      Object.entries(texts).flatMap(([name, text]) =>
        text === null ? [] : [[name.replace(/^\.\//, ""), Buffer.from(text)]],
      ),
    );
  const root = mkdtempSync(join(tmpdir(), "codemod-kit-case-"));
  try {
    writeFiles(root, encoded(input));
    if (error !== undefined) expect(await errorsOf(trial, root)).toMatch(error);
    else
      compare(
        await outputOf(trial, root),
        new Map([...encoded({ ...input, ...expected })].filter(([name]) => !isInstalled(name))),
        "The files",
      );
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

function writeFiles(root: string, files: Iterable<[string, Buffer]>): void {
  mkdirSync(root, { recursive: true });
  for (const [name, bytes] of files) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), bytes);
  }
}

function compare(actual: Files, wanted: Files, label: string): void {
  const shown = (files: Files, encoding: BufferEncoding): object =>
    Object.fromEntries([...files].map(([name, bytes]) => [name, showLineEnds(bytes.toString(encoding))]));
  // Texts first, since their difference is the one that can be read.
  expect(shown(actual, "utf8"), label).toEqual(shown(wanted, "utf8"));
  expect(shown(actual, "latin1"), `${label}, byte for byte`).toEqual(shown(wanted, "latin1"));
}

function filesIn(root: string, disk: UnsavedDisk): Files {
  const paths = new Set([...findFiles([root], { gitignore: false }).files, ...disk.files.keys()]);
  const bytes = (path: string): Buffer => {
    const unsaved = disk.files.get(path);
    return unsaved ? bytesOf(disk, unsaved) : readFileSync(path);
  };
  return new Map([...paths].filter((path) => disk.isFile(path)).map((path) => [shownPath(path, root), bytes(path)]));
}

/** Applies a transform to a folder in memory, as often as it is called, and gives the files or the notes of a failure. */
function runnerFor({ transform, options }: FolderTrial, folder: string): () => Promise<Files | PlacedNote[]> {
  const root = realPath(folder);
  const selects = (path: string): boolean => isScript(path) || (transform.components === true && isComponent(path));
  const { files } = findFiles([root], { selects, gitignore: false });
  const steps = new ProjectSteps(files, { layout: new ProjectLayout(root), roots: [root], cwd: root });
  return async () => {
    await steps.apply({ transform, options });
    const changes = steps.failed
      ? []
      : changesOn(steps.disk, { folders: [root], whyKept: () => undefined, patchRoot: root });
    const notes = [...steps.notes, ...changes.flatMap(({ report }): PlacedNote[] => report.notes)];
    return hasError(notes)
      ? notes.map((note) => ({ ...note, path: note.path && shownPath(note.path, root) }))
      : filesIn(root, steps.disk);
  };
}

async function outputOf(trial: FolderTrial, folder: string): Promise<Files> {
  const run = runnerFor(trial, folder);
  const output = await run();
  if (Array.isArray(output)) throw failure("The transform failed", output);
  const again = trial.idempotent ? await run() : output;
  if (Array.isArray(again)) throw failure("A second run failed", again);
  compare(again, output, "A second run changes nothing");
  return output;
}

async function errorsOf(trial: FolderTrial, folder: string): Promise<string> {
  const output = await runnerFor(trial, folder)();
  if (!Array.isArray(output)) throw new Error("The transform was expected to fail, but did not");
  return describeErrors(output);
}
