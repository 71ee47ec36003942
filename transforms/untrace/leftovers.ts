import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { findFiles } from "../../src/engine/find.js";
import type { Outcome } from "../../src/engine/job.js";
import { upwards } from "../../src/engine/paths.js";
import { readSource } from "../../src/engine/read.js";
import { SUPPORT_FOLDER } from "../support-folder.js";
import { isTraceable } from "../trace/selection.js";
import { looksTraced } from "./index.js";

/** The support folders of a run's files: what can go, and the files outside the run that keep the rest in use. */
export function findLeftovers(outcomes: Outcome[]): { unused: string[]; users: string[] } {
  const texts = new Map(outcomes.map(({ path, text }) => [path, text]));
  const roots = new Map<string, string | undefined>();
  const rootOf = (path: string): string | undefined => {
    const folder = dirname(path);
    if (!roots.has(folder))
      roots.set(
        folder,
        [...upwards(folder)].find((above) => existsSync(join(above, SUPPORT_FOLDER))),
      );
    return roots.get(folder);
  };

  const found = { unused: [] as string[], users: [] as string[] };
  for (const root of new Set(outcomes.flatMap(({ path }) => rootOf(path) ?? []))) {
    const nearby = new Set([...texts.keys(), ...findFiles([root], { selects: isTraceable }).files]);
    const users = [...nearby].filter(
      (path) => rootOf(path) === root && needsSupport(path, texts.get(path) ?? read(path), root),
    );
    const folder = join(root, SUPPORT_FOLDER);
    if (users.length > 0) found.users.push(...users);
    else
      found.unused.push(
        ...readdirSync(folder)
          .filter(isOurs)
          .map((name) => join(folder, name)),
      );
  }
  return found;
}

/** Someone may have kept a trace file or notes in the folder. */
const isOurs = (name: string): boolean => /^(trace|hooks|debug-worker)\b.*\.[cm][jt]s$/.test(name);

function needsSupport(path: string, text: string, root: string): boolean {
  if (!looksTraced(text)) return false;
  // Build output that was made from a traced file names that file, and is stale once the file is untraced.
  const origin = /\bfile["']?:\s*["']([^"']+)["'],\s*["']?events/.exec(text)?.[1];
  return origin === undefined || join(root, origin) === path || !existsSync(join(root, origin));
}

function read(path: string): string {
  try {
    return readSource(path).text;
  } catch {
    return "";
  }
}
