import { createRequire } from "node:module";
import type { ts } from "ts-morph";

let compiler: typeof ts | undefined;

/** The compiler that ts-morph bundles. Loading it takes longer than most runs, so it waits for the first need. */
export function typescript(): typeof ts {
  compiler ??= (createRequire(import.meta.url)("ts-morph") as { ts: typeof ts }).ts;
  return compiler;
}
