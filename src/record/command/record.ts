import { rmSync } from "node:fs";
import { CodemodError } from "../../engine/errors.js";
import { type InMemoryOptions, optionsAmong, withStoredOptions } from "../in-memory/options.js";
import { namesPackages } from "../in-memory/own-files.js";
import { rememberTrace } from "../last-trace.js";
import { readLog } from "../run-log.js";
import { RECORD_VARIABLE, type RecordSettings } from "../settings.js";
import { type ChildEnding, endLike, runChild } from "./child.js";
import { closeRun, type Presentation, say } from "./closing.js";
import { includedPatterns } from "./include.js";
import { preloadingEnvironment } from "./preloading.js";
import { claimRewrite, prepareRun, type RunFiles, releaseRewrite, removeEarlierRuns } from "./run-files.js";

/** One use of `codemod record`. */
export interface RecordRequest extends Presentation {
  command: string[];
  /** The choices on the command line. */
  given: InMemoryOptions;
  out: string | undefined;
  /** The variables that arm the debugger. */
  hooks: Record<string, string>;
}

/** Runs the command with its code traced, prints the closing lines, and ends as the command ended. */
export async function record(recording: RecordRequest): Promise<void> {
  const root = process.cwd();
  const choices = choicesOf(root, recording);
  const files = prepareRun(root, recording.out);
  const settings = { root, cache: files.cache, log: files.log, choices: recording.rewrite ? undefined : choices };
  const run = (): Promise<ChildEnding> => runChild(recording.command, environmentOf(settings, files, recording));
  const ending = await (recording.rewrite ? runRewritten(choices.all, files, run) : run());
  try {
    const log = readLog(files.log);
    rmSync(files.log, { force: true });
    rememberTrace(files.cache, files.trace);
    removeEarlierRuns(files.cache);
    await closeRun({ trace: files.trace, log, options: choices.all, ending }, recording);
  } catch (error) {
    // The command's own result matters more to whoever waits for it.
    say(`error: the trace could not be finished: ${(error as Error).message}`);
  }
  endLike(ending);
}

async function runRewritten(
  options: InMemoryOptions,
  files: RunFiles,
  run: () => Promise<ChildEnding>,
): Promise<ChildEnding> {
  try {
    claimRewrite(files);
    return await (await import("./rewrite.js")).whileRewritten(options, files.log, say, run);
  } finally {
    releaseRewrite(files);
  }
}

function choicesOf(root: string, { given: flags, rewrite }: RecordRequest): NonNullable<RecordSettings["choices"]> {
  const given = optionsAmong(flags);
  if (flags.include) given.include = includedPatterns(root, [flags.include].flat());
  if (rewrite && given.lines) {
    throw new CodemodError("--lines works only in memory, and so not with --rewrite");
  }
  if (rewrite && [given.include ?? []].flat().some(namesPackages)) {
    throw new CodemodError("--rewrite does not change installed packages", {
      hint: "Leave out --rewrite to trace them in memory.",
    });
  }
  const all = withStoredOptions(root, given);
  all.functions ??= !all.class && !all.member && !all.function;
  return { stored: withStoredOptions(root, {}), given, all };
}

function environmentOf(
  settings: RecordSettings,
  { folder, trace }: RunFiles,
  { values, hooks }: RecordRequest,
): NodeJS.ProcessEnv {
  return {
    ...process.env,
    ...preloadingEnvironment(folder),
    [RECORD_VARIABLE]: JSON.stringify(settings),
    CODEMOD_TRACE_FILE: trace,
    // Its cache goes by the time of a file, not by its text.
    ...(settings.choices && { BABEL_DISABLE_CACHE: "1" }),
    ...(!values && { CODEMOD_TRACE_VALUES: "0" }),
    ...hooks,
  };
}
