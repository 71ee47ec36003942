import type { Frame } from "./frames.js";
import { asText, frameTitle, listing, stackLines } from "./report.js";
import type { Terminal } from "./terminal.js";

/** How the user leaves the console. */
export type Action = "next" | "step" | "return" | "continue" | "signal" | "quit";

/** What the console looks at. */
export interface Stop {
  frames: Frame[];
  limit: number;
  /** Why an action is not possible here, if it is not. */
  refuses(action: Action): string | undefined;
  printGlobally(expression: string): Promise<string>;
}

const COMMANDS = {
  where: { short: ["w", "bt"], help: "show the stack" },
  up: { short: ["u"], takes: /^\d+$/, usage: "[COUNT]", help: "select the caller" },
  down: { short: ["d"], takes: /^\d+$/, usage: "[COUNT]", help: "select the frame that this one called" },
  list: { short: ["l"], takes: /^(\d+|\.)$/, usage: "[LINE]", help: "show the source; again for more" },
  locals: { short: ["a", "args"], help: "show this frame's variables, with secrets hidden" },
  p: { short: ["pp"], takes: /^/, usage: "EXPRESSION", help: "print a value, or assign one: p total = 0" },
  next: { short: ["n"], help: "run to the next line" },
  step: { short: ["s"], help: "run to the next line, going into calls" },
  return: { short: ["r"], help: "run until this function returns" },
  continue: { short: ["c", "cont"], help: "let the program go on" },
  signal: { short: [], help: "let the program go on, and give it the signal" },
  quit: { short: ["q", "exit"], help: "end the program (also Ctrl-D, or Ctrl-C twice)" },
  help: { short: ["h", "?"], help: "show this list" },
} satisfies Record<string, Command>;

interface Command {
  short: string[];
  /** What may follow the name. A line with anything else there, such as `n + 1`, is an expression. */
  takes?: RegExp;
  usage?: string;
  help: string;
}
type Name = keyof typeof COMMANDS;

const entries = Object.entries(COMMANDS) as [Name, Command][];
const AROUND = 5;
const NO_FRAME = "No frame of the program is on the stack.";

/** The prompt, with pdb's commands. It lasts from a stop until the program goes on, through any steps between. */
export class Console {
  readonly #terminal: Terminal;
  #lastLine = "";
  #selected = 0;
  /** The last line that `list` showed in the selected frame. */
  #listed: number | undefined;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  /** Takes commands until one lets the program go on. */
  async run(stop: Stop): Promise<Action> {
    if (stop.frames.length > 0) this.#terminal.write(asText(await this.#select(stop, 0)));
    for (;;) {
      const typed = await this.#terminal.read();
      if (typed === undefined) return "quit";
      const result = await this.#obey(typed.trim() || this.#lastLine, stop).catch((error: Error) => [
        /terminated/i.test(error.message) ? "The expression ran too long and was stopped." : error.message,
      ]);
      if (typeof result === "string") return result;
      this.#terminal.write(asText(result));
    }
  }

  async #obey(line: string, stop: Stop): Promise<string[] | Action> {
    if (!line) return [];
    const [name, rest] = parse(line);
    this.#lastLine = name === "list" ? name : line;
    const frame = stop.frames[this.#selected];
    switch (name) {
      case "help":
        return help();
      case "p":
        return rest
          ? (await (frame ? frame.print(rest) : stop.printGlobally(rest))).split("\n")
          : ["Usage: p EXPRESSION"];
      case "where":
        return frame ? stackLines(stop.frames, stop.limit, this.#selected) : [NO_FRAME];
      case "up":
      case "down":
        return frame ? this.#move(stop, Number(rest || 1) * (name === "up" ? 1 : -1)) : [NO_FRAME];
      case "list":
        return frame ? this.#list(frame, rest) : [NO_FRAME];
      case "locals":
        return frame ? frame.locals().then((locals) => (locals.length > 0 ? locals : ["No variables."])) : [NO_FRAME];
      default: {
        const refusal = stop.refuses(name);
        return refusal ? [refusal] : name;
      }
    }
  }

  async #move(stop: Stop, by: number): Promise<string[]> {
    const index = Math.max(0, Math.min(this.#selected + by, stop.frames.length - 1));
    if (index === this.#selected && by !== 0) return [`This is the ${by > 0 ? "oldest" : "newest"} frame.`];
    return this.#select(stop, index);
  }

  async #select({ frames }: Stop, index: number): Promise<string[]> {
    const frame = frames[index];
    this.#selected = index;
    this.#listed = undefined;
    return frame ? [`> ${await frameTitle(frame)}`, ...listing(await frame.place())] : [NO_FRAME];
  }

  async #list(frame: Frame, centre: string): Promise<string[]> {
    const place = await frame.place();
    if (place.lines.length === 0) return [`The source of ${place.file} cannot be read.`];
    const goesOn = centre === "" && this.#listed !== undefined;
    const first = goesOn ? (this.#listed ?? 0) + 1 : Math.max((Number(centre) || place.line) - AROUND, 1);
    this.#listed = first + 2 * AROUND;
    const lines = listing(place, first, this.#listed);
    return lines.length > 0 ? lines : ["End of file."];
  }
}

function parse(line: string): [Name, string] {
  const [, word = "", rest = ""] = /^(\S+)\s*(.*)$/s.exec(line) ?? [];
  const [name, command] = entries.find(([name, { short }]) => name === word || short.includes(word)) ?? [];
  if (name && (rest === "" || name === "help" || command?.takes?.test(rest))) return [name, rest];
  return ["p", line];
}

function help(): string[] {
  const rows = entries.map(([name, { short, usage, help }]) => {
    const forms = [name, usage, short.length > 0 && `(${short.join(", ")})`].filter(Boolean).join(" ");
    return `${forms.padEnd(22)}${help}`;
  });
  return [...rows, "Any other line is an expression. An empty line repeats the last one."];
}
