import { runInThisContext } from "node:vm";
import { Cell, type ThreadData } from "./protocol.js";

// A SIGINT ends the innermost guard, and with no guard left the next one would end the process. `npm start` passes on
// its own copy of each Ctrl-C an instant later, so guards are nested.
const GUARDS = 4;

/** Runs the watcher thread: a script run with `breakOnSigint` is the only thing that SIGINT wakes at once. */
export function watch({ cells, interrupts }: ThreadData): never {
  for (;;) {
    const order = Atomics.load(cells, Cell.watchOrder);
    const sleep = (): void => {
      Atomics.store(cells, Cell.watchDone, order);
      Atomics.notify(cells, Cell.watchDone);
      Atomics.wait(cells, Cell.watchOrder, order);
    };
    const guard = (depth: number): void => {
      while (Atomics.load(cells, Cell.watchOrder) === order) {
        try {
          Object.assign(globalThis, { guarded: depth > 1 ? (): void => guard(depth - 1) : sleep });
          runInThisContext("guarded()", { breakOnSigint: true });
        } catch {
          interrupts.postMessage("SIGINT");
        }
      }
    };
    if (order % 2 === 1) guard(GUARDS);
    else sleep();
  }
}
