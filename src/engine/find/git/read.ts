import { existsSync, readFileSync } from "node:fs";
import { decode } from "../../files/encoding.js";

/** The bytes of one of git's files. As in git, one that cannot be read says nothing. */
export function readGitBytes(path: string): Buffer | undefined {
  try {
    // Most of them are missing, and an exception costs more than a look.
    return existsSync(path) ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** The text of one of git's files, or "". */
export function readGitText(path: string): string {
  const bytes = readGitBytes(path);
  try {
    return bytes ? decode(bytes).text : "";
  } catch {
    return "";
  }
}
