import { constants } from "node:os";
import { resolve } from "node:path";
import { CodemodError } from "../engine/errors.js";
import { readStream } from "../engine/files/read.js";
import type { Job } from "../engine/job.js";
import { runFilter, runPipeline } from "../engine/pipeline.js";
import { errorNote, type Note } from "../engine/report/note.js";
import { exitCodeOf, type Mode, type Report } from "../engine/report/report.js";
import { githubReporter } from "../engine/report/reporters/github.js";
import { jsonReporter } from "../engine/report/reporters/json.js";
import type { Reporter, ReporterName } from "../engine/report/reporters/reporter.js";
import { sarifReporter } from "../engine/report/reporters/sarif.js";
import { textReporter } from "../engine/report/reporters/text.js";
import { printNote, progressLine, usesColour } from "./terminal.js";

const reporters: Record<ReporterName, Reporter> = {
  text: textReporter,
  json: jsonReporter,
  github: githubReporter,
  sarif: sarifReporter,
};

/** One use of an editing command. */
export interface Invocation {
  command: string;
  mode: Mode;
  diff: boolean;
  reporter: ReporterName;
  verbose: boolean;
  stdinPath: string | undefined;
  patterns: string[];
  defaultPatterns: readonly string[] | undefined;
  job(): Promise<Job>;
}

/** Runs the job, prints its report and sets the exit code. An error goes through the reporter, so JSON stays JSON. */
export async function execute(invocation: Invocation): Promise<void> {
  const { command, mode, verbose, diff } = invocation;
  const filters = invocation.patterns.includes("-") || invocation.stdinPath !== undefined;
  let result: { report: Report; output?: Buffer | undefined };
  try {
    result = filters ? await filter(invocation) : { report: await edit(invocation) };
  } catch (error) {
    result = { report: { command, mode, verb: "", files: [], notes: [errorNote(error)], stopped: true } };
  }
  const { report, output } = result;
  // A filter's stdout is the file, so nothing else may go there.
  const isFile = filters && mode === "write";
  const main = isFile ? process.stderr : process.stdout;
  const colour = { stdout: usesColour(main), stderr: usesColour(process.stderr) };
  const { stdout, stderr } = await reporters[invocation.reporter](report, { verbose, diff, colour });
  process.exitCode = report.signal ? 128 + constants.signals[report.signal] : exitCodeOf(report);
  if (isFile && output) process.stdout.write(output);
  if (stderr) process.stderr.write(stderr);
  if (stdout) main.write(stdout);
}

async function edit({ command, mode, patterns, defaultPatterns, job: makeJob }: Invocation): Promise<Report> {
  const job = await makeJob();
  const implied = patterns.every((pattern) => pattern.startsWith("!"));
  if (implied && !defaultPatterns) {
    throw new CodemodError("Name at least one file, folder or glob", { hint: `See codemod ${command} --help.` });
  }
  const selection = {
    patterns: implied ? [...(defaultPatterns ?? []), ...patterns] : patterns,
    implied,
    typed: process.argv.slice(2),
  };
  const progress = progressLine(process.stderr);
  const notice = (note: Note): void => {
    progress.clear();
    printNote(note);
  };
  try {
    return await runPipeline(job, selection, { command, mode, progress: progress.update, notice });
  } finally {
    progress.clear();
  }
}

async function filter({ command, mode, patterns, stdinPath, job }: Invocation): ReturnType<typeof runFilter> {
  if (!stdinPath) {
    throw new CodemodError("Reading standard input needs --stdin-filepath", {
      hint: "It tells what kind of file the text is, and where it belongs. The file need not exist.",
    });
  }
  if (patterns.some((pattern) => pattern !== "-"))
    throw new CodemodError("Give either standard input or paths, not both");
  return runFilter(await job(), resolve(stdinPath), () => readStream(process.stdin), { command, mode });
}
