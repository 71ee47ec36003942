import { followListeners, listen } from "./listeners.js";

/** Calls back when Node decides that nothing caught an error, before the program's handlers and without being one. */
export function hookCrashes(crashed: (error: unknown, rejection: boolean) => void): () => void {
  let rejected: { reason: unknown } | undefined;
  const stopMonitor = listen("uncaughtExceptionMonitor", (error: unknown, origin: string) => {
    // A common handler for rejections throws the reason again, which is still one crash.
    if (!rejected || rejected.reason !== error) crashed(error, origin === "unhandledRejection");
    rejected = undefined;
  });

  // The monitor is not told of a rejection when the program listens for them. Listening alone would hide the crash.
  const onRejection = (reason: unknown): void => {
    rejected = { reason };
    crashed(reason, true);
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
