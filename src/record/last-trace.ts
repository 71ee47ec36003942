import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "./cache-folder.js";
import { readText } from "./files.js";

const POINTER = "last-trace";

/** The trace that `codemod record` last wrote in this project, if it is still there. */
export function lastTrace(cwd: string = process.cwd()): string | undefined {
  const cache = cacheFolder(cwd);
  const path = cache && readText(join(cache, POINTER));
  return path && existsSync(path) ? path : undefined;
}

export function rememberTrace(cache: string, path: string): void {
  writeFileSync(join(cache, POINTER), path);
}
