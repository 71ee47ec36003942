import type { Directory, Node, Project, ProjectOptions, RenameLocation, RenameOptions, SourceFile, ts } from "ts-morph";
import { isInstalled } from "../../files/paths.js";
import { isDeclaration } from "../parse.js";
import { MorphDocument } from "./document.js";
import { type Internals, intercept, internalsOf, morph, prototypesWith } from "./internals.js";
import { nameClashes } from "./name-clashes.js";
import { renameLocations } from "./rename.js";

/** A move or a copy that a transform has asked for. */
export interface Relocation {
  kind: "move" | "copy";
  from: string;
  to: string;
  subject: SourceFile | Directory;
  overwrite: boolean;
  /** Has ts-morph do its part, which leaves imports as they are. */
  perform(overwrite: boolean): unknown;
}

/** What the owner of a project decides. */
export interface ProjectRules {
  relocate(relocation: Relocation): unknown;
  /** Called before ts-morph writes code into a file. */
  beforeWriting?(document: MorphDocument): void;
  /** Called after ts-morph has parsed a file again for an edit. */
  edited?(document: MorphDocument): void;
  /** Called when a file leaves the project, by a move too. */
  removed?(document: MorphDocument): void;
  added?(document: MorphDocument): void;
  /** Called before a rename edits these places. */
  renaming?(old: string, locations: readonly ts.RenameLocation[]): void;
  warn(message: string, at: ts.Node): void;
  /** Parsed declaration files of installed packages, which projects can share. */
  shared?: { get(path: string): ts.SourceFile | undefined; set(path: string, file: ts.SourceFile): unknown };
}

const watched = new WeakMap<Internals, WatchedProject>();
let isPatched = false;
/** The name that a running `rename` gives, which ts-morph does not tell its language service. */
let newName: string | undefined;

/** A ts-morph project in which every change is seen. Projects that a transform makes for itself are not touched. */
export class WatchedProject {
  readonly project: Project;
  /** By ts-morph's spelling of the path. */
  readonly documents = new Map<string, MorphDocument>();
  /** For a file that is being moved or copied, the document of its new path. */
  readonly arriving = new Map<string, MorphDocument>();

  constructor(
    options: ProjectOptions,
    readonly rules: ProjectRules,
  ) {
    if (!isPatched) patch();
    isPatched = true;
    const compilerOptions = { ...options.compilerOptions, allowJs: true, allowNonTsExtensions: true };
    this.project = new (morph().Project)({ ...options, compilerOptions });
    watched.set(internalsOf(this.project), this);
    this.#watchTexts();
    const service = this.project.getLanguageService();
    intercept(service, "findRenameLocations", (_, original, node: Node, options: RenameOptions = {}) => {
      const asked = this.project.manipulationSettings.getUsePrefixAndSuffixTextForRename() || undefined;
      const locations =
        (options.usePrefixAndSuffixText ?? asked) === undefined
          ? renameLocations(service, node, options)
          : (original(node, options) as RenameLocation[]);
      if (newName !== undefined) this.#beforeRename(node.getText(), newName, locations);
      return locations;
    });
  }

  #beforeRename(old: string, fresh: string, wrapped: RenameLocation[]): void {
    const locations = wrapped.map(({ compilerObject }) => compilerObject);
    const program = this.project.getLanguageService().compilerObject.getProgram() as ts.Program;
    for (const name of nameClashes(program, locations, old, fresh)) {
      this.rules.warn(`Renaming ${old} to ${fresh} changes what this name means, as ${fresh} is in use here`, name);
    }
    this.rules.renaming?.(old, locations);
  }

  /** The file at an exact path. ts-morph's own `getSourceFile` also searches. */
  fileAt(path: string): SourceFile | undefined {
    return internalsOf(this.project).compilerFactory.getSourceFileFromCacheFromFilePath(path);
  }

  #watchTexts(): void {
    const { documents, arriving, rules } = this;
    const factory = internalsOf(this.project).compilerFactory;
    let overwritten: string | undefined;
    intercept(factory, "createSourceFileFromText", (_, original, path: string, text: string, options: object) => {
      overwritten = path;
      try {
        return original(path, text, options);
      } finally {
        overwritten = undefined;
      }
    });
    intercept(
      factory,
      "createCompilerSourceFileFromText",
      (_, parse, path: string, text: string, kind?: ts.ScriptKind) => {
        const known = documents.get(path);
        const arrival = arriving.get(path)?.code === text ? arriving.get(path) : undefined;
        if (known && !arrival && path !== overwritten) {
          const file = parse(path, known.edited(text), kind);
          rules.edited?.(known);
          return file;
        }
        const document = arrival ?? new MorphDocument(path, text);
        documents.set(path, document);
        if (known || arrival || path === overwritten) rules.added?.(document);
        const shared = !known && isInstalled(path) && isDeclaration(path) ? rules.shared : undefined;
        const earlier = shared?.get(path);
        const file = earlier?.text === text ? earlier : parse(path, document.code, document.scriptKind ?? kind);
        shared?.set(path, file as ts.SourceFile);
        return file;
      },
    );
    factory.onSourceFileRemoved((file) => {
      const document = documents.get(file.getFilePath());
      documents.delete(file.getFilePath());
      if (document) rules.removed?.(document);
    });
  }
}

function patch(): void {
  const { Directory, Node, SourceFile } = morph();
  const ownerOf = (subject: object): WatchedProject | undefined => watched.get(internalsOf(subject));
  type Options = { overwrite?: boolean } | undefined;
  for (const kind of ["move", "copy"] as const) {
    for (const prototype of [SourceFile.prototype, Directory.prototype] as (SourceFile | Directory)[]) {
      intercept(prototype, kind, (subject, original, path: string, options: Options) => {
        const isFile = subject instanceof SourceFile;
        const from = isFile ? subject.getFilePath() : subject.getPath();
        const { fileSystemWrapper } = internalsOf(subject);
        const to = fileSystemWrapper.getStandardizedAbsolutePath(path, isFile ? subject.getDirectoryPath() : from);
        const rules = to === from ? undefined : ownerOf(subject)?.rules;
        const perform = (overwrite: boolean): unknown => original(to, { ...options, overwrite });
        const overwrite = options?.overwrite === true;
        return rules ? rules.relocate({ kind, from, to, subject, overwrite, perform }) : original(path, options);
      });
    }
    // Those of a file call the methods above, and those of a folder do not.
    for (const name of [`${kind}Immediately`, `${kind}ImmediatelySync`]) {
      intercept(Directory.prototype, name, (folder, original, path: string, options: Options) => {
        if (!ownerOf(folder)) return original(path, options);
        return name.endsWith("Sync") ? folder[kind](path, options) : Promise.resolve(folder[kind](path, options));
      });
    }
  }
  for (const prototype of prototypesWith("rename")) {
    intercept(prototype, "rename", (_, original, name: string, options: unknown) => {
      newName = name;
      try {
        return original(name, options);
      } finally {
        newName = undefined;
      }
    });
  }
  // ts-morph's own way to follow a move drops endings, misses aliases and checks the whole project each time.
  intercept(SourceFile.prototype, "_getReferencesForMoveInternal", (file, original) =>
    ownerOf(file) ? { literalReferences: [], referencingLiterals: [] } : original(),
  );
  intercept(SourceFile.prototype, "_getReferencesForCopyInternal", (file, original) =>
    ownerOf(file) ? [] : original(),
  );
  const writers: [Node, string][] = [
    [Node.prototype, "_getWriter"],
    [Node.prototype, "formatText"],
    [SourceFile.prototype, "formatText"],
    [SourceFile.prototype, "organizeImports"],
    [SourceFile.prototype, "fixMissingImports"],
  ];
  for (const [prototype, name] of writers) {
    intercept(prototype, name, (node, original, ...args: unknown[]) => {
      const owner = ownerOf(node);
      const document = owner?.documents.get(node.getSourceFile().getFilePath());
      if (document) owner?.rules.beforeWriting?.(document);
      return original(...args);
    });
  }
}
