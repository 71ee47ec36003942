import { getSystemErrorMap } from "node:util";
import { CodemodError } from "../errors.js";

/** The code of a system error, such as `ENOENT`. */
export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Puts a system error into plain words, after what was being tried. Any other error is given back as it is. */
export function explainSystemError(attempt: string, error: unknown): unknown {
  const { errno, code } = (error ?? {}) as NodeJS.ErrnoException;
  if (typeof errno !== "number") return error;
  const reason = code === "ELOOP" ? "its symbolic links form a loop" : getSystemErrorMap().get(errno)?.[1];
  return new CodemodError(`${attempt}: ${reason ?? "system error"} (${code})`, { cause: error });
}
