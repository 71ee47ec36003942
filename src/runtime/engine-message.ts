import { isInert, ownProperty } from "./values/reflect.js";

/** How V8 quotes the wrapper around an `await` or a `yield`, which it would otherwise call an intermediate value. */
const WRAPPER = /__tc\d*\.back(?:\(\.\.\.\)| is not a function or its return value)?/g;

/** Gives an error that the engine made the message that it would have had in untraced code. */
export function withPlainMessage<T>(error: T): T {
  try {
    const message = typeof error === "object" && error && isInert(error) && ownProperty(error, "message")?.value;
    if (typeof message !== "string" || !message.includes(".back")) return error;
    const plain = message.replace(WRAPPER, "(intermediate value)");
    if (plain === message) return error;
    const stack = String((error as Error).stack).replace(message, () => plain);
    Object.assign(error as Error, { message: plain, stack });
  } catch {
    // The error is frozen, or the stack is full.
  }
  return error;
}
