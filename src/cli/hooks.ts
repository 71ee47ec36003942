import { hookFlags, withBareSignal } from "../../transforms/hooks/flags.js";
import { CodemodError } from "../engine/errors.js";
import type { Job, Origin, Outcome, SupportFile } from "../engine/job.js";
import { editCommand } from "./edit-command.js";

export default withBareSignal(
  editCommand({
    name: "hooks",
    describe: "Make entry points open a debugger console on Ctrl-C and on a crash",
    examples: [
      ["$0 hooks", "Hook the entry points of this package"],
      ["$0 hooks app.js --on-start", "Stop at the first statement of app.js"],
      ["$0 hooks --on-signal SIGUSR2 --attach", "Wait for DevTools when SIGUSR2 arrives"],
    ],
    flags: hookFlags,
    defaultPatterns: ["."],
    async job(flags): Promise<Job> {
      const [{ hooking, unhook }, { isDeclaration, isScript }] = await Promise.all([
        import("../../transforms/hooks/index.js"),
        import("../engine/transform/parse.js"),
      ]);
      const origins = new Map<string, Origin>();
      // Someone who names one file means that file. Several may be a glob that the shell has expanded.
      const hooks = hooking(flags, (path) => origins.size === 1 && origins.get(path) === "path");
      return {
        verb: "hooked",
        steps: [{ transform: unhook, options: {} }, hooks.step],
        selects(path: string, origin: Origin): boolean {
          const handled = isScript(path) && !isDeclaration(path);
          if (handled) origins.set(path, origin);
          return handled;
        },
        plan(outcomes: Outcome[]): SupportFile[] {
          const files = hooks.plan(outcomes);
          if (files.length > 0 || outcomes.some(({ failed }) => failed)) return files;
          throw new CodemodError("No entry point is among the files", {
            hint: "Programs are found through bin, the start and dev scripts, and shebangs. Name another with --entry FILE.",
          });
        },
        summary: (): string => hooks.summary() ?? "",
      };
    },
  }),
);
