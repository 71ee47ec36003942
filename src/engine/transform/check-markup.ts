import { CodemodError } from "../errors.js";
import { positionAt } from "../position.js";
import type { Note } from "../report/note.js";
import { readComponent } from "./component.js";
import { namesDeclaredBy } from "./imports/declarations.js";
import { parseSource } from "./parse.js";

/** Where markup can use a script's names: in braces, in Vue's directives and bindings, in Svelte's, and as a tag. */
const USES =
  /\{[^{}]*\}|\s(?:[:@#]|v-)[^\s=>]*=(?:"[^"]*"|'[^']*')|\s(?:use|bind|transition|in|out|animate|class):[\w$]+(?![\w$]|=)|<[A-Z][\w$]*/g;

/** Markup is never edited as code, so a name that a transform takes from the script may still be used there. */
export function staleMarkupNotes(path: string, before: string, after: string): Note[] {
  const declared = (text: string): string[] =>
    parseSource(path, text, { parents: false })
      .statements.flatMap(namesDeclaredBy)
      .map((name) => name.text);
  const kept = declared(after);
  const gone = new Set(declared(before).filter((name) => !kept.includes(name)));
  if (gone.size === 0) return [];
  const { blocks } = readComponent(path, after);
  const markup = blocks.reduce(
    (text, { start, end }) => text.slice(0, start) + " ".repeat(end - start) + text.slice(end),
    after,
  );
  const notes: Note[] = [];
  for (const use of markup.replace(/<style[\s\S]*?<\/style>/g, (style) => " ".repeat(style.length)).matchAll(USES)) {
    for (const { 0: name, index } of use[0].matchAll(/(?<![\w$]|[^.]\.)[\w$]+(?![\w$]|=["'])/g)) {
      if (!gone.delete(name)) continue;
      const message = `The script no longer has ${name}, but the markup seems to use it`;
      const hint = "Markup is not edited as code. Change it by hand, or through text and edit.";
      notes.push({ level: "warning", rule: "stale-markup", message, hint, ...positionAt(after, use.index + index) });
    }
  }
  return notes;
}

/** `sourceFile` spans the whole component, with spaces for the markup. An edit of all of it would wipe that out. */
export function checkMarkupKept(before: string, after: string): void {
  if (
    !before.includes("</script") ||
    after.includes("</script") ||
    (!after.includes("<script") && after.includes("</"))
  )
    return;
  throw new CodemodError("The transform's edits wipe out the markup of the component", {
    hint: "Edit the statements of sourceFile, and not the whole of it.",
  });
}
