import { dirname, join, relative, resolve } from "node:path";
import { shownPath, slashed } from "../../files/paths.js";
import type { UnsavedDisk } from "../../files/unsaved-disk.js";
import { positionAt } from "../../position.js";
import type { Note } from "../../report/note.js";
import { referencesIn } from "./references.js";
import { Resolver } from "./resolver.js";
import type { WholeProject } from "./whole-project.js";

/** Files beside a package.json that name source files, and are not code. */
const MANIFEST =
  /^(?:package\.json|[jt]sconfig.*\.json|(?:angular|project|nest-cli|deno|jsr)\.jsonc?|wrangler\.\w+|.*\.html)$/;

/** Warnings for what still names a file that has been moved or deleted. */
export function looseEnds(whole: WholeProject, before: UnsavedDisk, disk: UnsavedDisk): (Note & { path: string })[] {
  const gone = new Set([...disk.files.keys()].filter((path) => before.isFile(path) && !disk.isFile(path)));
  if (gone.size === 0) return [];
  const { layout } = whole.resolver;
  const [old, fresh] = [new Resolver(layout, before), new Resolver(layout, disk)];
  const note = (path: string, text: string, offset: number, target: string): Note & { path: string } => {
    const now = whole.moves.reduce((current, [from, to]) => (current === from ? to : current), target);
    const fate = disk.isFile(now) ? `has moved to ${shownPath(now)}` : "is deleted";
    const message = `This still leads to ${shownPath(target)}, which ${fate}`;
    return { path, level: "warning", rule: "dangling", message, ...positionAt(text, offset) };
  };
  const inCode = whole.ownFiles().flatMap((file) => {
    const path = resolve(file.getFilePath());
    return referencesIn(file.compilerNode).flatMap(({ specifier, isPath, start }) => {
      const target = isPath
        ? resolve(dirname(path), specifier)
        : fresh.target(specifier, path)
          ? undefined
          : old.target(specifier, path);
      return target && gone.has(target) ? [note(path, file.getFullText(), start, target)] : [];
    });
  });
  const inManifests = [...gone].flatMap((target) => {
    const folder = layout.packageOf(dirname(target));
    if (folder === undefined) return [];
    const name = slashed(relative(folder, target)).replace(/[^\w/]/g, "\\$&");
    const mention = new RegExp(`(?<=["'\\s=])(?:\\.?/)?${name}(?=["'\\s])`);
    return disk.namesIn(folder).flatMap((entry) => {
      const path = join(folder, entry);
      const text = MANIFEST.test(entry) && disk.isFile(path) ? disk.read(path) : "";
      return mention.test(text) ? [note(path, text, text.search(mention), target)] : [];
    });
  });
  return [...inCode, ...inManifests];
}
