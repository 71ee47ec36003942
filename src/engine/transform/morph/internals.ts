// All that this package uses of ts-morph beyond its public interface. Check it with each new major version.
import { createRequire } from "node:module";
import type * as Morph from "ts-morph";
import { firstFrom } from "../edits.js";
import { typescript } from "../typescript.js";

type CompilerNode = Morph.ts.Node;

/** What a project and all its nodes share. */
export interface Internals {
  project: Morph.Project;
  compilerFactory: {
    /** Every text passes through here: a new file's, and the result of each edit. */
    createCompilerSourceFileFromText(path: string, text: string, kind?: Morph.ScriptKind): Morph.ts.SourceFile;
    /** Behind `createSourceFile` and `copy`. */
    createSourceFileFromText(path: string, text: string, options: object): Morph.SourceFile;
    getSourceFileFromCacheFromFilePath(path: string): Morph.SourceFile | undefined;
    onSourceFileRemoved(listener: (file: Morph.SourceFile) => void): void;
  };
  fileSystemWrapper: {
    /** Passes queued moves, copies and deletions on to the file system host. */
    flushSync(): void;
    getStandardizedAbsolutePath(path: string, base?: string): string;
  };
  languageService: { getFormattedDocumentText(...args: unknown[]): string };
}

/** ts-morph, loaded on first use. */
export function morph(): typeof Morph {
  // First, so that ts-morph finds the compiler loaded from its bytecode.
  typescript();
  return createRequire(import.meta.url)("ts-morph") as typeof Morph;
}

/** The error by which ts-morph tells a missing file from one that cannot be read. */
export function fileNotFound(path: string): Error {
  return new (Reflect.get(morph(), "FileNotFoundError") as new (path: string) => Error)(path);
}

/** The shared state behind a project, a folder or a node. */
export const internalsOf = (owner: object): Internals => (owner as { _context: Internals })._context;

/** Gives a file a text with the same syntax tree. Unlike `replaceText`, it leaves the nodes that a transform holds alive. */
export function setTextKeepingNodes(file: Morph.SourceFile, text: string): void {
  const { languageService } = internalsOf(file);
  languageService.getFormattedDocumentText = (): string => text;
  try {
    file.formatText();
  } finally {
    Reflect.deleteProperty(languageService, "getFormattedDocumentText");
  }
}

/** The ts-morph node that stands where a node of another parse of the same text does. */
export function counterpartOf(wanted: CompilerNode, file: Morph.SourceFile): Morph.Node {
  const holds = (node: CompilerNode | undefined): CompilerNode | undefined =>
    node && node.pos < wanted.end && wanted.end <= node.end ? node : undefined;
  const inList = (list: readonly CompilerNode[]): CompilerNode | undefined =>
    holds(list[firstFrom(list, ({ end }) => end >= wanted.end)]);
  let node: CompilerNode | undefined = file.compilerNode;
  while (node && !(node.kind === wanted.kind && node.pos === wanted.pos && node.end === wanted.end)) {
    node = typescript().forEachChild(node, holds, inList);
  }
  if (!node) throw new Error("ts-morph parsed this file in another way");
  return (file as unknown as { _getNodeFromCompilerNode(node: CompilerNode): Morph.Node })._getNodeFromCompilerNode(
    node,
  );
}

/** Puts `around` in the place of a method. It gets the object, a call of the method as it was, and the arguments. */
export function intercept<Owner extends object, Args extends unknown[]>(
  prototype: Owner,
  name: string,
  around: (owner: Owner, original: (...args: unknown[]) => unknown, ...args: Args) => unknown,
): void {
  const method = Reflect.get(prototype, name) as (...args: unknown[]) => unknown;
  if (typeof method !== "function") throw new Error(`This version of ts-morph has no ${name}`);
  Reflect.set(prototype, name, function (this: Owner, ...args: Args): unknown {
    return around(this, (...given) => method.apply(this, given), ...args);
  });
}

/** Each prototype that has a method of this name. A mixin puts its methods on one for each class. */
export function prototypesWith(name: string): Set<object> {
  const found = new Set<object>();
  for (const exported of Object.values(morph())) {
    const { prototype } = exported as { prototype?: object };
    for (let one = prototype; one; one = Object.getPrototypeOf(one)) if (Object.hasOwn(one, name)) found.add(one);
  }
  return found;
}
