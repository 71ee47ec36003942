/** Whether this is the main thread of a Node that the hooks can work in. A browser bundle gets `false`. */
export function onMainThread(): boolean {
  if (typeof process === "undefined" || typeof process.getBuiltinModule !== "function") return false;
  return process.features.inspector && process.getBuiltinModule("node:worker_threads").isMainThread;
}

/** Says why the hooks do not work. It never throws, because the program must run all the same. */
export function warn(reason: unknown): void {
  const cause = reason instanceof Error ? reason.message.split("\n")[0] : String(reason);
  process.emitWarning(`The debugger hooks are off: ${cause}`, "CodemodWarning");
}
