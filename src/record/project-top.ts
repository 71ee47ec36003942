import { existsSync } from "node:fs";
import { join } from "node:path";
import { upwards } from "../engine/files/paths.js";

/** The repository that a folder lies in, so that sibling workspaces count. Without one, the outermost package. */
export function projectTop(folder: string): string {
  const above = [...upwards(folder)];
  const holds = (name: string) => (candidate: string) => existsSync(join(candidate, name));
  return above.find(holds(".git")) ?? above.findLast(holds("package.json")) ?? folder;
}
