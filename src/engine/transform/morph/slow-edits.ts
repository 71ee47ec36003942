import { shownPath } from "../../files/paths.js";
import type { Note } from "../../report/note.js";
import type { MorphDocument } from "./document.js";

/** Parsing this many characters takes several seconds. */
const TOO_MUCH = 5_000_000;

/** Counts what ts-morph parses over again, and speaks up once when that is what a run is waiting for. */
export function slowEditWatch(
  notice: ((note: Note) => void) | undefined,
  hint: string,
): (document: MorphDocument) => void {
  let parsed = 0;
  return ({ path, code, edits }: MorphDocument): void => {
    // One edit a file costs no more than any other way.
    if (edits < 2 || parsed >= TOO_MUCH) return;
    parsed += code.length;
    if (parsed < TOO_MUCH) return;
    const message = `This run is slow because ts-morph parses a file again after each edit, now ${shownPath(path)}`;
    notice?.({ level: "warning", rule: "slow-edits", message, hint });
  };
}
