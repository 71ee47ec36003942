import { type ChildProcess, spawn } from "node:child_process";

const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2"] as const;

/**
 * Tells whether a signal came to the whole process group, as Ctrl-C does, so that the command has it already.
 * A `cat` in the group has then died of it, and otherwise still echoes.
 */
class Witness {
  readonly #cat: ChildProcess = spawn("cat", { stdio: ["pipe", "pipe", "ignore"] });
  readonly #death: Promise<boolean> = new Promise((resolve) => {
    this.#cat.on("exit", (_, signal) => resolve(signal !== null)).on("error", () => resolve(false));
    this.#cat.stdin?.on("error", () => {});
  });

  wasSignalled(): Promise<boolean> {
    const echo = new Promise<boolean>((resolve) => this.#cat.stdout?.once("data", () => resolve(false)));
    this.#cat.stdin?.write("?");
    return Promise.race([this.#death, echo]);
  }

  dismiss(): void {
    this.#cat.stdin?.destroy();
  }
}

/** Keeps this process alive through signals, and hands on those that the command did not get. Gives the way to stop. */
export function forwardSignals(forward: (signal: NodeJS.Signals) => void): () => void {
  // On Windows, every signal comes from the console, which sends it to all.
  let witness = process.platform === "win32" ? undefined : new Witness();
  const signals = witness ? FORWARDED : (["SIGINT", "SIGBREAK"] as const);
  const listener = async (signal: NodeJS.Signals): Promise<void> => {
    const asked = witness;
    if (!asked) return;
    witness = new Witness();
    if (!(await asked.wasSignalled())) forward(signal);
    asked.dismiss();
  };
  for (const signal of signals) process.on(signal, listener);
  return () => {
    for (const signal of signals) process.off(signal, listener);
    witness?.dismiss();
  };
}
