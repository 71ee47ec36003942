import { UnsavedDisk } from "./files/unsaved-disk.js";
import type { Job, ProjectStep } from "./job.js";
import { errorNote, hasError, type Note } from "./report/note.js";
import { applyTransform } from "./transform/apply.js";
import type { Transform } from "./transform/define.js";
import { holdsCode } from "./transform/parse.js";
import { applyProjectTransform, type PlacedNote, type Setting } from "./transform/project/apply.js";
import { isProjectTransform } from "./transform/project/define.js";
import { afterMoves } from "./transform/project/moves.js";
import { Workspace } from "./transform/workspace.js";

/** Runs steps of both kinds on a project in memory, each on what the one before left. */
export class ProjectSteps {
  readonly disk = new UnsavedDisk();
  readonly notes: PlacedNote[] = [];
  progress: ((done: number, total: number) => void) | undefined;
  appliesTo: NonNullable<Job["appliesTo"]> = () => true;

  /** `chosen` follows the files that move, and gains the code that is created. */
  constructor(
    public chosen: string[],
    private readonly setting: Setting,
  ) {}

  get failed(): boolean {
    return hasError(this.notes);
  }

  async apply({ transform, options }: ProjectStep): Promise<void> {
    const chosen = this.chosen.filter((path) => this.appliesTo(transform, path));
    if (!isProjectTransform(transform)) return this.#applyToEach(transform, options as never, chosen);
    const before = this.disk.snapshot();
    const { notes, moves } = await applyProjectTransform(transform, options as never, chosen, this.disk, this.setting);
    const followed = (path: string): string => afterMoves(moves, path);
    for (const note of this.notes) note.path &&= followed(note.path);
    for (const note of notes) this.notes.push(note);
    const arrivals = new Set(moves.map(([, to]) => to));
    const created = [...this.disk.files.keys()].filter(
      (path) => !before.isFile(path) && !arrivals.has(path) && holdsCode(path),
    );
    this.chosen = [...new Set([...this.chosen.map(followed), ...created])]
      .filter((path) => this.disk.isFile(path))
      .sort();
  }

  async #applyToEach(transform: Transform<never>, options: never, paths: string[]): Promise<void> {
    const workspace = new Workspace(this.disk.snapshot(), this.setting.notice);
    for (const [index, path] of paths.entries()) {
      let notes: Note[];
      try {
        const text = this.disk.read(path);
        const applied = await applyTransform(transform, { path, text }, options, { workspace, foreign: true });
        if (applied.text !== text) this.disk.write(path, applied.text);
        notes = applied.notes;
      } catch (error) {
        notes = [errorNote(error)];
      }
      for (const note of notes) this.notes.push({ ...note, path });
      this.progress?.(index + 1, paths.length);
    }
  }
}
