import fs from "node:fs";

// Taken now: while a module loads, `fs.readFileSync` answers with its traced text, and tests may mock the rest.
const { readFileSync, statSync } = fs;

/** A file's text, or `undefined` if it cannot be read. */
export function readText(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

/** When a file last changed, or 0 if there is none. */
export function stampOf(path: string): number {
  try {
    return statSync(path).mtimeMs;
  } catch {
    return 0;
  }
}
