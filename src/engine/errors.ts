/** A fault in the user's input or surroundings. It is printed as a reason and a hint, with no stack. */
export class CodemodError extends Error {
  override readonly name = "CodemodError";
  /** The offset of the fault in the text that was being read. */
  readonly offset: number | undefined;
  /** The way out. */
  readonly hint: string | undefined;

  constructor(message: string, details: { offset?: number; hint?: string; cause?: unknown } = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.offset = details.offset;
    this.hint = details.hint;
  }
}

/** A fault at a known place of a file, which need not be the one at hand. Its message starts with that place. */
export class PlacedError extends CodemodError {
  constructor(
    readonly place: { path: string; line: number; column: number },
    readonly reason: string,
    hint?: string,
  ) {
    super(`${place.path}:${place.line}:${place.column}: ${reason}`, { hint });
  }
}

/** Also true of one thrown by another copy of this package, which a user's transform may have imported. */
export const isCodemodError = (error: unknown): error is CodemodError =>
  error instanceof Error && error.name === "CodemodError";

/** Whether the call stack ran out. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes("call stack");

/** The error for input on which the call stack ran out. */
export const tooDeep = (): CodemodError => new CodemodError("The file is nested too deeply to be parsed");
