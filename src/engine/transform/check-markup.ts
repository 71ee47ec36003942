import { CodemodError } from "../errors.js";
import { positionAt } from "../position.js";
import type { Note } from "../report/note.js";
import { readComponent } from "./component.js";
import { namesDeclaredBy } from "./imports/declarations.js";
import { parseSource } from "./parse.js";

/** Where markup can use a script's names: in braces, in Vue's directives and bindings, in Svelte's, and as a tag. */
const USES =
  /\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|\s(?:[:@#]|v-)[^\s=>]*=(?:"[^"]*"|'[^']*')|\s(?:use|bind|transition|in|out|animate|class):[\w$]+(?![\w$]|=)|<[A-Z][\w$]*/g;

/** Vue finds `UserCard` for `<user-card>`, and `vFocus` for `v-focus`. */
const DASHED = /(?<=<|\s(?=v-))[a-z][a-z\d]*(?:-[a-z\d]+)+/g;

/** Svelte reads the store `count` as `$count`, in scripts too. */
const STORE = /(?<![\w$.])\$(\w+)/g;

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
  for (const [name, offset] of usesIn(markup, after, /\.vue$/i.test(path))) {
    if (!gone.delete(name)) continue;
    const message = `The script no longer has ${name}, but the component seems to use it`;
    const hint = "Markup and Svelte's $stores are not edited as code. Change it by hand, or through text and edit.";
    notes.push({ level: "warning", rule: "stale-markup", message, hint, ...positionAt(after, offset) });
  }
  return notes;
}

function* usesIn(markup: string, whole: string, isVue: boolean): Generator<[name: string, offset: number]> {
  const template = markup.replace(/<style[\s\S]*?<\/style>/g, (style) => " ".repeat(style.length));
  for (const use of template.matchAll(USES)) {
    for (const { 0: name, index } of use[0].matchAll(/(?<![\w$]|[^.]\.)[\w$]+(?![\w$]|=["'])/g)) {
      yield [name, use.index + index];
    }
  }
  if (!isVue) for (const { 1: name = "", index } of whole.matchAll(STORE)) yield [name, index];
  for (const { 0: dashed, index } of isVue ? template.matchAll(DASHED) : []) {
    for (const dash of [/-(.)/g, /(?:^|-)(.)/g]) yield [dashed.replace(dash, (_, first) => first.toUpperCase()), index];
  }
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
