import { setImmediate as nextTurn } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Holds back Ctrl-C and its kin until the run is between two files. */
export class Interruption {
  signal: NodeJS.Signals | undefined;
  #lastTurn = Date.now();
  readonly #listener = (signal: NodeJS.Signals): void => {
    this.signal = signal;
    // A second one ends the process at once.
    this.release();
  };

  hold(): void {
    this.release();
    for (const signal of SIGNALS) process.on(signal, this.#listener);
  }

  release(): void {
    for (const signal of SIGNALS) process.off(signal, this.#listener);
  }

  /** A signal is only delivered when the event loop turns, so this lets it turn now and then. */
  async requested({ now = false }: { now?: boolean } = {}): Promise<boolean> {
    if (now || Date.now() - this.#lastTurn > 20) {
      // The first turn may start past the phase in which signals arrive.
      await nextTurn();
      await nextTurn();
      this.#lastTurn = Date.now();
    }
    return this.signal !== undefined;
  }
}
