import type { Note } from "./report/note.js";
import type { Transform } from "./transform/define.js";
import type { ProjectTransform } from "./transform/project/define.js";

/** How the user came to include a file: by its own path, through a glob, or through a folder above it. */
export type Origin = "path" | "glob" | "folder";

/** A file after its transforms ran, before anything is written. */
export interface Outcome {
  path: string;
  changed: boolean;
  failed: boolean;
  /** The text that the file will hold, or `undefined` if it could not be read. */
  text: string | undefined;
}

/** A file that a command puts into the project, or takes out of it, beside those that it edits. */
export interface SupportFile {
  path: string;
  /** `undefined` removes the file, and its folder once that is empty. */
  text: string | undefined;
}

/** A step of a job that works on a whole project. */
export interface ProjectStep {
  transform: Transform<never> | ProjectTransform<never>;
  options: unknown;
}

/** What one command does in the pipeline. */
export interface Job {
  /** For the summary line, as in "3 files traced". */
  verb: string;
  /** Run in order on each file, each on the text that the one before left. */
  steps: { transform: Transform<never>; options: unknown }[];
  /** In place of `steps`, when one of them is a project transform. The files are then written all or not at all. */
  projectSteps?: ProjectStep[];
  /** Whether a file is one of the job's own transforms, which no step may change. */
  isOwn?(path: string): boolean;
  /** Whether a step is to see a file that the job has selected. Default: it is. */
  appliesTo?(transform: ProjectStep["transform"], path: string): boolean;
  /** Whether the command handles this file. A file named by its path and turned down gets a note. */
  selects(path: string, origin: Origin): boolean;
  /** Why a file named by its path was turned down, as in "it is a lock file". */
  whySkipped?(path: string): string | undefined;
  /** Whether the steps are the user's own code, which may loop or recurse without end. */
  foreign?: boolean;
  /** Globs of files to leave out, from `--exclude`. */
  exclude?: string[];
  /**
   * Runs when every file is transformed and none is written. Throwing a `CodemodError` stops the run.
   * Support files are added before the edited files are written, and removed only after all of them were.
   */
  plan?(outcomes: Outcome[]): SupportFile[] | Promise<SupportFile[]>;
  /** More for the summary line, as in "12 members in 4 classes". */
  summary?(): string;
  /** Notes on the run as a whole, once every file is done. */
  notes?(): Note[];
}
