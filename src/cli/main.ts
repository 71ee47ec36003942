#!/usr/bin/env node
import module from "node:module";
import type { CommandModule } from "yargs";
import { CodemodError } from "../engine/errors.js";
import clean from "./clean.js";
import { flagsOf } from "./edit-command.js";
import hooks from "./hooks.js";
import { readPlainArguments } from "./plain-arguments.js";
import record, { readRecordArguments } from "./record.js";
import replace from "./replace.js";
import run from "./run.js";
import { fail, guardOutput } from "./terminal.js";
import trace from "./trace.js";
import untrace from "./untrace.js";
import view from "./view.js";

const commands: CommandModule[] = [record, view, trace, untrace, hooks, replace, run, clean];

async function main(words: string[]): Promise<void> {
  const command = commands.find(({ command }) => command === words[0]);
  const flags = flagsOf(words[0] ?? "");
  const argv = flags ? readPlainArguments(words, flags) : readRecordArguments(words);
  if (command && argv) await command.handler(argv);
  else await (await import("./parser.js")).parser(words, commands).parseAsync();
}

// Node would exit without a word if a user's transform awaited something that never comes.
const stalled = (): void => fail(new CodemodError("The command is waiting for a promise that can never settle"));
process.once("beforeExit", stalled);
guardOutput();
// From Node 22, this spares most of the time that it takes to load the compiler.
(module as { enableCompileCache?(): unknown }).enableCompileCache?.();
await main(process.argv.slice(2)).catch(fail);
process.off("beforeExit", stalled);
