/** Whether this is the main thread of a Node that the hooks can work in. A browser bundle gets `false`. */
export function onMainThread(): boolean {
  if (typeof process === "undefined" || typeof process.getBuiltinModule !== "function") return false;
  // Bun and Deno answer to Node's names, but cannot give a thread a session on the main one.
  if (process.versions.bun || process.versions.deno) return false;
  return process.features.inspector && process.getBuiltinModule("node:worker_threads").isMainThread;
}

/** Says why the hooks do not work. It never throws, because the program must run all the same. */
export function warn(reason: unknown): void {
  const cause = reason instanceof Error ? reason.message.split("\n")[0] : String(reason);
  process.emitWarning(`The debugger hooks are off: ${cause}`, "CodemodWarning");
}

/** The real path of the script that Node was started with, if there is one. */
export function mainScript(): string | undefined {
  try {
    const [, script = ""] = process.argv;
    return process.getBuiltinModule("node:module").createRequire(script).resolve(script);
  } catch {
    return undefined;
  }
}
