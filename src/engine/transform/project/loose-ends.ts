import { dirname, join, relative, resolve } from "node:path";
import { isCodemodError } from "../../errors.js";
import { shownPath, slashed } from "../../files/paths.js";
import type { UnsavedDisk } from "../../files/unsaved-disk.js";
import { findFiles } from "../../find/find.js";
import { matcher } from "../../find/glob.js";
import { positionAt } from "../../position.js";
import type { Note } from "../../report/note.js";
import { afterMoves, beforeMoves } from "./moves.js";
import { type Reference, referencesIn } from "./references.js";
import { Resolver } from "./resolver.js";
import { aliasesFor } from "./specifiers.js";
import type { WholeProject } from "./whole-project.js";

/** Files beside a package.json that name source files, and are not code. */
const MANIFEST =
  /^(?:package\.json|[jt]sconfig.*\.json|(?:angular|project|nest-cli|deno|jsr)\.jsonc?|wrangler\.\w+|.*\.html)$/;

const MANIFEST_PATH = /(?<=["'\s=])[^"'\s=]+\.\w+(?=["'\s])/g;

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
  const followed = (path: string): string => afterMoves(whole.moves, path);
  /** A built file outlives its source until the next build. */
  const isStale = (path: string): boolean =>
    gone.has(old.outputs.sourceOf(path) ?? "") && !fresh.outputs.sourceOf(path);

  const lostBy = ({ specifier, isPath, glob }: Reference, path: string): string | undefined => {
    if (!isPath) {
      const now = fresh.target(specifier, path);
      if (now) return isStale(now) ? old.outputs.sourceOf(now) : undefined;
      return old.target(specifier, beforeMoves(whole.moves, path)) ?? old.target(specifier, path);
    }
    if (glob === undefined) return [resolve(dirname(path), specifier)].find((file) => gone.has(file));
    const folder = glob && folderOf(specifier, path, fresh);
    if (!folder) return undefined;
    const fits = matcher(glob);
    const takes = (file: string): boolean => fits(slashed(relative(folder, file)));
    return [...gone].find((file) => takes(file) && disk.isFile(followed(file)) && !takes(followed(file)));
  };
  const inCode = whole.ownFiles().flatMap((file) => {
    const path = resolve(file.getFilePath());
    return referencesIn(file.compilerNode).flatMap((reference): LooseEnd[] => {
      const target = lostBy(reference, path);
      return target ? [{ path, text: file.getFullText(), offset: reference.start, target }] : [];
    });
  });

  const packages = new Set([...gone].flatMap((target) => layout.packageOf(dirname(target)) ?? []));
  const inManifests = [...packages].flatMap((folder) =>
    disk.namesIn(folder).flatMap((entry) => {
      const path = join(folder, entry);
      const text = MANIFEST.test(entry) ? textOf(path, disk) : "";
      const named = [...text.matchAll(MANIFEST_PATH)].flatMap(({ 0: written, index }): LooseEnd[] => {
        const file = join(folder, written);
        const target = gone.has(file) ? file : isStale(file) && old.outputs.sourceOf(file);
        return target ? [{ path, text, offset: index, target }] : [];
      });
      return named.filter((end, index) => named.findIndex(({ target }) => target === end.target) === index);
    }),
  );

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

/** The folder at the start of a glob: from the file, from its package's root, or through an alias. */
function folderOf(specifier: string, from: string, resolver: Resolver): string | undefined {
  if (specifier.startsWith(".")) return resolve(dirname(from), specifier);
  const root = resolver.layout.packageOf(dirname(from));
  const aliases = [...aliasesFor(from, from, resolver), ...(root ? [["/", root] as const] : [])];
  const [prefix = "", folder] = aliases.find(([start]) => `${specifier}/`.startsWith(start)) ?? [];
  return folder && join(folder, specifier.slice(prefix.length));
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
