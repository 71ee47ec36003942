import { arm, DEFAULT_LIMIT } from "./program/agent.js";
import { onMainThread } from "./program/host.js";
import { checkSignal } from "./program/signals.js";
import { packageWorkerFile } from "./worker-file.js";

/** Options for {@link debugOnException}. */
export interface DebugOnExceptionOptions {
  /** The most frames to print. Default: 100. */
  limit?: number;
}

/**
 * Opens a console where the program is when a signal arrives. SIGINT (Ctrl-C) stops even a busy loop; other signals
 * wait for the event loop. With no terminal it prints where the program was, and the signal has its usual effect.
 *
 * @returns A function that restores the default behaviour.
 */
export function debugOnSignal(signal: string = "SIGINT"): () => void {
  if (!onMainThread()) return () => {};
  checkSignal(signal);
  return arm({ signals: [signal] }, packageWorkerFile);
}

/**
 * Opens a console in the frame that threw when an exception or a rejection is not caught. With no terminal it prints
 * the frames and their variables. The program then goes on to its own handlers and exits as it would have.
 *
 * @returns A function that restores the default behaviour.
 */
export function debugOnException({ limit = DEFAULT_LIMIT }: DebugOnExceptionOptions = {}): () => void {
  if (!(limit >= 1 && (Number.isInteger(limit) || limit === Infinity))) {
    throw new RangeError(`limit must be a whole number of frames, 1 or more, but is ${String(limit)}.`);
  }
  return arm({ exceptions: true, limit }, packageWorkerFile);
}
