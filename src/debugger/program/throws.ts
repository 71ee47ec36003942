import type { FrameOutline } from "../protocol.js";

/** A frame as it was at a throw. Each scope is an object with the values that its variables had. */
export interface KeptFrame {
  outline: FrameOutline;
  self: unknown;
  scopes: object[];
}

const isObject = (value: unknown): value is object => Object(value) === value;
const isError = (value: unknown): boolean => process.getBuiltinModule("node:util").types.isNativeError(value);
const PLAIN_THROWS_KEPT = 16;

/**
 * Keeps the frames of each throw until it is known whether anything catches it. By then they are off the stack.
 * They live only as long as the error does, so caught errors leave nothing behind.
 */
export class Throws {
  readonly #errors = new WeakMap<object, KeptFrame[]>();
  /** The latest throws of other values, newest first. */
  #plain: { value: unknown; frames: KeptFrame[] }[] = [];

  /** `values` holds `this` and then the scopes, for each frame in turn. */
  keep(value: unknown, outlines: FrameOutline[], values: unknown[]): void {
    // A value that was first thrown somewhere else is being thrown again, and the first place is the one to show.
    // Equal primitives may have nothing to do with each other, so only a `catch` clause can throw one again.
    const first = (isObject(value) || outlines[0]?.catching) && this.#framesOf(value)?.[0]?.outline.position;
    if (first && JSON.stringify(first) !== JSON.stringify(outlines[0]?.position)) return;
    const frames = outlines.map((outline) => {
      const [self, ...scopes] = values.splice(0, outline.scopes + 1);
      return { outline, self, scopes: scopes as object[] };
    });
    if (isObject(value)) this.#errors.set(value, frames);
    if (!isError(value)) this.#plain = [{ value, frames }, ...this.#plain.slice(0, PLAIN_THROWS_KEPT - 1)];
  }

  /** The value behind a crash and its frames. Node reports a rejection with a non-error as an error of its own. */
  find(error: unknown): { value: unknown; frames: KeptFrame[] } {
    const frames = this.#framesOf(error);
    if (frames) return { value: error, frames };
    const { code, message } = isError(error) ? (error as NodeJS.ErrnoException) : { code: "", message: "" };
    const meant = ({ value }: { value: unknown }): boolean =>
      isObject(value) ? /reason "(#<|\[object )/.test(message) : message.endsWith(`"${String(value)}".`);
    return (code === "ERR_UNHANDLED_REJECTION" && this.#plain.find(meant)) || { value: error, frames: [] };
  }

  #framesOf(value: unknown): KeptFrame[] | undefined {
    if (isObject(value)) return this.#errors.get(value);
    return this.#plain.find((thrown) => Object.is(thrown.value, value))?.frames;
  }
}
