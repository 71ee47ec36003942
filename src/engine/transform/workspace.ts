import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as Morph from "ts-morph";
import { CodemodError } from "../errors.js";
import { shownPath, slashed, upwards } from "../files/paths.js";
import { readSource } from "../files/read.js";

const morph = (): typeof Morph => createRequire(import.meta.url)("ts-morph") as typeof Morph;

/** A file that ts-morph holds for the length of one transform. */
export interface OpenFile {
  sourceFile: Morph.SourceFile;
  /** Undoes every change to the project, and names the other files that the transform changed. */
  close(): string[];
}

/**
 * The ts-morph projects of one step. Each file's transform sees all other files as they were before the step,
 * so that the order of files makes no difference.
 */
export class Workspace {
  readonly #unsaved: ReadonlyMap<string, string>;
  readonly #projects = new Map<string, TypedProject>();

  /** `unsaved` holds the texts that earlier steps left, by path. */
  constructor(unsaved: ReadonlyMap<string, string> = new Map()) {
    this.#unsaved = unsaved;
  }

  open(path: string, text: string, types: boolean): OpenFile {
    const file = types ? this.#projectOf(path).open(path, text) : openAlone(path, text);
    file.sourceFile.getProject().manipulationSettings.set(styleOf(text));
    return file;
  }

  #projectOf(path: string): TypedProject {
    const config = nearestConfig(path);
    let project = this.#projects.get(config ?? "");
    if (!project) {
      project = new TypedProject(config, this.#unsaved);
      this.#projects.set(config ?? "", project);
    }
    return project.owner(path, (referenced) => {
      if (!this.#projects.has(referenced)) this.#projects.set(referenced, new TypedProject(referenced, this.#unsaved));
      return this.#projects.get(referenced) as TypedProject;
    });
  }
}

class TypedProject {
  readonly #project: Morph.Project;
  readonly #references: string[];
  readonly #texts = new Map<Morph.SourceFile, string>();
  readonly #modified = new Set<Morph.SourceFile>();

  constructor(config: string | undefined, unsaved: ReadonlyMap<string, string>) {
    const { Project, ts } = morph();
    const { options, fileNames, projectReferences = [] } = readConfig(config);
    this.#references = projectReferences.map((reference) => ts.resolveProjectReferencePath(reference));
    const fileSystem = readOnly(new Project({ skipLoadingLibFiles: true }).getFileSystem());
    this.#project = new Project({ fileSystem, compilerOptions: { ...options, allowJs: true } });
    for (const name of fileNames) this.#project.addSourceFileAtPathIfExists(name);
    this.#project.resolveSourceFileDependencies();
    for (const [path, text] of unsaved) this.#project.getSourceFile(path)?.replaceWithText(text);
    for (const file of this.#project.getSourceFiles()) this.#watch(file);
  }

  /** A config that only lists references, as Vite's templates have, leaves its files to one of those. */
  owner(path: string, load: (config: string) => TypedProject): TypedProject {
    if (this.#project.getSourceFile(path)) return this;
    for (const config of this.#references.filter(existsSync)) {
      const other = load(config);
      if (other.#project.getSourceFile(path)) return other;
    }
    return this;
  }

  open(path: string, text: string): OpenFile {
    const known = this.#project.getSourceFile(path);
    const sourceFile = known?.getFullText() === text ? known : this.#put(path, text);
    this.#modified.clear();
    const close = (): string[] => {
      const modified = [...this.#modified];
      const others = modified.filter((file) => file !== sourceFile).map((file) => file.getFilePath());
      for (const file of modified)
        if (!file.wasForgotten()) this.#put(file.getFilePath(), this.#texts.get(file) as string);
      if (!known && !sourceFile.wasForgotten()) this.#project.removeSourceFile(sourceFile);
      return others;
    };
    return { sourceFile, close };
  }

  #put(path: string, text: string): Morph.SourceFile {
    const file = this.#project.createSourceFile(path, text, { overwrite: true });
    this.#watch(file);
    return file;
  }

  #watch(file: Morph.SourceFile): void {
    if (!this.#texts.has(file)) file.onModified(() => this.#modified.add(file));
    this.#texts.set(file, file.getFullText());
  }
}

/** A `save()` out of habit would write during a dry run, and past every check. */
function readOnly(disk: Morph.FileSystemHost): Morph.FileSystemHost {
  const refuse = (): never => {
    throw new CodemodError("A transform must not save, move or delete files", {
      hint: "The command writes its changes.",
    });
  };
  const writers = ["writeFile", "delete", "mkdir", "move", "copy"].flatMap((name) => [name, `${name}Sync`]);
  return Object.assign(Object.create(disk), Object.fromEntries(writers.map((name) => [name, refuse])));
}

function openAlone(path: string, text: string): OpenFile {
  const project = new (morph().Project)({ useInMemoryFileSystem: true, compilerOptions: { allowJs: true } });
  return { sourceFile: project.createSourceFile(path, text), close: (): string[] => [] };
}

function nearestConfig(path: string): string | undefined {
  for (const folder of upwards(dirname(path))) {
    const config = ["tsconfig.json", "jsconfig.json"].map((name) => join(folder, name)).find(existsSync);
    if (config) return config;
  }
  return undefined;
}

/** "No inputs were found" and an unknown option, which a newer compiler may know, leave types as they are. */
const HARMLESS = new Set([18002, 18003, 5023, 5025]);

function readConfig(config: string | undefined): Morph.ts.ParsedCommandLine {
  const { ts } = morph();
  if (!config) {
    const options = {
      strict: true,
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.Preserve,
      jsx: ts.JsxEmit.Preserve,
    };
    return { options, fileNames: [], errors: [] };
  }
  const source = ts.parseJsonText(slashed(config), readSource(config).text);
  const parsed = ts.parseJsonSourceFileConfigFileContent(source, ts.sys, dirname(config), undefined, config);
  const fault = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => !HARMLESS.has(code));
  if (!fault) return parsed;
  const at = fault.file?.getLineAndCharacterOfPosition(fault.start ?? 0);
  const place = shownPath(fault.file?.fileName ?? config) + (at ? `:${at.line + 1}:${at.character + 1}` : "");
  throw new CodemodError(`Cannot load types: ${place}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`);
}

/** Makes the code that ts-morph writes look like the file's own. */
function styleOf(text: string): Partial<Morph.ManipulationSettings> {
  const { IndentationText, NewLineKind, QuoteKind } = morph();
  const indent = /^(\t| {2,})[^\s*]/m.exec(text)?.[1] ?? "  ";
  const spaces = indent.length === 2 ? IndentationText.TwoSpaces : IndentationText.FourSpaces;
  return {
    indentationText: indent === "\t" ? IndentationText.Tab : spaces,
    newLineKind: /\r?\n/.exec(text)?.[0] === "\r\n" ? NewLineKind.CarriageReturnLineFeed : NewLineKind.LineFeed,
    quoteKind:
      /(?:from |import |require\(|[=(,] ?)(["'])/.exec(text)?.[1] === "'" ? QuoteKind.Single : QuoteKind.Double,
  };
}
