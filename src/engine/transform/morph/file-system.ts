import { join } from "node:path";
import type { FileSystemHost } from "ts-morph";
import { CodemodError, isCodemodError } from "../../errors.js";
import { shownPath } from "../../files/paths.js";
import type { UnsavedDisk } from "../../files/unsaved-disk.js";
import { fileNotFound, morph } from "./internals.js";

/** The ways in which ts-morph changes a disk. */
export type Writers = Pick<FileSystemHost, "writeFileSync" | "deleteSync" | "moveSync" | "copySync" | "mkdirSync">;

/** Shows ts-morph a disk with the unsaved changes, in every encoding that the pipeline reads. */
export function fileSystemOn(disk: UnsavedDisk, writers: Writers, cwd: string): FileSystemHost {
  const { Project } = morph();
  const real = new Project({ skipLoadingLibFiles: true }).getFileSystem();
  const immediate = {
    ...writers,
    fileExistsSync: (path: string): boolean => disk.isFile(path),
    directoryExistsSync: (path: string): boolean => disk.isFolder(path),
    globSync: (patterns: readonly string[]): string[] =>
      real
        .globSync(
          patterns.map((one) =>
            one.replace(/^(!?)(?![/!]|\w:)(?:\.\/)?/, (_, not) => `${not}${cwd.replaceAll("\\", "/")}/`),
          ),
        )
        .filter((path) => disk.isFile(path)),
    readFileSync(path: string): string {
      if (!disk.isFile(path)) throw fileNotFound(path);
      try {
        return disk.read(path);
      } catch (error) {
        throw isCodemodError(error)
          ? new CodemodError(`${shownPath(path)}: ${error.message}`, { hint: error.hint })
          : error;
      }
    },
  };
  const promised = Object.entries(immediate).map(([name, method]) => [
    name.replace(/Sync$/, ""),
    async (...args: never[]): Promise<unknown> => (method as (...args: never[]) => unknown)(...args),
  ]);
  return {
    ...Object.fromEntries(promised),
    ...immediate,
    isCaseSensitive: (): boolean => true,
    getCurrentDirectory: (): string => cwd,
    realpathSync: (path: string): string => real.realpathSync(path),
    readDirSync: (folder: string) =>
      disk.namesIn(folder).map((name) => {
        const path = join(folder, name);
        return { name: path, isFile: disk.isFile(path), isDirectory: disk.isFolder(path), isSymlink: false };
      }),
  };
}
