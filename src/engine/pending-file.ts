import { encode } from "./files/encoding.js";
import { shownPath } from "./files/paths.js";
import type { Source } from "./files/read.js";
import type { Job, Outcome } from "./job.js";
import { errorNote, type Note } from "./report/note.js";
import type { FileReport } from "./report/report.js";
import { applyTransform, type Surroundings } from "./transform/apply.js";

/** One file on its way through the steps, held in memory until the end. */
export class PendingFile implements Outcome {
  readonly path: string;
  text: string | undefined;
  failed = false;
  notes: Note[] = [];
  /** The file as it was read, and its new bytes. Only a changed file keeps them. */
  change: { source: Source; bytes: Buffer } | undefined;
  #source: Source | undefined;

  constructor(path: string) {
    this.path = path;
  }

  get changed(): boolean {
    return !this.failed && this.change !== undefined;
  }

  async load(read: (path: string) => Source | Promise<Source>): Promise<void> {
    try {
      this.#source = await read(this.path);
      this.text = this.#source.text;
    } catch (error) {
      this.fail(error);
    }
  }

  /** Tells whether the step changed the text. */
  async apply({ transform, options }: Job["steps"][number], surroundings: Surroundings): Promise<boolean> {
    const { path, text } = this;
    if (this.failed || text === undefined) return false;
    const applied = await applyTransform(transform, { path, text }, options as never, surroundings);
    this.notes = this.notes.length > 0 ? this.notes.concat(applied.notes) : applied.notes;
    this.failed = applied.failed;
    this.text = applied.failed ? this.#source?.text : applied.text;
    return !applied.failed && applied.text !== text;
  }

  /** Encodes the result now, so that a text which cannot be stored also fails a run that writes nothing. */
  finish(): void {
    const source = this.#source;
    if (source && !this.failed && this.text !== undefined && this.text !== source.text) {
      try {
        this.change = { source, bytes: encode(this.text, source.encoding) };
      } catch (error) {
        this.fail(error);
      }
    }
    this.#source = undefined;
  }

  fail(error: unknown): void {
    this.notes.push(errorNote(error));
    this.failed = true;
    this.text = (this.change?.source ?? this.#source)?.text;
  }

  report(): FileReport {
    const { change, notes } = this;
    const path = shownPath(this.path);
    if (this.failed || !change) return { path, status: this.failed ? "failed" : "unchanged", notes };
    const { text, encoding } = change.source;
    return { path, status: "changed", notes, change: { before: encoding.bom + text, after: encoding.bom + this.text } };
  }
}
