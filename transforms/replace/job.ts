import type { Job } from "../../src/engine/job.js";
import { counted } from "../../src/engine/report/report.js";
import { defineTransform } from "../../src/engine/transform/define.js";
import { holdsCode } from "../../src/engine/transform/parse.js";
import { readPattern } from "../../src/engine/transform/pattern/pattern.js";
import { readReplacement } from "../../src/engine/transform/pattern/replacement.js";

/** What `replace` looks for, and what it puts there. */
export interface ReplaceOptions {
  pattern: string;
  replacement: string;
  /** Counts the matches in all files. */
  tally?: { matches: number };
}

/** Rewrites every match of a pattern. */
export const replace = defineTransform<ReplaceOptions>(
  ({ find, edit, options }) => {
    const matches = find(options.pattern);
    for (const match of matches) edit.rewrite(match, options.replacement);
    if (options.tally) options.tally.matches += matches.length;
  },
  { name: "the replacement", components: true },
);

/** `codemod replace`. A bad pattern or replacement is one error, before any file is read. */
export function replaceJob(pattern: string, replacement: string, exclude: string[] | undefined): Job {
  const read = readPattern(pattern);
  for (const { role, part } of read.roots) readReplacement(replacement, read, role, part);
  const tally = { matches: 0 };
  const options: ReplaceOptions = { pattern, replacement, tally };
  return {
    verb: "changed",
    steps: [{ transform: replace, options }],
    exclude,
    selects: holdsCode,
    whySkipped: (): string => "it is not JavaScript, TypeScript, Vue or Svelte",
    summary: (): string => counted(tally.matches, "match", "matches"),
  };
}
