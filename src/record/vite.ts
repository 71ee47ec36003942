// `codemod-kit/vite`. It imports nothing of Vite's, which is no dependency of this package.
import { readFileSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import type { SourceMap } from "magic-string";
import { distFile } from "../engine/dist-file.js";
import { parseSource } from "../engine/transform/parse.js";
import { typescript } from "../engine/transform/typescript.js";
import { checkOptions, type InMemoryOptions } from "./in-memory/options.js";
import { MemoryTracer } from "./in-memory/tracer.js";

export type { InMemoryOptions as TracePluginOptions };

/** A plugin for the `plugins` of a Vite or Vitest config. */
export interface TracePlugin {
  name: string;
  enforce: "pre";
}

const RUNTIME_ID = "virtual:codemod-kit/trace";
const RESOLVED_ID = `\0${RUNTIME_ID}`;

/** A file that is imported as text or as an address is not run, and a classic worker cannot import the runtime. */
const NOT_A_MODULE = /[?&](raw|url|type=classic)(&|$)/;

/** Traces classes in memory as Vite or Vitest loads them, with the choices of `codemod trace`. No file changes. */
export function trace(options: InMemoryOptions = {}): TracePlugin {
  checkOptions(options, "trace() of codemod-kit/vite");
  const runtimePath = distFile("trace.cjs");
  let tracer: MemoryTracer;
  const hooks = {
    // Vitest lifts `vi.hoisted` above all imports, ours included. Vite alone ignores this.
    config: (): object => ({ test: { setupFiles: [runtimePath] } }),
    configResolved({ root }: { root: string }): void {
      tracer = new MemoryTracer(resolve(root), options);
    },
    resolveId: (id: string): object | undefined =>
      id === RUNTIME_ID ? { id: RESOLVED_ID, moduleSideEffects: true } : undefined,
    load: (id: string): string | undefined => (id === RESOLVED_ID ? readFileSync(runtimePath, "utf8") : undefined),
    transform(
      this: { warn(message: string): void },
      text: string,
      id: string,
    ): { code: string; map: SourceMap } | undefined {
      const file = id.replace(/\?.*/, "");
      if (!isAbsolute(file) || NOT_A_MODULE.test(id)) return undefined;
      const path = resolve(file);
      const traced = tracer.wants(path) ? tracer.trace(path, text, (message) => this.warn(message)) : undefined;
      if (!traced) return undefined;
      const { offset, isCommonJs } = placeForRuntime(path, text);
      traced.appendLeft(offset, isCommonJs ? `require(${JSON.stringify(runtimePath)});` : `import "${RUNTIME_ID}";`);
      return { code: traced.toString(), map: traced.generateMap({ source: file, hires: true, includeContent: true }) };
    },
  };
  return { name: "codemod-kit:trace", enforce: "pre", ...hooks };
}

/** After the directives, which must stay first, and before the imports, which may run this file's classes in a cycle. */
function placeForRuntime(path: string, text: string): { offset: number; isCommonJs: boolean } {
  const ts = typescript();
  const file = parseSource(path, text, { parents: false });
  const first = file.statements.find(
    (node) => !(ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression)),
  );
  const isCommonJs = !ts.isExternalModule(file) && (/\.c[jt]s$/.test(path) || /\brequire\(|\bexports\b/.test(text));
  return { offset: first?.getStart(file) ?? 0, isCommonJs };
}
