import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { shownPath } from "../../src/engine/files/paths.js";
import { isObject, readObject } from "../../src/engine/files/read-json.js";
import { memoized } from "../../src/engine/memoized.js";

const NAMES = ["npm-shrinkwrap.json", "package-lock.json"];

/** npm's lock files, which copy some fields from the package.json of the root and of each workspace. */
export class NpmLocks {
  private readonly entriesOf = memoized((lock: string) => readObject(lock)?.packages);
  private readonly above: (folder: string) => string[] = memoized((folder) => {
    const own = NAMES.map((name) => join(folder, name)).filter(existsSync);
    const isTop = dirname(folder) === folder || existsSync(join(folder, ".git"));
    return isTop ? own : own.concat(this.above(dirname(folder)));
  });

  /** The lock file whose entry for the package in this folder has the field as `{}`. */
  mirroring(folder: string, field: string): string | undefined {
    return this.above(folder).find((lock) => {
      const entries = this.entriesOf(lock);
      const entry = isObject(entries) && entries[folder === dirname(lock) ? "" : shownPath(folder, dirname(lock))];
      const copy = isObject(entry) && entry[field];
      return isObject(copy) && Object.keys(copy).length === 0;
    });
  }
}
