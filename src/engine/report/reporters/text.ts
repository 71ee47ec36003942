import { posix } from "node:path";
import { printable } from "../../../runtime/format.js";
import type { Note } from "../note.js";
import { paint } from "../paint.js";
import { differs, type FileReport, type Report, summaryOf } from "../report.js";
import type { Display, Reporter } from "./reporter.js";

/** For people. Warnings and errors go to stderr, and all else to stdout. */
export const textReporter: Reporter = async (report: Report, { verbose, colour, ...display }: Display) => {
  const diff = display.diff ? (await import("../diff.js")).unifiedDiff : undefined;
  let stdout = "";
  let stderr = "";
  const show = (notes: Note[], path?: string): void => {
    for (const note of notes) {
      if (note.level === "error" || note.level === "warning") stderr += formatNote(note, path, colour.stderr);
      else if (verbose || note.level !== "detail") stdout += formatNote(note, path, colour.stdout);
    }
  };
  for (const file of report.files) {
    if (diff && file.change)
      stdout += formatDiff(diff(file.path, file.change.before, file.change.after), colour.stdout);
    else if (differs(file) && (verbose || file.support || report.mode === "check")) {
      const isFolded = file.support && !verbose;
      const line = `${printable(isFolded ? `${posix.dirname(file.path)}/` : file.path)}: ${fateOf(file, report)}\n`;
      // Support files come folder by folder, and one line does for each folder.
      if (!(isFolded && stdout.endsWith(line))) stdout += line;
    }
    if (file.notes.length > 0) show(file.notes, printable(file.path));
  }
  show(report.notes);
  if (!report.stopped) stdout += `${paint(colour.stdout, "bold", printable(summaryOf(report)))}\n`;
  return { stdout, stderr };
};

/** As in "would be traced" or "created". */
export function fateOf(file: FileReport, { mode, verb }: Report): string {
  return `${mode === "write" ? "" : "would be "}${file.support ? file.status : verb}`;
}

/** A note as compilers print one, `path:line:column: level: message`, with its hint and stack under it. */
export function formatNote(note: Note, path: string | undefined, colour: boolean): string {
  const { level, line, column, message, hint, stack } = note;
  const place = path === undefined ? "" : line === undefined ? `${path}: ` : `${path}:${line}:${column}: `;
  const label =
    level === "error" || level === "warning" ? `${paint(colour, level === "error" ? "red" : "yellow", level)}: ` : "";
  let text = `${place}${label}${printable(message)}\n`;
  if (hint) text += `  ${printable(hint)}\n`;
  if (stack) text += `${paint(colour, "dim", stack.split("\n").map(printable).join("\n"))}\n`;
  return text;
}

function formatDiff(diff: string, colour: boolean): string {
  // Tabs and line ends stay, so that the output is still a patch.
  const safe = diff.replace(/(?:[^\t\n\r -~]|\r(?!\n))+/g, printable);
  if (!colour) return safe;
  let count = 0;
  return safe.replace(/^[-+@].*/gm, (line) =>
    paint(true, count++ < 2 ? "bold" : line[0] === "@" ? "cyan" : line[0] === "+" ? "green" : "red", line),
  );
}
