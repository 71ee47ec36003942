import type { Node, Project, SourceFile } from "ts-morph";
import type { ReportOptions } from "../define.js";

/** Where a note of a project transform points, and how much it matters. An `error` leaves every file unwritten. */
export interface ProjectReportOptions extends Omit<ReportOptions, "at"> {
  /** A node or a whole file. Without it, the note is about the run. */
  at?: Node;
}

/** What a project transform is given, once. */
export interface ProjectContext<Options> {
  /** All the code of the project, with types. Its changes stay in memory, and the command writes them. */
  readonly project: Project;
  /** The files that the command line chose. */
  readonly files: SourceFile[];
  readonly options: Options;
  report(message: string, options?: ProjectReportOptions): void;
}

/** How the pipeline treats a project transform. */
export interface ProjectTransformSettings {
  /** For messages. `codemod run` defaults it to the path of the transform's file. */
  name?: string;
  /** Whether the chosen and the changed files must parse. Default: `true`. */
  checkSyntax?: boolean;
  /** Whether a folder also puts its .vue and .svelte files among `files`. The project holds them in any case. */
  components?: boolean;
}

/** A change to many files at once. Make one with {@link defineProjectTransform}. */
export interface ProjectTransform<Options = Record<string, unknown>> extends ProjectTransformSettings {
  readonly scope: "project";
  run(context: ProjectContext<Options>): void | Promise<void>;
}

/** Turns a function into a transform that may rename across files, and create, move, copy and delete them. */
export function defineProjectTransform<Options = Record<string, unknown>>(
  run: ProjectTransform<Options>["run"],
  settings: ProjectTransformSettings = {},
): ProjectTransform<Options> {
  return { ...settings, scope: "project", run };
}

/** Tells the two kinds of transform apart, whichever copy of this package made them. */
export const isProjectTransform = (transform: object): transform is ProjectTransform<never> =>
  (transform as Partial<ProjectTransform>).scope === "project";
