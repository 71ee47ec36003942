type Listener = (...values: never[]) => void;

/** `process` as a plain emitter, for event names that are only known at run time. */
const emitter = (): NodeJS.EventEmitter => process;

/** Adds a listener to `process`, ahead of the program's, and gives the function that removes it. */
export function listen(event: string, listener: Listener): () => void {
  emitter().prependListener(event, listener as () => void);
  return () => void emitter().off(event, listener as () => void);
}

/**
 * Calls back with the number of listeners for an event each time it changes, leaving out `ours`.
 * Node has by then installed or removed its own signal handler.
 */
export function followListeners(event: string, changed: (count: number) => void, ours?: Listener): () => void {
  const count = (): number =>
    emitter()
      .listeners(event)
      .filter((listener) => listener !== ours).length;
  const after =
    (coming: number) =>
    (name: string, listener: Listener): void => {
      if (name === event && listener !== ours) changed(count() + coming);
    };
  const [added, removed] = [after(1), after(0)];
  emitter().on("newListener", added).on("removeListener", removed);
  changed(count());
  return () => void emitter().off("newListener", added).off("removeListener", removed);
}
