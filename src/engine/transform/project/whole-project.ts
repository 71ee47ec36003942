import { dirname, relative, resolve } from "node:path";
import type { Project, SourceFile, ts } from "ts-morph";
import { CodemodError } from "../../errors.js";
import { isInstalled, isWithin, shownPath, slashed } from "../../files/paths.js";
import { isSaved, type UnsavedDisk } from "../../files/unsaved-disk.js";
import type { Note } from "../../report/note.js";
import type { Edit } from "../define.js";
import { applyEdits, withLineEndsOf } from "../edits.js";
import type { MorphDocument } from "../morph/document.js";
import { warningAt } from "../morph/errors.js";
import { fileSystemOn, type Writers } from "../morph/file-system.js";
import { intercept, internalsOf, morph, setTextKeepingNodes } from "../morph/internals.js";
import { styleSwitch } from "../morph/style.js";
import { type Relocation, WatchedProject } from "../morph/watched-project.js";
import { holdsCode } from "../parse.js";
import { companionsOf } from "./companions.js";
import type { ProjectLayout } from "./layout.js";
import type { Move } from "./moves.js";
import { type Reference, referencesIn } from "./references.js";
import { Resolver } from "./resolver.js";
import { relativePath, respecified } from "./specifiers.js";
import { staleNames } from "./stale-names.js";

/** A ts-morph project whose every change lands on an unsaved disk, and whose moves keep imports working. */
export class WholeProject {
  readonly project: Project;
  readonly resolver: Resolver;
  /** Each file that has moved, in the order of the moves. */
  readonly moves: Move[] = [];
  /** What the edits so far have got wrong, each at the present path of its file. */
  readonly warnings: (Note & { path: string })[] = [];
  readonly #watched: WatchedProject;
  /** The documents that may differ from the unsaved disk. */
  readonly #dirty = new Set<MorphDocument>();
  readonly #useStyleOf: (text: string) => void;
  #mayOverwrite = false;

  constructor(
    private readonly disk: UnsavedDisk,
    {
      layout,
      cwd,
      options,
      edited,
    }: { layout: ProjectLayout; cwd: string; options: ts.CompilerOptions; edited(document: MorphDocument): void },
  ) {
    this.resolver = new Resolver(layout, disk, (path) => this.#watched.documents.has(path));
    const fileSystem = fileSystemOn(disk, this.#writers(), cwd);
    this.#watched = new WatchedProject(
      { fileSystem, resolutionHost: this.resolver.host, compilerOptions: options },
      {
        relocate: (relocation) => this.#relocate(relocation),
        warn: (message, at) => this.#warn(message, at),
        renaming: (old, locations): void => {
          const stale = this.ownFiles().flatMap(({ compilerNode }) =>
            staleNames(compilerNode, old, locations, this.resolver),
          );
          for (const node of stale) this.#warn(`This still names ${old}, which is renamed`, node);
        },
        beforeWriting: ({ original }) => this.#useStyleOf(original),
        added: (document): void => {
          this.#dirty.add(document);
          if (this.#watched.arriving.size === 0) this.resolver.forget([document.path]);
        },
        edited: (document): void => {
          this.#dirty.add(document);
          edited(document);
        },
        // The edits to a file that is only forgotten stand. A file that was never on disk leaves nothing behind.
        removed: (document): void => {
          if (disk.isFile(document.path)) this.#save(document);
          this.#dirty.delete(document);
          if (this.#watched.arriving.size === 0) this.resolver.forget([document.path]);
        },
      },
    );
    this.project = this.#watched.project;
    this.#useStyleOf = styleSwitch(this.project);
    // ts-morph knows only the folders that hold code.
    intercept(this.project, "getDirectory", (project, original, path: string) => {
      return (
        original(path) ??
        (disk.filesAt(resolve(cwd, path)).length > 0 ? project.addDirectoryAtPathIfExists(path) : undefined)
      );
    });
  }

  /** New files are written in the style of this one. */
  takeStyleFrom(file: SourceFile): void {
    this.#useStyleOf(file.getFullText());
  }

  /** Moves the declarations, mocks and snapshots of the files that have moved, unless the transform has seen to them. */
  moveCompanions(): void {
    const { disk } = this;
    internalsOf(this.project).fileSystemWrapper.flushSync();
    const placed = new Set(this.moves.map(([, to]) => to));
    for (const [from, to] of this.moves.flatMap(([from, to]) => companionsOf(from, to))) {
      if (placed.has(from) || !disk.isFile(from)) continue;
      const file = this.#watched.fileAt(slashed(from));
      if (disk.isFile(to) || (!file && holdsCode(from))) {
        const message = `This file belongs to one that has moved, and could not follow it to ${shownPath(to)}`;
        this.warnings.push({ level: "warning", rule: "dangling", message, path: from });
      } else if (file) file.move(to);
      else {
        disk.copy(from, to);
        disk.remove(from);
        this.moves.push([from, to]);
      }
    }
  }

  /** Brings the unsaved disk up to date. */
  settle(): void {
    internalsOf(this.project).fileSystemWrapper.flushSync();
    for (const document of this.#watched.documents.values()) this.#save(document);
  }

  /** The project's own files, as ts-morph has parsed them. */
  ownFiles(): SourceFile[] {
    return [...this.#watched.documents.keys()].flatMap((path) =>
      isInstalled(path) ? [] : (this.#watched.fileAt(path) ?? []),
    );
  }

  #warn(message: string, at: ts.Node): void {
    this.warnings.push({ ...warningAt(message, at), path: resolve(at.getSourceFile().fileName) });
  }

  #save(document: MorphDocument): void {
    if (!this.#dirty.delete(document)) return;
    const { path } = document;
    const old = this.disk.isFile(path) ? this.disk.read(path) : undefined;
    const text = withLineEndsOf(old ?? document.original, document.text());
    if (text !== old) this.disk.write(path, text);
  }

  #writers(): Writers {
    const { disk } = this;
    const copy = (from: string, to: string): string[] => {
      const pairs = disk.filesAt(from).map((path) => [path, resolve(to, relative(from, path))] as const);
      const taken = pairs.find(([path, target]) => disk.isFile(target) && !isRespelling(path, target))?.[1];
      if (taken && !this.#mayOverwrite) throw inTheWay(taken);
      for (const [path, target] of pairs) disk.copy(path, target);
      return pairs.map(([path]) => path);
    };
    const remove = (paths: string[]): void => {
      for (const path of paths) disk.remove(path);
      this.resolver.forget(paths);
    };
    return {
      mkdirSync: (): void => {},
      copySync: (from, to) => void copy(from, to),
      moveSync: (from, to) => remove(copy(from, to)),
      deleteSync: (path) => remove(disk.filesAt(path)),
      writeFileSync: (path: string, text: string): void => {
        const document = this.#watched.documents.get(slashed(path));
        // `save` hands over what ts-morph sees, which for a component is not the whole file.
        const isSave = document?.code === text;
        if (document && isSave) this.#dirty.add(document);
        if (document && isSave) this.#save(document);
        else disk.write(path, disk.isFile(path) ? withLineEndsOf(disk.read(path), text.replace(/^\ufeff/, "")) : text);
      },
    };
  }

  #relocate({ kind, from, to, subject, overwrite, perform }: Relocation): unknown {
    const { disk, resolver } = this;
    const { documents, arriving } = this.#watched;
    const { fileSystemWrapper } = internalsOf(this.project);
    const isFile = subject instanceof morph().SourceFile;
    if (!isFile && isWithin(from, to)) throw new CodemodError(`Cannot ${kind} ${shownPath(from)} into itself`);
    fileSystemWrapper.flushSync();
    const held = [...documents.keys()].filter((path) => path === from || path.startsWith(`${from}/`));
    const paths = new Set([...disk.filesAt(from), ...held.map((path) => resolve(path))]);
    const destinations = new Map([...paths].map((path) => [path, resolve(to, relative(from, path))]));
    for (const [path, target] of destinations) {
      const isTaken = documents.has(slashed(target)) || (disk.isFile(target) && !isRespelling(path, target));
      if (isTaken && !overwrite) throw inTheWay(target);
    }
    // A path into a folder moves with it, even if it names another folder or a file that a build will make.
    const destinationOf = (path: string): string | undefined =>
      destinations.get(path) ?? (!isFile && isWithin(from, path) ? resolve(to, relative(from, path)) : undefined);
    const links = this.#linksTouching((path) => destinationOf(path) !== undefined, kind === "move");

    for (const path of held) {
      const target = slashed(destinations.get(resolve(path)) as string);
      arriving.set(target, (documents.get(path) as MorphDocument).copy(target));
    }
    let result: unknown;
    this.#mayOverwrite = true;
    try {
      result = perform(true);
      if (isFile) disk.copy(from, to);
      fileSystemWrapper.flushSync();
    } finally {
      arriving.clear();
      this.#mayOverwrite = false;
    }
    resolver.forget([...destinations].flat());
    if (!isFile) resolver.layout.moved(resolve(from), resolve(to));
    if (kind === "move") {
      this.moves.push(...destinations);
      for (const warning of this.warnings) warning.path = destinations.get(warning.path) ?? warning.path;
    }

    for (const [path, found] of links) {
      const file = this.#watched.fileAt(destinations.get(path) ?? path) as SourceFile;
      const edits = found.flatMap(({ reference, target }): Edit[] => {
        const { specifier, isPath } = reference;
        const after = { from: resolve(file.getFilePath()), to: destinationOf(target) ?? target };
        const text = isPath
          ? relativePath(after).replace(specifier.startsWith(".") ? /^$/ : /^\.\//, "")
          : respecified(specifier, { from: path, to: target }, after, resolver);
        const quote = file.getFullText()[reference.start - 1] as string;
        return text === undefined || text === specifier
          ? []
          : [{ ...reference, text: text.replaceAll(quote, `\\${quote}`) }];
      });
      if (edits.length > 0) setTextKeepingNodes(file, applyEdits(file.getFullText(), edits));
    }
    return result;
  }

  /** By the file that holds them, the references from the files that move and, for a move, those to them. */
  #linksTouching(
    moves: (path: string) => boolean,
    isMove: boolean,
  ): Map<string, { reference: Reference; target: string }[]> {
    const links = new Map<string, { reference: Reference; target: string }[]>();
    for (const file of this.ownFiles()) {
      const from = resolve(file.getFilePath());
      if (!isMove && !moves(from)) continue;
      const found = referencesIn(file.compilerNode).flatMap((reference) => {
        const target = targetOf(reference, from, this.resolver);
        const isRelative = reference.isPath || reference.specifier.startsWith(".");
        return target && (moves(target) || (moves(from) && (isRelative || !isInstalled(target))))
          ? [{ reference, target }]
          : [];
      });
      if (found.length > 0) links.set(from, found);
    }
    return links;
  }
}

/** The file that a reference leads to. A relative one leads somewhere even if nothing is there, as before a build. */
function targetOf({ specifier, isPath, glob }: Reference, from: string, resolver: Resolver): string | undefined {
  if (glob !== undefined && !specifier.startsWith(".")) return undefined;
  if (isPath) return /^(?:\w+:|\/|$)|\/$/.test(specifier) ? undefined : resolve(dirname(from), specifier);
  return (
    resolver.target(specifier, from) ?? (/^\.\.?\//.test(specifier) ? resolve(dirname(from), specifier) : undefined)
  );
}

/** Where case is ignored, a file seems to be in the way of its own new name. */
const isRespelling = (from: string, to: string): boolean => from.toLowerCase() === to.toLowerCase() && !isSaved(to);

const inTheWay = (path: string): CodemodError =>
  new CodemodError(`${shownPath(path)} exists already`, { hint: "To replace it, pass { overwrite: true }." });
