import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { SUPPORT_FOLDER } from "../../../transforms/support-folder.js";
import { isTraceable } from "../../../transforms/trace/selection.js";
import { distFile } from "../../engine/dist-file.js";
import { isWithin, upwards } from "../../engine/files/paths.js";
import { exclusion } from "../../engine/find/glob.js";

/** What package managers and this package keep inside a project. */
const FOREIGN = new Set(["node_modules", ".yarn", ".pnp.cjs", ".pnp.loader.mjs", SUPPORT_FOLDER]);

/**
 * A test for the files to trace: those of the project that `root` lies in, or those that `include` names.
 * Installed packages are taken only by a pattern that spells out node_modules.
 */
export function fileTest(root: string, include: readonly string[]): (path: string) => boolean {
  const top = projectTop(root);
  const ownBuild = dirname(distFile("cli.js"));
  const wanted = include.filter((pattern) => !pattern.startsWith("!"));
  const under = (patterns: string[]): ((path: string) => boolean) => exclusion(patterns, root);
  const isWanted = wanted.length > 0 ? under(wanted) : (path: string): boolean => isWithin(top, path);
  const isWantedPackage = under(wanted.filter((pattern) => pattern.includes("node_modules")));
  const isUnwanted = under(include.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1)));
  return (path) => {
    if (!isTraceable(path) || isWithin(ownBuild, path) || isUnwanted(path)) return false;
    const names = relative(top, path).split(sep);
    return names.some((name) => FOREIGN.has(name)) ? isWantedPackage(path) : isWanted(path);
  };
}

/** The repository, so that sibling workspaces count. Without one, the outermost package. */
function projectTop(root: string): string {
  const above = [...upwards(root)];
  const holds = (name: string) => (folder: string) => existsSync(join(folder, name));
  return above.find(holds(".git")) ?? above.findLast(holds("package.json")) ?? root;
}
