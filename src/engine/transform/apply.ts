import { CodemodError, isStackOverflow, tooDeep } from "../errors.js";
import { errorNote, hasError, type Note } from "../report/note.js";
import { checkMarkupKept, staleMarkupNotes } from "./check-markup.js";
import { checkResult } from "./check-result.js";
import { isComponent } from "./component.js";
import { Context } from "./context.js";
import type { Transform } from "./define.js";
import { withLineEndsOf } from "./edits.js";
import { shortened } from "./morph/errors.js";
import { Workspace } from "./workspace.js";

/** What a transform made of one text. */
export interface Applied {
  /** The new text, or the old one if it failed. */
  text: string;
  notes: Note[];
  /** Whether the transform threw or reported an error. Either way `notes` has the error. */
  failed: boolean;
}

/** What the files of one step share. */
export interface Surroundings {
  workspace?: Workspace;
  /** Whether the transform is the user's. Running out of stack is then its fault, and not the file's. */
  foreign?: boolean | undefined;
}

/** Runs a transform on a text in memory. It never throws: what goes wrong becomes an error note. */
export async function applyTransform<Options>(
  transform: Transform<Options>,
  { path, text }: { path: string; text: string },
  options: Options,
  { workspace = new Workspace(), foreign = false }: Surroundings = {},
): Promise<Applied> {
  const context = new Context(transform, path, text, options, workspace);
  const { notes } = context;
  try {
    let result: { text: string; parses: boolean };
    let overreach: CodemodError | undefined;
    try {
      const returned: unknown = await transform.run(context.forTransform());
      if (hasError(notes)) return { text, notes, failed: true };
      result = context.result();
      // Other codemod tools take the new text as the return value. Ignoring it would look like success.
      if (typeof returned === "string" && returned !== text && result.text === text) {
        throw new CodemodError("The transform returned a string, which changes nothing", {
          hint: "To replace the whole text, write edit.replace({ start: 0, end: text.length }, newText).",
        });
      }
    } finally {
      overreach = context.close();
    }
    if (overreach) throw overreach;
    if (result.text === text) return { text, notes, failed: false };
    const output = withLineEndsOf(text, result.text);
    if (context.checksSyntax && isComponent(path)) checkMarkupKept(text, output);
    if (context.checksSyntax && !result.parses) checkResult(transform.name, path, text, output);
    if (context.checksSyntax && isComponent(path)) notes.push(...staleMarkupNotes(path, text, output));
    return { text: output, notes, failed: false };
  } catch (error) {
    notes.push(errorNote(!foreign && isStackOverflow(error) ? tooDeep() : shortened(error), text, path));
    return { text, notes, failed: true };
  }
}
