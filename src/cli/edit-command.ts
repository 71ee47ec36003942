import type { ArgumentsCamelCase, Argv, CommandModule } from "yargs";
import { CodemodError } from "../engine/errors.js";
import {
  type FlagSources,
  type FlagTable,
  readStoredOptions,
  storedOptionsFinder,
} from "../engine/find/stored-options.js";
import type { Job } from "../engine/job.js";
import { type ReporterName, reporterNames } from "../engine/report/reporters/reporter.js";
import { execute } from "./execute.js";
import { checkFlags, declared, type FlagValues, givenIn, valuesOf } from "./flags.js";

/** What sets one editing command apart from the others. */
export interface EditCommand<Flags extends FlagTable> {
  name: string;
  describe: string;
  /** Pairs of a command line, where `$0` is `codemod`, and what it does. */
  examples: readonly (readonly [command: string, description: string])[];
  /**
   * Its own flags, each of which can be stored in package.json. One with `array: true` repeats and takes one value
   * each time. One with `normalize: true` is a path, which starts from the package.json when it is stored there.
   */
  flags: Flags;
  /** Used when no path is given. Without it, that is an error. */
  defaultPatterns?: readonly string[];
  /** The names of the arguments that come before the paths. */
  operand?: string | readonly string[];
  /** `operand` is the first of `operands`. */
  job(
    flags: FlagValues<Flags>,
    operand: string,
    patterns: string[],
    operands: string[],
    sources: FlagSources,
  ): Job | Promise<Job>;
}

const sharedFlags = {
  "dry-run": { type: "boolean", describe: "Print a diff and write nothing" },
  check: { type: "boolean", describe: "Write nothing, and exit 1 if anything would change" },
  reporter: { type: "string", choices: reporterNames, default: "text", describe: "The form of the report" },
  "stdin-filepath": { type: "string", describe: "With -, the path that standard input stands for" },
  verbose: { type: "boolean", describe: "List every changed file and every note" },
} satisfies FlagTable;

/** The flags of every editing command, so that any of them notices a mistake in any stored section. */
const commands = new Map<string, FlagTable>();

/** Every flag that an editing command takes, or `undefined` if there is none of this name. */
export function flagsOf(name: string): FlagTable | undefined {
  return commands.has(name) ? { ...commands.get(name), ...sharedFlags } : undefined;
}

/** Makes a command that runs a job through the pipeline, with the flags that all such commands share. */
export function editCommand<const Flags extends FlagTable>(command: EditCommand<Flags>): CommandModule {
  const { name, describe, examples, flags, defaultPatterns } = command;
  const operandNames = [command.operand ?? []].flat();
  const paths = defaultPatterns ? "[paths..]" : "<paths..>";
  const usage = ["$0", name, ...operandNames.map((operand) => `<${operand}>`), paths].join(" ");
  commands.set(name, flags);
  return {
    // Declared positionals would be parsed again as flag values, which loses `-`. They are read from `_` instead.
    command: name,
    describe,
    builder: (yargs: Argv): Argv =>
      yargs
        .usage(`${usage}\n\n${describe}\n\nPaths are files, folders or quoted globs; !glob leaves files out.`)
        .options(declared({ ...flags, ...sharedFlags }))
        .example(examples.map(([line, description]) => [line, description]))
        .strict(false),
    async handler(argv: ArgumentsCamelCase): Promise<void> {
      checkFlags(name, { ...flags, ...sharedFlags }, argv);
      const shared = valuesOf(sharedFlags, argv, {});
      const words = argv._.slice(1).map(String);
      const patterns = words.slice(operandNames.length);
      await execute({
        command: name,
        mode: shared.check ? "check" : shared.dryRun ? "dry-run" : "write",
        diff: shared.dryRun === true,
        reporter: shared.reporter as ReporterName,
        verbose: shared.verbose === true,
        stdinPath: shared.stdinFilepath,
        patterns,
        defaultPatterns,
        async job(): Promise<Job> {
          const missing = operandNames[words.length];
          if (missing) throw new CodemodError(`Name a ${missing}`, { hint: usage.replace("$0", "codemod") });
          const sections = { flags: commands };
          const stored = readStoredOptions(name, sections);
          const sources = { given: givenIn(flags, argv), stored, storedAbove: storedOptionsFinder(name, sections) };
          const operands = words.slice(0, operandNames.length);
          return command.job(valuesOf(flags, argv, stored.values), words[0] ?? "", patterns, operands, sources);
        },
      });
    },
  };
}
