#!/usr/bin/env node
import yargs from "yargs";
import { CodemodError } from "../engine/errors.js";
import { version } from "../engine/version.js";
import clean from "./clean.js";
import hooks from "./hooks.js";
import run from "./run.js";
import { fail, guardOutput } from "./terminal.js";
import trace from "./trace.js";
import untrace from "./untrace.js";
import view from "./view.js";

// Node would exit without a word if a user's transform awaited something that never comes.
const stalled = (): void => fail(new CodemodError("The command is waiting for a promise that can never settle"));
process.once("beforeExit", stalled);
guardOutput();
try {
  await yargs(process.argv.slice(2))
    .scriptName("codemod")
    .locale("en")
    .parserConfiguration({ "greedy-arrays": false, "parse-positional-numbers": false, "dot-notation": false })
    .command([trace, untrace, hooks, clean, run, view])
    .demandCommand(1, "Name a command")
    .recommendCommands()
    .strict()
    .version(version())
    .alias("help", "h")
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      throw error && error.name !== "YError"
        ? error
        : new CodemodError(message ?? String(error?.message), { hint: "See codemod --help." });
    })
    .parseAsync();
} catch (error) {
  fail(error);
}
process.off("beforeExit", stalled);
