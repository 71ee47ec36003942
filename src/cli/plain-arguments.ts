import type { ArgumentsCamelCase } from "yargs";
import { type FlagTable, repeats } from "../engine/find/stored-options.js";

/**
 * Reads a command line that holds only paths, `--switch` and `--flag value`, just as yargs would. Loading yargs takes
 * longer than most runs, so it is kept for the rest: help, mistakes and rarer spellings, which give `undefined`.
 */
export function readPlainArguments(words: readonly string[], flags: FlagTable): ArgumentsCamelCase | undefined {
  const argv: ArgumentsCamelCase = { _: [], $0: "codemod" };
  const isValue = (word: string): boolean => !/^(?:[-"']|$)/.test(word);
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as string;
    const name = word.slice(2);
    const flag = word.startsWith("--") && Object.hasOwn(flags, name) ? flags[name] : undefined;
    const next = words[index + 1] ?? "";
    if (word === "-" || isValue(word)) argv._.push(word);
    else if (flag?.type === "boolean" && next !== "true" && next !== "false") argv[name] = true;
    else if (flag?.type === "string" && isValue(next) && (flag.choices?.includes(next) ?? true)) {
      argv[name] = repeats(flag) ? [...((argv[name] as string[] | undefined) ?? []), next] : next;
      index++;
    } else return undefined;
  }
  return argv;
}
