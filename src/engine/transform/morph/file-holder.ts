import type { SourceFile, ts } from "ts-morph";
import { CodemodError } from "../../errors.js";
import { shownPath, slashed } from "../../files/paths.js";
import type { UnsavedDisk } from "../../files/unsaved-disk.js";
import type { Note } from "../../report/note.js";
import type { ProjectConfig } from "../project/config.js";
import type { Resolver } from "../project/resolver.js";
import type { MorphDocument } from "./document.js";
import { warningAt } from "./errors.js";
import { fileSystemOn } from "./file-system.js";
import { intercept, internalsOf } from "./internals.js";
import { styleOf } from "./style.js";
import { type ProjectRules, WatchedProject } from "./watched-project.js";

/** A file that ts-morph holds for the length of one transform. */
export interface OpenFile {
  sourceFile: SourceFile;
  /** Its syntax tree before any edit. */
  tree: ts.SourceFile;
  /** What ts-morph's edits have got wrong so far. */
  warnings: readonly Note[];
  /** The whole text, with ts-morph's edits. */
  text(): string;
  /** Undoes every change to the project, and gives the error for any that went beyond this file. */
  close(): CodemodError | undefined;
}

/** What a project needs to know types. */
interface Types {
  config: ProjectConfig;
  disk: UnsavedDisk;
  resolver: Resolver;
  shared: ProjectRules["shared"];
}

const HINT = "A transform changes only the file that it is given. To do more, write it with defineProjectTransform.";

/** A project that lends one file at a time to a transform, and refuses all else. Without `types` it holds only that. */
export class FileHolder {
  readonly #watched: WatchedProject;
  /** The paths that the running transform has edited or created. */
  readonly #touched = new Set<string>();
  /** Those that it has made the project forget. */
  readonly #forgotten = new Set<string>();
  #own = "";
  #warnings: Note[] = [];
  /** Kept, in case the transform catches it. */
  #refusal: CodemodError | undefined;

  constructor(
    edited: (document: MorphDocument) => void,
    private readonly types?: Types,
  ) {
    const rules: ProjectRules = {
      shared: types?.shared,
      relocate: ({ kind, from }) => this.#refuse(`${kind} ${shownPath(from)}`),
      removed: ({ path }) => void this.#forgotten.add(path),
      warn: (message, at) => void this.#warnings.push(warningAt(message, at)),
      added: ({ path }) => void this.#touched.add(path),
      edited: (document): void => {
        this.#touched.add(document.path);
        edited(document);
      },
    };
    // A `save()` out of habit would write during a dry run, and past every check.
    const refuse = (): never => this.#refuse("save, move or delete files");
    const writers = {
      writeFileSync: refuse,
      deleteSync: refuse,
      moveSync: refuse,
      copySync: refuse,
      mkdirSync: refuse,
    };
    const options = types && {
      fileSystem: fileSystemOn(types.disk, writers, process.cwd()),
      resolutionHost: types.resolver.host,
      compilerOptions: types.config.options,
    };
    this.#watched = new WatchedProject(options ?? { useInMemoryFileSystem: true }, rules);
    const { project } = this.#watched;
    for (const name of types?.config.fileNames ?? []) project.addSourceFileAtPathIfExists(name);
    if (types) project.resolveSourceFileDependencies();
    const { fileSystemWrapper } = internalsOf(project);
    for (const name of [
      "queueFileDelete",
      "queueDirectoryDelete",
      "deleteFileImmediately",
      "deleteFileImmediatelySync",
    ]) {
      intercept(fileSystemWrapper, name, (_, __, path: string) => {
        if (this.#isReal(path) || name === "queueDirectoryDelete") this.#refuse(`delete ${shownPath(path)}`);
      });
    }
    for (const name of types ? [] : ["writeFile", "writeFileSync"]) {
      intercept(project.getFileSystem(), name, (_, write, path: string, text: string) =>
        slashed(path) === this.#own ? write(path, text) : this.#refuse(`write ${shownPath(path)}`),
      );
    }
  }

  open(path: string, text: string): OpenFile {
    const { project, documents } = this.#watched;
    const known = this.#watched.fileAt(path);
    const original = known && documents.get(known.getFilePath())?.original;
    const sourceFile = known && original === text ? known : project.createSourceFile(path, text, { overwrite: true });
    const own = sourceFile.getFilePath();
    const document = documents.get(own) as MorphDocument;
    project.manipulationSettings.set(styleOf(text));
    this.#own = own;
    this.#touched.clear();
    this.#forgotten.clear();
    this.#refusal = undefined;
    this.#warnings = [];
    return {
      sourceFile,
      warnings: this.#warnings,
      tree: sourceFile.compilerNode,
      text: (): string => (documents.get(own) ?? document).text(),
      close: (): CodemodError | undefined => {
        const error = this.#refusal ?? this.#overreach();
        if (this.types) this.#undo(known ? undefined : own);
        return error;
      },
    };
  }

  /** A file that a transform makes only to parse something, and then deletes, is no change. */
  #isReal(path: string): boolean {
    return path === this.#own || this.types?.disk.isFile(path) === true;
  }

  #refuse(deed: string): never {
    this.#refusal = new CodemodError(`A transform of one file must not ${deed}`, { hint: HINT });
    throw this.#refusal;
  }

  #overreach(): CodemodError | undefined {
    const isLeft = (path: string): boolean => this.#watched.documents.has(path) || this.#isReal(path);
    const other = [...this.#touched].find((path) => path !== this.#own && isLeft(path));
    if (other === undefined) return undefined;
    const deed = this.#isReal(other) ? "changed" : "created";
    return new CodemodError(`The transform also ${deed} ${shownPath(other)}`, { hint: HINT });
  }

  #undo(guest: string | undefined): void {
    const { disk } = this.types as Types;
    for (const path of [...this.#touched, ...this.#forgotten, ...(guest ? [guest] : [])]) {
      if (path === guest || !disk.isFile(path)) this.#watched.fileAt(path)?.forget();
      else this.#watched.project.createSourceFile(path, disk.read(path), { overwrite: true });
    }
  }
}
