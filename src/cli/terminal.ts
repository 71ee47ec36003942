import { codeOf, explainSystemError } from "../engine/files/system-errors.js";
import { errorNote, type Note } from "../engine/report/note.js";
import { formatNote } from "../engine/report/reporters/text.js";

/** Whether to colour a stream: on a terminal, unless `NO_COLOR` or `FORCE_COLOR` says otherwise. */
export function usesColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return stream.isTTY === true && TERM !== "dumb";
}

/** Prints a note at once, apart from any report. */
export function printNote(note: Note): void {
  process.stderr.write(formatNote(note, undefined, usesColour(process.stderr)));
}

/** Prints an error that ends the command, and sets the exit code to 2. */
export function fail(error: unknown): void {
  printNote(errorNote(error));
  process.exitCode = 2;
}

/** A reader that has seen enough, such as `head`, is no fault. Output that is lost in any other way is one. */
export function guardOutput(): void {
  process.stdout.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") fail(explainSystemError("Cannot write the output", error));
  });
  process.stderr.on("error", () => {});
}

/** A counter on one line of a terminal, for a run that takes long enough to wonder about. */
export function progressLine(stream: NodeJS.WriteStream): { update(done: number, total: number): void; clear(): void } {
  const enabled = stream.isTTY && process.env.TERM !== "dumb";
  let due = Date.now() + 250;
  let shown = false;
  return {
    update(done: number, total: number): void {
      if (!enabled || Date.now() < due) return;
      due = Date.now() + 100;
      shown = true;
      stream.write(`\r${done}/${total}\x1b[K`);
    },
    clear(): void {
      if (shown) stream.write("\r\x1b[K");
    },
  };
}
