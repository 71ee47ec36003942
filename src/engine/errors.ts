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
