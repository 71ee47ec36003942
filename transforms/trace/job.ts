import { readFileSync } from "node:fs";
import { join } from "node:path";
import { distFile } from "../../src/engine/dist-file.js";
import type { Job, Origin, Outcome, SupportFile } from "../../src/engine/job.js";
import { counted } from "../../src/engine/report/report.js";
import type { HookFlags } from "../hooks/flags.js";
import { hooking, unusedHookFiles } from "../hooks/index.js";
import { packageRoot, SUPPORT_FOLDER, supportScript } from "../support-folder.js";
import { toolchainOf } from "../toolchain.js";
import { looksTraced } from "../untrace/index.js";
import { RESTORING_STEPS } from "../untrace/job.js";
import { trace } from "./index.js";
import { RUNTIME_FILE } from "./loader.js";
import type { TraceOptions } from "./options.js";
import { Selection } from "./selection.js";
import { isTraceable, whyNotTraceable } from "./traceable.js";
import { checkNames } from "./unmatched.js";

/** `codemod trace`. It takes out any earlier tracing and hooks first, so the last options given are the ones in force. */
export function traceJob(options: TraceOptions & HookFlags & { hooks: boolean }): Job {
  const selection = new Selection(options);
  const hooks = options.hooks ? hooking(options) : undefined;
  return {
    verb: "traced",
    steps: [
      ...RESTORING_STEPS,
      { transform: trace, options: { selection } },
      ...(hooks ? [onlyFor((path) => selection.wantsFile(path), hooks.step)] : []),
    ],
    selects(path: string, origin: Origin): boolean {
      if (origin === "path") selection.namedFiles.add(path);
      return isTraceable(path);
    },
    whySkipped: whyNotTraceable,
    plan(outcomes: Outcome[]): SupportFile[] {
      checkNames(selection, outcomes);
      return [...runtimeFiles(outcomes), ...(hooks?.plan(outcomes) ?? []), ...unusedHookFiles(outcomes)];
    },
    summary(): string {
      const hooked = hooks && (hooks.summary() ?? "no entry point to hook (name one with --entry)");
      return [whatWasTraced(selection), hooked].filter(Boolean).join("; ");
    },
  };
}

function whatWasTraced({ counts, choices }: Selection): string {
  const members = `${counted(counts.members, "member")} in ${counted(counts.classes, "class", "classes")}`;
  const parts = [counts.members > 0 && members, counts.functions > 0 && counted(counts.functions, "function")];
  const asksForFunctions = choices.allFunctions || choices.functions.length > 0;
  const nothing = asksForFunctions
    ? "no class members or functions"
    : "no class members; add --functions to trace functions";
  return parts.filter(Boolean).join(", ") || nothing;
}

function onlyFor(wants: (path: string) => boolean, { transform, options }: Job["steps"][number]): Job["steps"][number] {
  return { options, transform: { ...transform, run: (file) => (wants(file.path) ? transform.run(file) : undefined) } };
}

function runtimeFiles(outcomes: Outcome[]): SupportFile[] {
  const traced = outcomes.filter(({ text }) => text !== undefined && looksTraced(text));
  return [...new Set(traced.map(({ path }) => packageRoot(path)))].flatMap((root) => {
    const { eslint, hasCompiler, bundler, limitsSideEffects } = toolchainOf(root);
    const texts = {
      [RUNTIME_FILE]: supportScript(RUNTIME_FILE, readFileSync(distFile(RUNTIME_FILE), "utf8")),
      // Without declarations, a project with `allowJs` would take the runtime for one of its own sources.
      "trace.d.cts": "// The runtime has no exports.\nexport {};\n",
      // A linter that uses types fails on a file that belongs to no project.
      "tsconfig.json":
        eslint &&
        hasCompiler &&
        json({ compilerOptions: { allowJs: true, noEmit: true, strict: true }, files: [RUNTIME_FILE], include: ["*"] }),
      "package.json": bundler && limitsSideEffects && json({ sideEffects: true }),
    };
    return Object.entries(texts).flatMap(([name, text]) =>
      text ? { path: join(root, SUPPORT_FOLDER, name), text } : [],
    );
  });
}

const json = (value: object): string => `${JSON.stringify(value, undefined, 2)}\n`;
