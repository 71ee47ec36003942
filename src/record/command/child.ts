import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { CodemodError } from "../../engine/errors.js";
import { codeOf, explainSystemError } from "../../engine/files/system-errors.js";
import { forwardSignals } from "./signals.js";

/** How a command ended. */
export interface ChildEnding {
  code?: number | null;
  signal: NodeJS.Signals | null;
}

/** Runs a command on this process's own streams and terminal, until it ends. */
export async function runChild([program = "", ...args]: string[], env: NodeJS.ProcessEnv): Promise<ChildEnding> {
  let child: ChildProcess | undefined;
  const stopForwarding = forwardSignals((signal) => child?.kill(signal));
  try {
    // On Windows, npm and the commands that it installs are batch files, which only a shell runs.
    child =
      process.platform === "win32" && !/(^|[\\/])node$|\.exe$/i.test(program)
        ? spawn([program, ...args].map(quotedForCmd).join(" "), { env, stdio: "inherit", shell: true })
        : spawn(program, args, { env, stdio: "inherit" });
    const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals | null];
    return { code, signal };
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw explainSystemError(`Cannot run ${program}`, error);
    const hint = /\s/.test(program)
      ? "Give the command and its arguments as separate words, or through sh -c."
      : `For a command of an installed package, use: codemod record -- npx ${program}`;
    throw new CodemodError(`There is no command "${program}"`, { hint });
  } finally {
    stopForwarding();
  }
}

const quotedForCmd = (word: string): string =>
  /^[\w@+=:,./\\-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;

/** Ends this process as the command ended. A shell stops a loop only if its child died of Ctrl-C itself. */
export function endLike({ code, signal }: ChildEnding): void {
  process.exitCode = signal ? 128 + constants.signals[signal] : (code ?? 0);
  if (signal === "SIGINT" || signal === "SIGTERM" || signal === "SIGHUP" || signal === "SIGKILL") {
    process.once("exit", () => process.kill(process.pid, signal));
  }
}
