import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";

/** The folder that holds what traced and hooked programs load, so that they need nothing installed. */
export const SUPPORT_FOLDER = ".codemod-kit";

/** A folder and every folder above it, nearest first. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder, last = ""; current !== last; last = current, current = dirname(current)) yield current;
}

/** The nearest folder above a file with a package.json. Failing that, the working folder or the file's own. */
export function packageRoot(file: string): string {
  const folders = [...foldersUpFrom(dirname(file))];
  const found = folders.find((folder) => existsSync(join(folder, "package.json")));
  return found ?? (folders.includes(process.cwd()) ? process.cwd() : dirname(file));
}

/** A path from a folder, with forward slashes on every system. */
export function portablePath(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, "/");
}

/** The specifier by which a source file reaches a file in its package's support folder. */
export function supportPath(fromFile: string, name: string): string {
  const path = portablePath(dirname(fromFile), join(packageRoot(fromFile), SUPPORT_FOLDER, name));
  return path.startsWith("../") ? path : `./${path}`;
}
