import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { isWithin, realPath, upwards } from "../../src/engine/files/paths.js";
import { findFiles } from "../../src/engine/find/find.js";
import type { Outcome } from "../../src/engine/job.js";
import { memoized } from "../../src/engine/memoized.js";
import { readLayouts } from "../hooks/layouts.js";
import { isHooked } from "../hooks/support.js";
import { textOf } from "../hooks/text-of.js";
import { SUPPORT_FOLDER } from "../support-folder.js";
import { isTraceable } from "../trace/traceable.js";
import { looksTraced } from "./index.js";

/** What is left of tracing once a run's files are restored. */
export interface Leftovers {
  /** Support files that nothing needs. */
  unused: string[];
  /** Sources outside the run that still need their support folder. */
  users: string[];
  /** Build output that was made from traced or hooked source. */
  stale: string[];
}

export function findLeftovers(outcomes: Outcome[]): Leftovers {
  const files = outcomes.map((outcome) => ({ ...outcome, path: realPath(outcome.path) }));
  const texts = new Map(files.map(({ path, text }) => [path, text]));
  const restored = new Set(files.filter(({ failed }) => !failed).map(({ path }) => path));
  const rootAbove = memoized((folder: string): string | undefined =>
    [...upwards(folder)].find((above) => existsSync(join(above, SUPPORT_FOLDER))),
  );
  const rootOf = (path: string): string | undefined => rootAbove(dirname(path));

  const found: Leftovers = { unused: [], users: [], stale: [] };
  for (const root of new Set([...texts.keys()].flatMap((path) => rootOf(path) ?? []))) {
    const outDirs = readLayouts(root, () => {})
      .map(({ outDir }) => outDir)
      .filter((outDir) => outDir !== root);
    const searched = findFiles([root, ...outDirs.filter((outDir) => isWithin(root, outDir))], { selects: isTraceable });
    const usersBefore = found.users.length;
    for (const path of new Set([...texts.keys(), ...searched.files.map(realPath)])) {
      const text = rootOf(path) === root ? (texts.get(path) ?? textOf(path)) : "";
      if (!looksTraced(text) && !isHooked(text)) continue;
      const isBuilt = outDirs.some((outDir) => isWithin(outDir, path)) || namesAnotherFile(text, path, root);
      if (isBuilt) found.stale.push(path);
      // The strings of a file that was just restored may still look like tracing.
      else if (!restored.has(path)) found.users.push(path);
    }
    const folder = join(root, SUPPORT_FOLDER);
    const ours = found.users.length > usersBefore ? [] : readdirSync(folder).filter(isOurs);
    found.unused.push(...ours.map((name) => join(folder, name)));
  }
  return found;
}

/** Someone may have kept a trace file or notes in the folder. */
const isOurs = (name: string): boolean =>
  /^((trace|hooks|arm|debug-worker)(\.d)?\.[cm][jt]s|(tsconfig|package)\.json)$/.test(name);

/** A bundle or a compiled file carries the path of the traced file that it was made from. */
function namesAnotherFile(text: string, path: string, root: string): boolean {
  const origin = /\bfile["']?:\s*["'`]([^"'`]+)["'`],\s*["']?(?:events|label|fields|guards)/.exec(text)?.[1];
  return origin !== undefined && join(root, origin) !== path && existsSync(join(root, origin));
}
