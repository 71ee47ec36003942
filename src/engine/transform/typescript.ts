import { createRequire } from "node:module";
import type { ts } from "ts-morph";

let compiler: typeof ts | undefined;

/** The compiler that ts-morph bundles. Loading it takes longer than most runs, so it waits for the first need. */
export function typescript(): typeof ts {
  compiler ??= load();
  return compiler;
}

function load(): typeof ts {
  const require = createRequire(import.meta.url);
  try {
    // The very module that ts-morph hands out as `ts`, without the cost of loading the rest of ts-morph.
    return createRequire(require.resolve("ts-morph"))("@ts-morph/common/dist/typescript.js") as typeof ts;
  } catch {
    return (require("ts-morph") as { ts: typeof ts }).ts;
  }
}
