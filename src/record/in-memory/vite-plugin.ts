// What the public plugin and the one that `record` gives Vitest share. It imports nothing of Vite's.
import { isAbsolute, resolve } from "node:path";
import { isComponent } from "../../engine/transform/component.js";
import type { SourceMap } from "./source-map.js";
import type { FileTracer } from "./sources.js";

export const PLUGIN_NAME = "codemod-kit:trace";

/** A file that is imported as text, an address or a worker is not what runs, and a classic worker cannot import. */
const NOT_A_MODULE = /[?&](raw|url|(shared)?worker|type=classic)(&|$)/;

/** What Vitest hands to the `configureVitest` hook. */
export interface VitestContext {
  vitest: { config: { reporters: unknown[] } };
  project: {
    config: { setupFiles: string[]; browser?: { enabled?: boolean }; experimental?: { viteModuleRunner?: boolean } };
  };
  defineCacheKeyGenerator?(generator: CacheKeyGenerator): void;
  experimental_defineCacheKeyGenerator?(generator: CacheKeyGenerator): void;
}

type CacheKeyGenerator = (module: { id: string; sourceCode: string }) => string | undefined;

/** The file that a module's id stands for, unless it is virtual or only a part of a component, such as its style. */
export function pathOfModule(id: string): string | undefined {
  const file = id.replace(/\?.*/, "");
  if (!isAbsolute(file) || NOT_A_MODULE.test(id) || (isComponent(file) && file !== id)) return undefined;
  return resolve(file);
}

/** Vitest's cache of modules knows a plugin only by its name, unless the plugin adds to the key. */
export function addToCacheKey(context: VitestContext, generator: CacheKeyGenerator): void {
  (context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator)?.(generator);
}

/** The id of a module that has no file, with the mark that makes other plugins leave it alone. */
export const resolvedId = (name: string): string => (name.startsWith("\0") ? name : `\0${name}`);

/** Modules that have no file, and the hooks that serve them. */
export function virtualModules(sources: Record<string, () => string>): {
  resolveId(id: string): object | undefined;
  load(id: string): string | undefined;
} {
  const byId = new Map(Object.entries(sources).map(([name, source]) => [resolvedId(name), source]));
  return {
    resolveId: (id) => (byId.has(resolvedId(id)) ? { id: resolvedId(id), moduleSideEffects: true } : undefined),
    load: (id) => byId.get(id)?.(),
  };
}

/** The `transform` hook. It runs before those of other plugins, wherever it stands among them. */
export function transformHook(tracer: () => FileTracer | undefined): object {
  return {
    order: "pre",
    handler(this: { warn(message: string): void }, text: string, id: string): { code: string; map?: SourceMap } | null {
      const path = pathOfModule(id);
      const traced = path !== undefined && tracer()?.wants(path) ? tracer()?.trace(path, text) : undefined;
      for (const message of traced?.warnings ?? []) this.warn(message);
      return traced?.code === undefined ? null : { code: traced.code, map: traced.map };
    },
  };
}
