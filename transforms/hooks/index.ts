import { dirname } from "node:path";
import { writeLabel } from "../../src/debugger/hook-label.js";
import { CodemodError } from "../../src/engine/errors.js";
import { realPath, shownPath } from "../../src/engine/files/paths.js";
import type { Job, Outcome, SupportFile } from "../../src/engine/job.js";
import { defineTransform } from "../../src/engine/transform/define.js";
import { packageRoot } from "../support-folder.js";
import { choiceOf, entriesOf, type HookFlags } from "./flags.js";
import { insertHooks } from "./insert.js";
import { PackageEntries } from "./package-entries.js";
import { hookSupportFiles, isHooked } from "./support.js";

export { isHooked } from "./support.js";
export { unhook } from "./unhook.js";

/** The part of a job that hooks entry points. */
export interface Hooking {
  /** Runs after `unhook`. Files that are not entry points are not parsed. */
  step: Job["steps"][number];
  /** The support files that the hooked files need. Throws if a file named by `--entry` was not among the job's. */
  plan(outcomes: Outcome[]): SupportFile[];
  /** After `plan`: words such as "debugger hooks in src/cli.ts", or `undefined` if there are none. */
  summary(): string | undefined;
}

const MOST_NAMED = 3;

/** Hooks the entry points among a job's files. `alsoEntry` can pick more, unless `--entry` names them. */
export function hooking(flags: HookFlags, alsoEntry?: (path: string) => boolean): Hooking {
  const label = writeLabel(choiceOf(flags));
  const named = entriesOf(flags);
  const owners = new Map<string, PackageEntries>();
  const inserted = new Set<string>();
  let hooked: string[] = [];

  // Kept by folder too, so that the search for a package.json is made once for each.
  const ownerOf = (path: string): PackageEntries => {
    const root = owners.has(dirname(path)) ? dirname(path) : packageRoot(path);
    const owner = owners.get(root) ?? new PackageEntries(root);
    owners.set(root, owner).set(dirname(path), owner);
    return owner;
  };

  const transform = defineTransform<unknown>(
    (context) => {
      const { path, text, report } = context;
      const owner = ownerOf(path);
      for (const complaint of owner.complaints.splice(0)) {
        report(`Entry points may be missed, because ${complaint}`, { level: "warning", rule: "unreadable-config" });
      }
      const isEntry =
        named.length > 0
          ? named.includes(realPath(path))
          : text.startsWith("#!") || owner.has(path) || alsoEntry?.(path);
      if (!isEntry || !insertHooks(context, label, owner)) return;
      inserted.add(path);
      report("Hooked as an entry point", { level: "detail", rule: "hooked" });
    },
    { name: "hooks" },
  );

  return {
    step: { transform, options: {} },
    plan(outcomes: Outcome[]): SupportFile[] {
      const missed = named.find((entry) => !outcomes.some(({ path }) => realPath(path) === entry));
      if (missed) {
        throw new CodemodError(`--entry ${shownPath(missed)} is not among the files`, { hint: "Add it to the paths." });
      }
      const kept = outcomes.filter(({ path, failed, text }) => inserted.has(path) && !failed && isHooked(text ?? ""));
      hooked = kept.map(({ path }) => path);
      return [...new Set(hooked.map(packageRoot))].flatMap(hookSupportFiles);
    },
    summary(): string | undefined {
      if (hooked.length === 0) return undefined;
      const names = hooked.map((path) => shownPath(path)).join(", ");
      return `debugger hooks in ${hooked.length > MOST_NAMED ? `${hooked.length} entry points` : names}`;
    },
  };
}
