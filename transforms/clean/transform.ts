import { memoized } from "../../src/engine/memoized.js";
import { defineTransform, type Transform } from "../../src/engine/transform/define.js";
import { Cleaner, newNeighbours } from "./cleaner.js";
import { Notes } from "./notes.js";
import type { CleanOptions } from "./options.js";
import { UnmatchedPaths } from "./unmatched-paths.js";

/** What the files of one run share. */
export class Run {
  readonly notes = new Notes();
  readonly unmatched: UnmatchedPaths;
  private readonly neighbours = newNeighbours();
  private readonly cleanerOf = memoized((options: CleanOptions) => new Cleaner(options, this.neighbours));

  /** `typed` are the options whose paths should each match something. */
  constructor(
    private readonly optionsFor: (path: string) => CleanOptions,
    typed: CleanOptions = {},
  ) {
    this.unmatched = new UnmatchedPaths({ keep: typed.keep, remove: typed.remove });
  }

  /** Throws a `CodemodError` if the options of this file cannot be used. */
  cleanerFor(path: string): Cleaner {
    return this.cleanerOf(this.optionsFor(path));
  }
}

/** Removes the empty values of a JSON file that mean nothing. It takes one file's options, or the run that it is in. */
export const clean: Transform<CleanOptions | Run> = defineTransform<CleanOptions | Run>(
  ({ path, text, options, edit, report }): void => {
    const run = options instanceof Run ? options : new Run(() => options);
    const outcome = run.cleanerFor(path).clean(text, path);
    run.notes.add(outcome, path, report);
    if ("skipped" in outcome) return;
    run.unmatched.see(outcome.document);
    // One edit, so that the text that was verified is the text that is written.
    if (outcome.text !== text) edit.replace({ start: 0, end: text.length }, outcome.text);
  },
  { name: "clean", checkSyntax: false },
);
