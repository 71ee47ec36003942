import { spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";

const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2"] as const;

/**
 * Tells whether a signal came to the whole process group, as Ctrl-C does, so that the command has it already.
 * A `cat` in the group has then died of it, and otherwise still echoes.
 */
class Witness {
  readonly #suffered = new Set<NodeJS.Signals>();
  #isDismissed = false;
  #cat = this.#start();

  #start(): { stdin: Writable; stdout: Readable; end: Promise<unknown> } {
    const cat = spawn("cat", { stdio: ["pipe", "pipe", "ignore"] });
    cat.stdin.on("error", () => {});
    cat.on("exit", (_, signal) => {
      if (signal) this.#suffered.add(signal);
      if (signal && !this.#isDismissed) this.#cat = this.#start();
    });
    const end = new Promise((resolve) => cat.on("exit", resolve).on("error", resolve));
    return { stdin: cat.stdin, stdout: cat.stdout, end };
  }

  async got(signal: NodeJS.Signals): Promise<boolean> {
    const { stdin, stdout, end } = this.#cat;
    stdin.write("?");
    await Promise.race([end, new Promise((resolve) => stdout.once("data", resolve))]);
    return this.#suffered.delete(signal);
  }

  dismiss(): void {
    this.#isDismissed = true;
    this.#cat.stdin.destroy();
  }
}

/** Keeps this process alive through signals, and hands on those that the command did not get. Gives the way to stop. */
export function forwardSignals(forward: (signal: NodeJS.Signals) => void): () => void {
  // On Windows, every signal comes from the console, which sends it to all.
  const witness = process.platform === "win32" ? undefined : new Witness();
  const signals = witness ? FORWARDED : (["SIGINT", "SIGBREAK"] as const);
  const listener = async (signal: NodeJS.Signals): Promise<void> => {
    if (witness && !(await witness.got(signal))) forward(signal);
  };
  for (const signal of signals) process.on(signal, listener);
  return () => {
    for (const signal of signals) process.off(signal, listener);
    witness?.dismiss();
  };
}
