// What the tests of one file and those of a folder have in common.
import { writeFileSync } from "node:fs";
import { expect } from "vitest";
import { CodemodError } from "../engine/errors.js";
import { shownPath } from "../engine/files/paths.js";
import { readSource } from "../engine/files/read.js";
import type { PlacedNote } from "../engine/transform/project/apply.js";

/** Whether Vitest runs with `-u`. */
export function isUpdating(): boolean {
  const state = expect.getState().snapshotState as unknown as Record<string, unknown> | undefined;
  // Before Vitest 4 it had only the private name.
  return (state?.snapshotUpdateState ?? state?._updateSnapshot) === "all";
}

/** Text in which a difference of line ends can be seen. */
export const showLineEnds = (text: string): string => text.replaceAll("\r", "␍");

/** The errors among some notes, one a line, each after its place. */
export function describeErrors(notes: readonly PlacedNote[]): string {
  return notes
    .filter(({ level }) => level === "error")
    .map(({ path, line, column, message }) => {
      const place = [path, line, column].filter((part) => part !== undefined).join(":");
      return place ? `${place}: ${message}` : message;
    })
    .join("\n");
}

/** The error for a transform that should not have failed. */
export function failure(lead: string, notes: readonly PlacedNote[]): Error {
  const error = new Error(`${lead}: ${describeErrors(notes)}`);
  // With the transform's own frames, Vitest shows the line that threw.
  const frames = notes.find((note) => note.stack)?.stack;
  if (frames) error.stack = `Error: ${error.message}\n${frames}`;
  return error;
}

/** Compares a transform's errors with a case's error.txt, or writes them there. */
export function checkErrorFile(path: string, errors: string): void {
  const wanted = readSource(path).text.trim();
  if (isUpdating() && !(wanted && errors.includes(wanted))) writeFileSync(path, `${errors}\n`);
  else if (!wanted) throw new CodemodError(`${shownPath(path)} is empty. Run vitest -u to write: ${errors}`);
  else expect(errors).toContain(wanted);
}
