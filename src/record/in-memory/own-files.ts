import { dirname, relative, sep } from "node:path";
import { SUPPORT_FOLDER } from "../../../transforms/support-folder.js";
import { isTraceable } from "../../../transforms/trace/traceable.js";
import { distFile } from "../../engine/dist-file.js";
import { isWithin } from "../../engine/files/paths.js";
import { exclusion } from "../../engine/find/glob.js";
import { projectTop } from "../project-top.js";

/** What package managers and this package keep inside a project. */
const FOREIGN = new Set(["node_modules", ".yarn", ".pnp.cjs", ".pnp.loader.mjs", SUPPORT_FOLDER]);

/** The copy of its config that Vite makes, runs and removes. */
const TEMPORARY = /\.timestamp-\d+-\w+\.mjs$/;

/** Whether a pattern names installed packages. */
export const namesPackages = (pattern: string): boolean => pattern.includes("node_modules");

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
  const isWantedPackage = under(wanted.filter(namesPackages));
  const isUnwanted = under(include.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1)));
  return (path) => {
    const names = relative(top, path).split(sep);
    if (!(names.some((name) => FOREIGN.has(name)) ? isWantedPackage(path) : isWanted(path))) return false;
    return isTraceable(path) && !isWithin(ownBuild, path) && !isUnwanted(path) && !TEMPORARY.test(path);
  };
}
