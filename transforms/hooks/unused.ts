import { dirname } from "node:path";
import { isWithin, realPath } from "../../src/engine/files/paths.js";
import { findFiles } from "../../src/engine/find/find.js";
import type { Outcome, SupportFile } from "../../src/engine/job.js";
import { isScript } from "../../src/engine/transform/parse.js";
import { packageRoot } from "../support-folder.js";
import { readLayouts } from "./layouts.js";
import { isHooked, presentHookFiles } from "./support.js";
import { textOf } from "./text-of.js";

/** Removes the hooks' support files from each package that a job leaves with no hooked file, in source or build. */
export function unusedHookFiles(outcomes: Outcome[]): SupportFile[] {
  const oneInEachFolder = new Map(outcomes.map(({ path }) => [dirname(path), path]));
  const roots = new Set([...oneInEachFolder.values()].map(packageRoot));
  return [...roots].flatMap((root) => {
    const present = presentHookFiles(root);
    return present.length === 0 || hasHooks(root, outcomes) ? [] : present.map((path) => ({ path, text: undefined }));
  });
}

function hasHooks(root: string, outcomes: Outcome[]): boolean {
  const texts = new Map(outcomes.map(({ path, text }) => [realPath(path), text]));
  const needsRoot = (path: string): boolean => isHooked(texts.get(path) ?? textOf(path)) && packageRoot(path) === root;
  if ([...texts.keys()].some(needsRoot)) return true;
  const outDirs = readLayouts(root, () => {}).flatMap(({ outDir }) => (isWithin(root, outDir) ? outDir : []));
  const { files } = findFiles([root, ...outDirs], { selects: isScript });
  return files.map(realPath).some(needsRoot);
}
