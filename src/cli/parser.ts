import yargs, { type Argv, type CommandModule } from "yargs";
import { CodemodError } from "../engine/errors.js";
import { version } from "../engine/version.js";

/** The parser of a whole command line. It throws a `CodemodError` on bad usage, and never ends the process. */
export function parser(words: string[], commands: CommandModule[]): Argv {
  return yargs(words)
    .scriptName("codemod")
    .locale("en")
    .parserConfiguration({ "greedy-arrays": false, "parse-positional-numbers": false, "dot-notation": false })
    .command(commands)
    .demandCommand(1, "Name a command")
    .recommendCommands()
    .strict()
    .version(version())
    .alias("help", "h")
    .wrap(Math.min(process.stdout.columns || 110, 110))
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined): never => {
      if (error && error.name !== "YError") throw error;
      const command = commands.some(({ command }) => command === words[0]) ? `${words[0]} ` : "";
      const reason = (message ?? String(error?.message)).replace(/\s*\n\s*/g, " ");
      throw new CodemodError(reason, { hint: `See codemod ${command}--help.` });
    });
}
