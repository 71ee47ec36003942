import { lstatSync, readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isInstalled, realPath, upwards } from "./paths.js";
import { readSource, type Source } from "./read.js";
import { isFile } from "./read-json.js";
import { explainSystemError } from "./system-errors.js";

/** A file that has been written in memory. */
export interface Unsaved {
  /** The file on disk that it descends from, and whose encoding and mode it has. */
  origin: string | undefined;
  /** Without one, it has the bytes of its origin. */
  text: string | undefined;
}

/** The disk as a run has left it so far. Nothing here writes to the real one. */
export class UnsavedDisk {
  /** `undefined` stands for a file that is deleted. */
  #files = new Map<string, Unsaved | undefined>();
  #folders = new Set<string>();
  #sources = new Map<string, Source>();

  /** Each path that has been written or deleted. */
  get files(): ReadonlyMap<string, Unsaved | undefined> {
    return this.#files;
  }

  /** The disk as it is now, which later changes to this one do not reach. */
  snapshot(): UnsavedDisk {
    const copy = new UnsavedDisk();
    copy.#files = new Map(this.#files);
    copy.#folders = new Set(this.#folders);
    copy.#sources = this.#sources;
    return copy;
  }

  isFile(path: string): boolean {
    const key = resolve(path);
    return this.#files.has(key) ? this.#files.get(key) !== undefined : isFile(key);
  }

  isFolder(path: string): boolean {
    return this.#folders.has(resolve(path)) || statOf(path)?.isDirectory() === true;
  }

  read(path: string): string {
    const file = this.#at(resolve(path));
    return file?.text ?? this.saved(file?.origin ?? resolve(path)).text;
  }

  /** A file of the real disk as it was first read, so that a later change by another program can be told. */
  saved(path: string): Source {
    const source = this.#sources.get(path) ?? readSource(path);
    if (!isInstalled(path)) this.#sources.set(path, source);
    return source;
  }

  /** The same for a file that need not be text. */
  savedBytes(path: string): Buffer {
    try {
      return this.#sources.get(path)?.bytes ?? readFileSync(path);
    } catch (error) {
      throw explainSystemError("Cannot read the file", error);
    }
  }

  write(path: string, text: string): void {
    const key = resolve(path);
    // A file that is deleted and then written again is still the same file to its user.
    this.#set(key, { origin: this.#at(key)?.origin ?? (isSaved(key) ? key : undefined), text });
  }

  copy(from: string, to: string): void {
    const file = this.#at(resolve(from));
    if (file) this.#set(resolve(to), file);
  }

  remove(path: string): void {
    this.#files.set(resolve(path), undefined);
  }

  /** The names of the files and folders in a folder. */
  namesIn(path: string): string[] {
    const folder = resolve(path);
    const saved = statOf(folder)?.isDirectory() ? readdirSync(folder) : [];
    const added = [...this.#files.keys(), ...this.#folders].filter((one) => one !== folder && dirname(one) === folder);
    const names = new Set([...saved, ...added.map((one) => basename(one))]);
    return [...names].filter((name) => this.isFile(join(folder, name)) || this.isFolder(join(folder, name)));
  }

  /** A file itself, or every file under a folder. A link to a folder is listed, and not followed. */
  filesAt(path: string): string[] {
    const key = resolve(path);
    if (this.isFile(key)) return [key];
    return this.namesIn(key).flatMap((name) => {
      const inner = join(key, name);
      return isLink(inner) ? [inner] : this.filesAt(inner);
    });
  }

  #at(path: string): Unsaved | undefined {
    if (this.#files.has(path)) return this.#files.get(path);
    return isSaved(path) ? { origin: path, text: undefined } : undefined;
  }

  #set(path: string, file: Unsaved): void {
    this.#files.set(path, file);
    for (const folder of upwards(dirname(path))) this.#folders.add(folder);
  }
}

/** Whether the real disk has a file under this very spelling. Where case is ignored, `A.ts` would also find `a.ts`. */
export function isSaved(path: string): boolean {
  if (!isFile(path)) return false;
  const real = realPath(path);
  return real === path || real.toLowerCase() !== path.toLowerCase();
}

/** Whether a path is a symbolic link. */
export function isLink(path: string): boolean {
  return statOf(path, lstatSync)?.isSymbolicLink() === true;
}

function statOf(path: string, stat = statSync): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
