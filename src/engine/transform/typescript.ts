import { createRequire } from "node:module";
import type { ts } from "ts-morph";
import { requireCached } from "./code-cache.js";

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
    const path = createRequire(require.resolve("ts-morph")).resolve("@ts-morph/common/dist/typescript.js");
    return requireCached(path, warm);
  } catch {
    return (require("ts-morph") as { ts: typeof ts }).ts;
  }
}

/** Code with the common kinds of syntax, so that the parser's functions for them are compiled. */
const SAMPLE = `import a, { type B } from "a"; export * as c from "c"; // A comment
export interface D<T extends B = B[]> { readonly a?: T | 1; b(...c: [T]): keyof T & { [K in T]: () => void } }
export class E<T> extends F implements D<T> { #a = 1; constructor(private b: T) { super(); } get c() { return /a/; } }
export default async function g({ a, b: [c] }: D<typeof a>) {
  for (const d of [1]) if (!d) throw new E(\`\${d}\`); else try { await a?.b(<p c="d">{d as B}</p>); } catch {}
  switch (a) { case 1: while (a--) break; } return (e) => (e ? { a, ...c, f() {} } : a[0] + 1);
}`;

function warm({ createSourceFile, forEachChild, ScriptTarget }: typeof ts): void {
  const visit = (node: ts.Node): void => forEachChild(node, visit);
  visit(createSourceFile("sample.tsx", SAMPLE, ScriptTarget.Latest, true));
}
