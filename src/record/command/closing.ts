import { statSync } from "node:fs";
import { printable } from "../../runtime/format.js";
import type { InMemoryOptions } from "../in-memory/options.js";
import type { LogEntry } from "../run-log.js";
import { warningsOf, whyNothing } from "./advice.js";
import type { Ending } from "./child.js";

/** How the result of a run is shown. */
export interface Presentation {
  failed: boolean;
  open: boolean;
  verbose: boolean;
  colour: boolean;
}

interface FinishedRun extends Presentation {
  command: string[];
  rewrite: boolean;
  trace: string;
  log: LogEntry[];
  options: InMemoryOptions;
  ending: Ending;
  addSources(): void;
}

/** Standard output is the command's alone. */
export const say = (line: string): void => void process.stderr.write(`codemod record: ${printable(line)}\n`);

/** Finishes the trace, and prints the closing lines. */
export async function closeRun(run: FinishedRun): Promise<void> {
  for (const warning of warningsOf(run.log, run.verbose)) say(`warning: ${warning}`);
  if (statSync(run.trace).size === 0)
    say(`nothing was recorded. ${whyNothing(run.log, run.options, run.rewrite).join(" ")}`);
  else say(run.trace);
  run.addSources();
}
