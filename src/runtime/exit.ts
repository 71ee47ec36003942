import { attempt, hostProcess } from "./host.js";

type Work = () => void;

/** Test runners load a runtime for each file. With a listener each, Node would warn of a leak. */
const WAITING = Symbol.for("codemod-kit.atExit");
let waiting: Set<Work> | undefined;

function listen(host: NodeJS.Process): Set<Work> {
  const all = new Set<Work>();
  Object.defineProperty(host, WAITING, { value: all });
  host.on("exit", () => {
    for (const work of all) attempt(work);
  });
  return all;
}

/** Adds the one listener, which otherwise waits until there is work. */
export function listenForExit(): void {
  waiting ??= attempt(() => hostProcess && (Reflect.get(hostProcess, WAITING) ?? listen(hostProcess)));
}

/** Runs some work when the process exits, unless {@link notAtExit} takes it back. */
export function atExit(work: Work): void {
  listenForExit();
  waiting?.add(work);
}

export function notAtExit(work: Work): void {
  waiting?.delete(work);
}

/** Whether the exit listeners are running, so that no later task will. */
export const isExiting = (): boolean => (hostProcess as { _exiting?: boolean } | undefined)?._exiting === true;
