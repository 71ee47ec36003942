import type { ArgumentsCamelCase, Argv, CommandModule } from "yargs";
import { hooksEnvironment, withBareSignal } from "../../transforms/hooks/flags.js";
import { traceFlags } from "../../transforms/trace/flags.js";
import { CodemodError } from "../engine/errors.js";
import { isOff } from "../runtime/host.js";
import { checkFlags, declared, valuesOf } from "./flags.js";
import { readPlainArguments } from "./plain-arguments.js";
import { usesColour } from "./terminal.js";

const { hooks: _, ...choices } = traceFlags;

const flags = {
  ...choices,
  functions: {
    type: "boolean",
    describe: "Trace functions too, as is done unless a class, member or function is named",
  },
  entry: { ...choices.entry, describe: "Arm the debugger only in the process that runs this file" },
  include: { type: "string", array: true, describe: "An installed package to trace too, or the only files to trace" },
  lines: { type: "string", array: true, describe: "Record each line and each changed local in these functions" },
  rewrite: { type: "boolean", describe: "Trace the files in place for the run, as Next, Bun or a bundler needs" },
  out: { type: "string", alias: "o", describe: "Write the trace to this file", defaultDescription: "a cache folder" },
  failed: { type: "boolean", describe: "Keep only the calls of failing tests" },
  open: { type: "boolean", describe: "Show the trace in the browser afterwards" },
  values: { type: "boolean", default: true, describe: "Record values and source. --no-values leaves them out" },
  verbose: { type: "boolean", describe: "List every warning" },
} as const;

const DESCRIPTION = "Run a command, and record the calls of this project's code";
const USAGE = "codemod record [options] -- COMMAND";

/** The arguments of a plain `record` command line, which spares loading yargs. `undefined` for any other. */
export function readRecordArguments(words: readonly string[]): ArgumentsCamelCase | undefined {
  const end = words.indexOf("--");
  const argv = words[0] === "record" && end > 0 ? readPlainArguments(words.slice(0, end), flags) : undefined;
  return argv && { ...argv, _: [...argv._, ...words.slice(end + 1)] };
}

/** The command is taken as it was typed, since yargs would make numbers of some words. */
function commandOf(argv: ArgumentsCamelCase): string[] {
  const end = process.argv.indexOf("--", 2);
  const command = end < 0 ? [] : process.argv.slice(end + 1);
  if (command.length === 0 || command[0] === "" || argv._.length - 1 > command.length) {
    throw new CodemodError("Give the command to record after --, and only options before it", {
      hint: `${USAGE}, as in: codemod record -- npm test`,
    });
  }
  return command;
}

export default withBareSignal({
  command: "record",
  describe: DESCRIPTION,
  builder: (yargs: Argv): Argv =>
    yargs
      .usage(`${USAGE}\n\n${DESCRIPTION}. No file changes.`)
      .options(declared(flags))
      .example("$0 record -- npm test", "The calls that led to each failing test")
      .example("$0 record --lines price -- npm test", "Also the lines and locals of one function")
      .example("$0 record --include yaml -- node app.js", "Also the calls inside an installed package")
      .example("$0 record --rewrite -- next dev", "For a tool that compiles the code itself")
      .strict(false),
  async handler(argv: ArgumentsCamelCase): Promise<void> {
    const command = commandOf(argv);
    checkFlags("record", flags, argv);
    const given = valuesOf(flags, argv, {});
    const { record } = await import("../record/command/record.js");
    await record({
      command,
      given,
      typed: process.argv.slice(process.argv.indexOf("record", 2) + 1),
      out: given.out,
      rewrite: given.rewrite === true,
      values: given.values && !isOff("CODEMOD_TRACE_VALUES"),
      failed: given.failed === true,
      open: given.open === true,
      verbose: given.verbose === true,
      colour: usesColour(process.stderr),
      hooks: hooksEnvironment(given),
    });
  },
} satisfies CommandModule);
