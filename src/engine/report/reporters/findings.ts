import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { shownPath, upwards } from "../../files/paths.js";
import { positionAt } from "../../position.js";
import type { Note } from "../note.js";
import { differs, type FileReport, type Report } from "../report.js";
import { fateOf } from "./text.js";

/** A note with its file, whose path starts at the root of the repository, as code hosts expect. */
export interface Finding extends Note {
  path?: string;
}

/** The report as a flat list. A change that was not written is a finding too, at the first place that differs. */
export function findingsOf(report: Report): Finding[] {
  const root = [...upwards(process.cwd())].find((folder) => existsSync(join(folder, ".git")));
  const findings = report.files.flatMap((file): Finding[] => {
    const notes = report.mode !== "write" && differs(file) ? [pendingNote(file, report), ...file.notes] : file.notes;
    const path = shownPath(resolve(file.path), root);
    return notes.map((note) => ({ ...note, path }));
  });
  return findings.concat(report.notes);
}

/** The message, the hint and the stack, a line or more each. */
export const fullMessage = ({ message, hint, stack }: Note): string =>
  [message, hint, stack].filter(Boolean).join("\n");

function pendingNote(file: FileReport, report: Report): Note {
  const level = report.mode === "check" ? "error" : "warning";
  const note: Note = { level, rule: "would-change", message: `This file ${fateOf(file, report)}` };
  if (!file.change) return note;
  const [before, after] = [file.change.before, file.change.after].map((text) => text.replace(/^\ufeff+/, "")) as [
    string,
    string,
  ];
  let offset = 0;
  while (offset < before.length && before[offset] === after[offset]) offset++;
  return { ...note, ...positionAt(before, offset) };
}
