import { dirname } from "node:path";
import { writeLabel } from "../../src/debugger/hook-label.js";
import { CodemodError } from "../../src/engine/errors.js";
import { realPath, shownPath } from "../../src/engine/files/paths.js";
import type { Job, Outcome, SupportFile } from "../../src/engine/job.js";
import { defineTransform } from "../../src/engine/transform/define.js";
import { isScript, parseSource } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { packageRoot, portablePath } from "../support-folder.js";
import { looksTraced } from "../untrace/looks-traced.js";
import { choiceOf, entriesOf, type HookFlags } from "./flags.js";
import { insertHooks } from "./insert.js";
import { isLibrary } from "./library.js";
import { PackageEntries } from "./package-entries.js";
import { hookSupportFiles, isHooked, lintProject } from "./support.js";

export { isHooked } from "./support.js";
export { unhook } from "./unhook.js";
export { unusedHookFiles } from "./unused.js";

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
  const inserted = new Map<string, "only imports" | "has code">();
  let hooked: string[] = [];
  /** A hooked file that does nothing but import one that is not hooked. */
  let tooLate: string | undefined;

  // Kept by folder too, so that the search for a package.json is made once for each.
  const ownerOf = (path: string): PackageEntries => {
    const root = owners.has(dirname(path)) ? dirname(path) : packageRoot(path);
    const owner = owners.get(root) ?? new PackageEntries(root, named);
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
      const real = named.length > 0 ? realPath(path) : path;
      const isProgram =
        owner.programs.has(real) || (named.length === 0 && (text.startsWith("#!") || alsoEntry?.(path)));
      const launcher = owner.launchers.get(real);
      if (!isProgram && !launcher && !owner.mains.has(path)) return;
      if (!isScript(path)) return;
      const file = parseSource(path, text);
      if (!isProgram && !launcher && isLibrary(file)) return;
      if (!insertHooks(context, file, label, launcher && portablePath(owner.root, launcher))) return;
      inserted.set(path, file.statements.every(typescript().isImportDeclaration) ? "only imports" : "has code");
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
      const followed = new Set(hooked.map((path) => ownerOf(path).launchers.get(path)));
      tooLate = hooked.find((path) => inserted.get(path) === "only imports" && !followed.has(path));
      const isTraced = (root: string): boolean =>
        outcomes.some(({ path, text = "" }) => looksTraced(text) && packageRoot(path) === root);
      const roots = [...new Set(hooked.map(packageRoot))];
      return [...roots.flatMap(hookSupportFiles), ...roots.filter((root) => !isTraced(root)).flatMap(lintProject)];
    },
    summary(): string | undefined {
      if (hooked.length === 0) return undefined;
      const names = hooked.map((path) => shownPath(path)).join(", ");
      const where = `debugger hooks in ${hooked.length > MOST_NAMED ? `${hooked.length} entry points` : names}`;
      if (!tooLate) return where;
      return `${where}; the imports of ${shownPath(tooLate)} run before its hooks, so name it with --entry and add them to the paths`;
    },
  };
}
