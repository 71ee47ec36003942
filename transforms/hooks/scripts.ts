import { basename } from "node:path";
import { isScript } from "../../src/engine/transform/parse.js";
import type { Fields } from "./json-file.js";

const STARTING_SCRIPT = /^(start|dev|serve)(:|$)/;
const RUNNER = /^(node(mon)?|tsx|ts-node(-\w+)?|tsnd|(babel|swc)-node|node-dev|bun|deno|pm2(-runtime)?)$/;
const SUBCOMMAND = /^(watch|run|start)$/;

/** Flags of Node and its runners whose value is not the file to run. */
const VALUE_FLAG =
  /^(-[rcewP]|--(require|import|(experimental-)?loader|config|env-file(-if-exists)?|watch-path|ignore|include|exclude|ext|project|tsconfig))$/;

/** The files that a package's start and dev scripts run. `main` is what `node .` stands for. */
export function startedFiles(scripts: Fields, main: string): string[] {
  // npm has a default for the start script.
  const all: Fields = { start: "node server.js", ...scripts };

  const ofScript = (name: string, above: string[]): string[] => {
    const script = all[name];
    return typeof script === "string" && !above.includes(name) ? ofLine(script, [...above, name]) : [];
  };
  const ofLine = (line: string, above: string[]): string[] =>
    commandsOf(line).flatMap((words, index, commands) => {
      const called = /^(?:npm:|(?:npm|pnpm|yarn|bun) (?:run )?(?:-\S+ )*|node --run )(\S+)/.exec(words.join(" "))?.[1];
      // What comes before the last command, such as `npm run build`, only prepares the start.
      if (called && called in all) return index === commands.length - 1 ? ofScript(called, above) : [];
      // As in `nodemon --exec "tsx app.ts"` and `concurrently "npm:api" "vite"`.
      const quoted = words.filter((word) => /\s|^npm:/.test(word) && word !== line);
      const inner = quoted.flatMap((word) => ofLine(word, above));
      return inner.length > 0 ? inner : ofCommand(words, main);
    });

  return Object.keys(all).flatMap((name) => (STARTING_SCRIPT.test(name) ? ofScript(name, []) : []));
}

/** The words of each command in a shell line. */
function commandsOf(line: string): string[][] {
  const commands: string[][] = [[]];
  for (const [word] of line.matchAll(/"[^"]*"|'[^']*'|[;|&]+|[^\s;|&]+/g)) {
    if (/^[;|&]/.test(word)) commands.push([]);
    else commands.at(-1)?.push(word.replace(/^(["'])(.*)\1$/, "$2"));
  }
  return commands.filter((words) => words.length > 0);
}

function ofCommand(words: string[], main: string): string[] {
  const at = words.findLastIndex((word) => RUNNER.test(basename(word)));
  const runner = basename(words[at] ?? "");
  const takesValue = (flag = ""): boolean => VALUE_FLAG.test(flag) || (flag === "--watch" && runner === "nodemon");
  const rest = words.slice(at + 1);
  const operands = rest.filter((word, index) => !word.startsWith("-") && !takesValue(rest[index - 1]));
  if (!runner) return operands.slice(0, 1).filter(isScript);
  const file = operands.find(isScript) ?? operands.find((word) => !SUBCOMMAND.test(word));
  if (file === undefined) return runner === "nodemon" ? [main] : [];
  return [file === "." || file === "./" ? main : file];
}
