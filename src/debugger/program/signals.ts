import { Cell, type Halt } from "../protocol.js";
import { followListeners, listen } from "./listeners.js";
import type { Threads } from "./threads.js";

/** Throws unless a program can be stopped by this signal. */
export function checkSignal(signal: string): asserts signal is NodeJS.Signals {
  if (!Object.hasOwn(process.getBuiltinModule("node:os").constants.signals, signal)) {
    throw new TypeError(`${JSON.stringify(signal)} is not a signal. Use a name such as SIGINT or SIGUSR2.`);
  }
  if (signal === "SIGKILL" || signal === "SIGSTOP") throw new TypeError(`${signal} cannot be caught. Use SIGUSR2.`);
  if (signal === "SIGUSR1") throw new TypeError("Node keeps SIGUSR1 for its own inspector. Use SIGUSR2.");
}

/** Has the watcher thread catch SIGINT, and gives the function that hands the signal back. */
export function hookInterrupt(threads: Threads): () => void {
  // Node installs its own handler over the watcher's when listeners come and go, so the watcher retakes the signal.
  const unfollow = followListeners("SIGINT", (count) => {
    Atomics.store(threads.cells, Cell.interruptListeners, count);
    // The `tsx` command adds a listener of its own, and only then hides it from this count.
    process.nextTick(() => Atomics.store(threads.cells, Cell.interruptListeners, process.listenerCount("SIGINT")));
    threads.watch(true);
  });
  return () => {
    unfollow();
    threads.watch(false);
    // The watcher leaves the default handler behind. Node installs its own again only for a first listener.
    const listeners = process.rawListeners("SIGINT") as NodeJS.SignalsListener[];
    process.removeAllListeners("SIGINT");
    for (const listener of listeners) process.on("SIGINT", listener);
  };
}

/** Halts when the event loop delivers a signal, and gives the function that stops doing so. */
export function hookSignal(signal: NodeJS.Signals, halt: (reason: Halt) => void): () => void {
  let hooked = true;
  const onSignal = (): void => {
    // Out of the way for now: the signal may need its default effect, and the program's handlers may count listeners.
    remove();
    halt({ kind: "signal", signal, listeners: process.listenerCount(signal) });
    process.nextTick(() => {
      if (hooked) remove = listen(signal, onSignal);
    });
  };
  let remove = listen(signal, onSignal);
  return () => {
    hooked = false;
    remove();
  };
}

/**
 * Asks before the program sends a signal to itself, and gives the function that stops doing so. Such a signal is
 * meant to end the program at once, and Node shuts its inspector down for it. `handled` says not to send it.
 */
export function hookOwnSignals(handled: (signal: NodeJS.Signals, alone: boolean) => boolean): () => void {
  const original = process.kill;
  let hooked = true;
  const kill: typeof process.kill = (pid, signal = "SIGTERM") => {
    const { signals } = process.getBuiltinModule("node:os").constants;
    const name = Object.entries(signals).find((entry) => entry.includes(signal))?.[0] as NodeJS.Signals | undefined;
    const reachesUs = [process.pid, -process.pid, 0, -1].includes(Number(pid));
    if (hooked && name && reachesUs && handled(name, Number(pid) === process.pid)) return true;
    return original.call(process, pid, signal);
  };
  process.kill = kill;
  return () => {
    hooked = false;
    if (process.kill === kill) process.kill = original;
  };
}
