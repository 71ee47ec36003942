import { existsSync } from "node:fs";
import { constants } from "node:os";
import { resolve } from "node:path";
import type { ArgumentsCamelCase, Argv, CommandModule } from "yargs";
import { HOOKS_VARIABLE, type HookChoice, type PreloadChoice } from "../../src/debugger/hook-label.js";
import { checkSignal } from "../../src/debugger/program/signals.js";
import { CodemodError } from "../../src/engine/errors.js";
import { realPath } from "../../src/engine/files/paths.js";

/** The flags that say where hooks go and what they stop for. Pass a command that has them to {@link withBareSignal}. */
export const hookFlags = {
  entry: {
    type: "string",
    array: true,
    normalize: true,
    describe: "Hook this file, not those that package.json and shebangs point to",
  },
  "on-signal": { type: "string", array: true, describe: "Stop on Ctrl-C, or on the signal named after it" },
  "on-exception": { type: "boolean", describe: "Stop on an uncaught exception or unhandled rejection" },
  "on-start": { type: "boolean", describe: "Stop at the first statement" },
  attach: { type: "boolean", describe: "Wait for Chrome DevTools or VS Code instead of opening the console" },
} as const;

/** The values of {@link hookFlags}. */
export interface HookFlags {
  entry?: readonly string[] | undefined;
  onSignal?: readonly string[] | undefined;
  onException?: boolean | undefined;
  onStart?: boolean | undefined;
  attach?: boolean | undefined;
}

const signalName = (word: string): string => word.toUpperCase().replace(/^(SIG)?/, "SIG");

/** Lets `--on-signal` stand alone, as no other flag that takes a value may, and gives back a path that follows it. */
export function withBareSignal(command: CommandModule): CommandModule {
  const isSignal = (word: string): boolean =>
    !existsSync(word) && (/^SIG\w*$|^\d+$/.test(word) || Object.hasOwn(constants.signals, signalName(word)));
  return {
    ...command,
    builder: (yargs: Argv): Argv =>
      (command.builder as (yargs: Argv) => Argv)(yargs).nargs("on-signal", undefined as never),
    handler(argv: ArgumentsCamelCase): void | Promise<void> {
      const given = argv["on-signal"];
      if (Array.isArray(given) && given.every((word) => typeof word === "string")) {
        argv._.push(...given.filter((word) => word !== "" && !isSignal(word)));
        argv["on-signal"] = given.length === 0 ? ["SIGINT"] : given.map((word) => (isSignal(word) ? word : "SIGINT"));
      }
      return command.handler(argv);
    },
  };
}

/** What the flags ask for. With none of the three `--on-` flags, that is Ctrl-C and crashes. */
export function choiceOf({ onSignal = [], onException, onStart = false, attach = false }: HookFlags): HookChoice {
  const chosen = onSignal.length > 0 || onException === true || onStart;
  const signals = [...new Set(chosen ? onSignal.map(signalName) : ["SIGINT"])].map((signal) => {
    try {
      checkSignal(signal);
      return signal;
    } catch (error) {
      throw new CodemodError(`--on-signal: ${(error as Error).message}`);
    }
  });
  return { signals, exceptions: onException ?? !chosen, start: onStart, attach };
}

/** The real paths of the files that `--entry` names. */
export function entriesOf({ entry = [] }: HookFlags): string[] {
  return entry.map((path) => {
    const found = [resolve(path), resolve(path.replaceAll("\\", "/"))].find(existsSync);
    if (!found) throw new CodemodError(`--entry ${path}: there is no such file`);
    return realPath(found);
  });
}

/** Whether any flag asks for hooks, for commands that arm none by default. */
export function asksForHooks({ entry = [], onSignal = [], onException, onStart, attach }: HookFlags): boolean {
  return Boolean(entry.length > 0 || onSignal.length > 0 || onException || onStart || attach);
}

/** The variables that make `armFromEnvironment` arm a command's programs. There are none unless a flag asks. */
export function hooksEnvironment(flags: HookFlags): Record<string, string> {
  if (!asksForHooks(flags)) return {};
  return {
    [HOOKS_VARIABLE]: JSON.stringify({ ...choiceOf(flags), entries: entriesOf(flags) } satisfies PreloadChoice),
  };
}
