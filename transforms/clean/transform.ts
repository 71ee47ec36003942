import { defineTransform, type Transform } from "../../src/engine/transform/define.js";
import { Cleaner } from "./cleaner.js";
import { Notes } from "./notes.js";
import type { CleanOptions } from "./options.js";

/** What the files of one run share. */
export interface Run {
  cleaner: Cleaner;
  notes: Notes;
}

const runs = new WeakMap<CleanOptions, Run>();

/** The run that these very options belong to. The first call checks them. */
export function runOf(options: CleanOptions): Run {
  const run = runs.get(options) ?? { cleaner: new Cleaner(options), notes: new Notes() };
  runs.set(options, run);
  return run;
}

/** Removes the empty values of a JSONC file that mean nothing. */
export const clean: Transform<CleanOptions> = defineTransform<CleanOptions>(
  ({ path, text, options, edit, report }): void => {
    const { cleaner, notes } = runOf(options);
    const outcome = cleaner.clean(text, path);
    notes.add(outcome, path, report);
    // One edit, so that the text that was verified is the text that is written.
    if ("text" in outcome && outcome.text !== text) edit.replace({ start: 0, end: text.length }, outcome.text);
  },
  { name: "clean", checkSyntax: false },
);
