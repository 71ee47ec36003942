import { dirname, join, relative, resolve } from "node:path";
import { isCodemodError } from "../../errors.js";
import { shownPath, slashed } from "../../files/paths.js";
import type { UnsavedDisk } from "../../files/unsaved-disk.js";
import { findFiles } from "../../find/find.js";
import { matcher } from "../../find/glob.js";
import { positionAt } from "../../position.js";
import type { Note } from "../../report/note.js";
import { type Reference, referencesIn } from "./references.js";
import { Resolver } from "./resolver.js";
import type { WholeProject } from "./whole-project.js";

/** Files beside a package.json that name source files, and are not code. */
const MANIFEST =
  /^(?:package\.json|[jt]sconfig.*\.json|(?:angular|project|nest-cli|deno|jsr)\.jsonc?|wrangler\.\w+|.*\.html)$/;

/** Files whose imports and links a bundler follows, and a move does not. */
const MARKUP = /\.(?:astro|mdx|html|vue|svelte|s?css|sass|less)$/i;
const MARKUP_PATH =
  /(?<=\b(?:from|import)\s*["'])[^"'\s]+|(?<=["'(])\.\.?\/[^"'()\s?#]+|(?<=url\(["']?)\w[^"'()\s?#:]+/g;

/** A place that names a file which has been moved or deleted. */
interface LooseEnd {
  path: string;
  text: string;
  offset: number;
  /** The file, as it was before. */
  target: string;
}

/** Warnings for the paths that moves and deletions have left leading nowhere. */
export function looseEnds(
  whole: WholeProject,
  before: UnsavedDisk,
  disk: UnsavedDisk,
  roots: readonly string[],
): (Note & { path: string })[] {
  const gone = new Set([...disk.files.keys()].filter((path) => before.isFile(path) && !disk.isFile(path)));
  if (gone.size === 0) return [];
  const { layout } = whole.resolver;
  const [old, fresh] = [new Resolver(layout, before), new Resolver(layout, disk)];
  const followed = (path: string): string => whole.moves.reduce((now, [from, to]) => (now === from ? to : now), path);

  const lostBy = ({ specifier, isPath, glob }: Reference, path: string): string | undefined => {
    if (!isPath) return fresh.target(specifier, path) ? undefined : old.target(specifier, path);
    const named = resolve(dirname(path), specifier);
    if (glob === undefined) return named;
    const fits = matcher(glob);
    const takes = (file: string): boolean => fits(slashed(relative(named, file)));
    return [...gone].find((file) => takes(file) && disk.isFile(followed(file)) && !takes(followed(file)));
  };
  const inCode = whole.ownFiles().flatMap((file) => {
    const path = resolve(file.getFilePath());
    return referencesIn(file.compilerNode).flatMap((reference): LooseEnd[] => {
      const target = lostBy(reference, path);
      return target && gone.has(target) ? [{ path, text: file.getFullText(), offset: reference.start, target }] : [];
    });
  });

  const inManifests = [...gone].flatMap((target) => {
    const folder = layout.packageOf(dirname(target));
    if (folder === undefined) return [];
    const name = slashed(relative(folder, target)).replace(/[^\w/]/g, "\\$&");
    const mention = new RegExp(`(?<=["'\\s=])(?:\\.?/)?${name}(?=["'\\s])`);
    return disk.namesIn(folder).flatMap((entry): LooseEnd[] => {
      const path = join(folder, entry);
      const text = MANIFEST.test(entry) ? textOf(path, disk) : "";
      return mention.test(text) ? [{ path, text, offset: text.search(mention), target }] : [];
    });
  });

  const inMarkup = findFiles(roots, { selects: (path) => MARKUP.test(path) }).files.flatMap((origin) => {
    const path = followed(origin);
    const text = textOf(path, disk);
    const leadsTo = (written: string, from: string, resolver: Resolver, files: UnsavedDisk): string | undefined =>
      [resolve(dirname(from), written)].find((file) => files.isFile(file)) ?? resolver.target(written, from);
    return [...text.matchAll(MARKUP_PATH)].flatMap(({ 0: written, index }): LooseEnd[] => {
      const target = leadsTo(written, path, fresh, disk) ? undefined : leadsTo(written, origin, old, before);
      return target ? [{ path, text, offset: index, target }] : [];
    });
  });

  const places = new Map([...inCode, ...inManifests, ...inMarkup].map((end) => [`${end.offset} ${end.path}`, end]));
  return [...places.values()].map(({ path, text, offset, target }) => {
    const fate = disk.isFile(followed(target)) ? `has moved to ${shownPath(followed(target))}` : "is deleted";
    const message = gone.has(target)
      ? `This still leads to ${shownPath(target)}, which ${fate}`
      : `From its new folder, this no longer leads to ${shownPath(target)}`;
    return { path, level: "warning", rule: "dangling", message, ...positionAt(text, offset) };
  });
}

function textOf(path: string, disk: UnsavedDisk): string {
  try {
    return disk.isFile(path) ? disk.read(path) : "";
  } catch (error) {
    // What is not text names no file.
    if (isCodemodError(error)) return "";
    throw error;
  }
}
