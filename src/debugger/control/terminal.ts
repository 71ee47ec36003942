import { closeSync, openSync, readFileSync } from "node:fs";
import type { Interface } from "node:readline";
import { Writable } from "node:stream";
import type { ReadStream } from "node:tty";
import { writeAll } from "../../runtime/host.js";

// The program waits for this thread to start, so the modules that only a console needs are loaded on first use.
const { getBuiltinModule } = process;

const [INPUT, OUTPUT] = process.platform === "win32" ? ["\\\\.\\CONIN$", "\\\\.\\CONOUT$"] : ["/dev/tty", "/dev/tty"];
const PROMPT = "(debug) ";

/** Writes straight to a descriptor: a thread's own streams go through the program's thread, which is paused. */
export function writeTo(descriptor: number, text: string): void {
  try {
    writeAll(descriptor, text);
  } catch {
    // Nobody is reading any more, which is no reason to hold the program up.
  }
}

/** The user's terminal. It is read only while the program is stopped, and is otherwise left as the program set it. */
export class Terminal {
  readonly #output: number;
  readonly #history: string[] = [];
  /** Lines that were typed or pasted ahead of the prompt. */
  readonly #ahead: string[] = [];
  #reading: { input: ReadStream; lines: Interface } | undefined;
  #ended = false;
  #wake: (() => void) | undefined;

  private constructor(output: number) {
    this.#output = output;
  }

  /** The terminal, if someone can answer there. A program that another one started on three pipes has nobody. */
  static open(): Terminal | undefined {
    try {
      return [0, 1, 2].some(getBuiltinModule("node:tty").isatty) && inForeground()
        ? new Terminal(openSync(OUTPUT, "w"))
        : undefined;
    } catch {
      return undefined;
    }
  }

  write(text: string): void {
    writeTo(this.#output, text);
  }

  /** The next line, or `undefined` once the user has pressed Ctrl-D or a second Ctrl-C, or the terminal has gone. */
  async read(): Promise<string | undefined> {
    this.#reading ??= this.#listen();
    if (this.#ahead.length > 0) this.write(`${PROMPT}${this.#ahead[0]}\n`);
    else if (!this.#ended) {
      const { lines } = this.#reading;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        lines.prompt(true);
      });
      this.#wake = undefined;
    }
    return this.#ahead.shift();
  }

  /** Gives the keyboard back to the program. */
  release(): void {
    this.#reading?.lines.removeAllListeners("close").close();
    this.#reading?.input.destroy();
    this.#reading = undefined;
  }

  close(): void {
    this.release();
    closeSync(this.#output);
  }

  #listen(): { input: ReadStream; lines: Interface } {
    const input = new (getBuiltinModule("node:tty").ReadStream)(openSync(INPUT, "r+"));
    const output = new Writable({
      write: (chunk: Buffer, _, done): void => {
        // What is typed ahead is echoed when its turn comes.
        if (this.#wake) this.write(chunk.toString());
        done();
      },
    });
    const lines = getBuiltinModule("node:readline").createInterface({
      input,
      output,
      terminal: true,
      prompt: PROMPT,
      history: this.#history,
    });
    let warned = false;
    const end = (): void => {
      this.#ended = true;
      this.write("\n");
      this.#wake?.();
    };
    lines.on("close", end).on("error", end);
    lines.on("line", (line) => {
      warned = false;
      this.#ahead.push(line);
      this.#wake?.();
      this.#wake = undefined;
    });
    lines.on("SIGINT", () => {
      if (warned) return end();
      warned = true;
      lines.write(null, { ctrl: true, name: "e" });
      lines.write(null, { ctrl: true, name: "u" });
      this.write("\nPress Ctrl-C again to quit.\n");
      lines.prompt();
    });
    // Suspending from a thread would leave the terminal raw.
    lines.on("SIGTSTP", () => {});
    return { input, lines };
  }
}

/** A background job that reads the terminal is suspended, which would be waiting too. */
function inForeground(): boolean {
  if (process.platform === "win32") return true;
  if (process.platform === "linux") {
    const stat = readFileSync("/proc/self/stat", "utf8");
    const [, , group, , , foreground] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return group === foreground;
  }
  const { execFileSync } = getBuiltinModule("node:child_process");
  return execFileSync("/bin/ps", ["-o", "stat=", "-p", String(process.pid)], { encoding: "utf8" }).includes("+");
}
