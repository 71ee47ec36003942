import { followListeners, listen } from "./listeners.js";

/** Calls back when Node decides that nothing caught an error, before the program's handlers and without being one. */
export function hookCrashes(crashed: (error: unknown) => void): () => void {
  let rejected: { reason: unknown } | undefined;
  const stopMonitor = listen("uncaughtExceptionMonitor", (error: unknown) => {
    // A common handler for rejections throws the reason again, which is still one crash.
    if (!rejected || rejected.reason !== error) crashed(error);
    rejected = undefined;
  });

  // The monitor is not told of a rejection when the program listens for them. Listening alone would hide the crash.
  const onRejection = (reason: unknown): void => {
    rejected = { reason };
    crashed(reason);
  };
  let stopRejections: (() => void) | undefined;
  const follow = (count: number): void => {
    stopRejections?.();
    stopRejections = count > 0 ? listen("unhandledRejection", onRejection) : undefined;
  };
  const unfollow = followListeners("unhandledRejection", follow, onRejection);

  return () => {
    stopMonitor();
    unfollow();
    follow(0);
  };
}
