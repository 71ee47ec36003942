import { posix } from "node:path";
import { printable } from "../../../runtime/format.js";
import type { Note } from "../note.js";
import { paint } from "../paint.js";
import { differs, type FileReport, type Report, summaryOf } from "../report.js";
import { type Display, isLeftAlone, isMinor, isQuiet, type Reporter } from "./reporter.js";

/** For people. Warnings and errors go to stderr, and all else to stdout. */
export const textReporter: Reporter = async (report: Report, { verbose, colour, ...display }: Display) => {
  const diff = display.diff ? (await import("../diff.js")).fileDiff : undefined;
  const quiet = isQuiet(report, verbose);
  const isCheck = report.mode === "check" && report.command === "clean" && !verbose;
  const folded = new Set<string>();
  let stdout = "";
  let stderr = "";
  const show = (notes: Note[], path?: string): void => {
    for (const note of notes) {
      if (!isMinor(note)) stderr += formatNote(note, path, colour.stderr);
      else if (verbose || (note.level === "info" && !quiet)) stdout += formatNote(note, path, colour.stdout);
    }
  };
  for (const file of report.files) {
    const patch = diff?.(file);
    if (patch !== undefined) stdout += formatDiff(patch, colour.stdout);
    else if (differs(file) && (verbose || !isEditOnly(file) || report.mode === "check")) {
      const isFolded = file.support && !verbose;
      const line = `${printable(`${isFolded ? `${posix.dirname(file.path)}/` : file.path}: ${fateOf(file, report)}`)}\n`;
      // One line does for each folder of support files.
      if (!(isFolded && folded.has(line))) stdout += line;
      if (isFolded) folded.add(line);
    }
    if (file.notes.length > 0) show(isCheck ? causesOfFailure(file.notes) : file.notes, printable(file.path));
  }
  show(report.notes);
  if (!report.stopped) stdout += `${paint(colour.stdout, "bold", printable(summaryOf(report)))}\n`;
  return { stdout, stderr };
};

const MOST_CAUSES = 10;

/** A check that fails names the first values that would go, and not those that may stay. */
function causesOfFailure(notes: Note[]): Note[] {
  const removals = notes.filter(({ rule }) => rule === "removed-empty");
  const causes: Note[] = removals.slice(0, MOST_CAUSES).map((note) => ({ ...note, level: "info" }));
  if (removals.length > MOST_CAUSES) causes.push({ level: "info", message: "--verbose lists more values" });
  return causes.concat(notes.filter((note) => !isMinor(note) || !isLeftAlone(note)));
}

const isEditOnly = ({ status, from }: FileReport): boolean => status === "changed" && from === undefined;

/** As in "would be traced", "created" or "moved from a.ts". */
export function fateOf(file: FileReport, { mode, verb }: Report): string {
  const fate = isEditOnly(file) ? verb : file.from === undefined ? file.status : `moved from ${file.from}`;
  return mode === "write" ? fate : `would be ${fate}`;
}

/** The start of a note's line, as in `a.ts:1:2: `. */
export function placeOf({ line, column }: Note, path: string | undefined): string {
  return path === undefined ? "" : line === undefined ? `${path}: ` : `${path}:${line}:${column}: `;
}

/** A note as compilers print one, `path:line:column: level: message`, with its hint and stack under it. */
export function formatNote(note: Note, path: string | undefined, colour: boolean): string {
  const { level, message, hint, stack } = note;
  const label = isMinor(note) ? "" : `${paint(colour, level === "error" ? "red" : "yellow", level)}: `;
  let text = `${placeOf(note, path)}${label}${printable(message)}\n`;
  if (hint) text += `  ${printable(hint)}\n`;
  if (stack) text += `${paint(colour, "dim", stack.split("\n").map(printable).join("\n"))}\n`;
  return text;
}

function formatDiff(diff: string, colour: boolean): string {
  // Tabs and line ends stay, so that the output is still a patch.
  const safe = diff.replace(/(?:[^\t\n\r -~]|\r(?!\n))+/g, printable);
  if (!colour) return safe;
  let inHeader = true;
  return safe.replace(/^[^ \\\n].*/gm, (line) => {
    inHeader &&= line[0] !== "@";
    return paint(true, inHeader ? "bold" : line[0] === "@" ? "cyan" : line[0] === "+" ? "green" : "red", line);
  });
}
