import { existsSync } from "node:fs";
import { join } from "node:path";
import { repositoryRoot, upwards } from "../engine/files/paths.js";

/** The repository that a folder lies in, so that sibling workspaces count. Without one, the outermost package. */
export function projectTop(folder: string): string {
  const isPackage = (above: string): boolean => existsSync(join(above, "package.json"));
  return repositoryRoot(folder) ?? [...upwards(folder)].findLast(isPackage) ?? folder;
}
