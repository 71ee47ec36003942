import { shownPath } from "../../engine/files/paths.js";
import { shellWord } from "../../engine/find/shell-word.js";
import { paint } from "../../engine/report/paint.js";
import { printable } from "../../runtime/format.js";
import { keepFailedTests, openPage, type RecordingSummary, summarizeRecording } from "../../view/recording.js";
import type { InMemoryOptions } from "../in-memory/options.js";
import type { LogEntry } from "../run-log.js";
import { unmatchedNames, warningsOf, whyNothing } from "./advice.js";
import { appendSources } from "./append-sources.js";
import type { ChildEnding } from "./child.js";

/** What is asked of a run's result. */
export interface Presentation {
  /** The arguments after `codemod record`, as typed. */
  typed: string[];
  rewrite: boolean;
  values: boolean;
  failed: boolean;
  open: boolean;
  verbose: boolean;
  colour: boolean;
}

export interface FinishedRun {
  trace: string;
  log: LogEntry[];
  options: InMemoryOptions;
  ending: ChildEnding;
}

/** Standard output is the command's alone. */
export const say = (line: string): void => void process.stderr.write(`codemod record: ${printable(line)}\n`);

const warn = (message: string): void => say(`warning: ${message}`);

/** Finishes the trace, and prints the closing lines. */
export async function closeRun({ trace, log, options, ending }: FinishedRun, asked: Presentation): Promise<void> {
  const interrupted = ending.signal !== null || ending.code === 130;
  const settings = {
    colour: asked.colour,
    commandFailed: ending.code !== 0,
    interrupted,
    width: process.stderr.columns,
  };
  const summary = await summarizeRecording(trace, settings);
  process.stderr.write("\n");
  for (const warning of warningsOf(log, asked.verbose)) warn(warning);
  // In place, a name that matches nothing is an error before the command starts.
  if (!asked.rewrite) for (const warning of unmatchedNames(log, options)) warn(warning);
  if (summary.limit !== undefined) {
    warn(`the trace stops at its size limit of ${summary.limit} bytes.`);
    detail("Record less with --function, --class, --exclude or fewer tests, or raise CODEMOD_TRACE_FILE_LIMIT.");
  } else if (summary.calls === 0) {
    const [reason, ...remedies] = whyNothing(log, options, asked.rewrite);
    say(`nothing was recorded. ${reason}`);
    for (const remedy of remedies) detail(remedy);
    return;
  }
  process.stderr.write(summary.text);
  if (asked.failed && summary.tests.failed > 0) await keepFailedTests(trace);
  else if (asked.failed) say("no test failed, so --failed has left nothing out.");
  if (asked.values) appendSources(trace, log, warn);
  printNext(summary, asked, options);
  if (asked.open) say(`the page is ${shownPath(await openPage(trace, warn))}`);
}

const detail = (line: string): void => void process.stderr.write(`  ${printable(line)}\n`);

function printNext({ next, suspect }: RecordingSummary, asked: Presentation, { lines }: InMemoryOptions): void {
  const steps = next.map(({ args, why }) => ({ words: ["view", ...args], why }));
  if (suspect && !lines && asked.values && !asked.rewrite) {
    steps.push({ words: ["record", "--lines", suspect, ...asked.typed], why: "its lines and locals" });
  }
  const program = process.env.npm_command ? "npx codemod" : "codemod";
  process.stderr.write("Next:\n");
  for (const { words, why } of steps) {
    const command = printable([program, ...words.map(shellWord)].join(" "));
    process.stderr.write(`  ${command}  ${paint(asked.colour, "dim", `# ${printable(why)}`)}\n`);
  }
}
