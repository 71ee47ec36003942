// `codemod-kit/vite`. It imports nothing of Vite's, which is no dependency of this package.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { distFile } from "../engine/dist-file.js";
import { cacheFolder } from "./cache-folder.js";
import { CachedTracer } from "./in-memory/cached-tracer.js";
import { checkOptions, type InMemoryOptions, withHintInMessage, withStoredOptions } from "./in-memory/options.js";
import {
  addToCacheKey,
  PLUGIN_NAME,
  pathOfModule,
  transformHook,
  type VitestContext,
  virtualModules,
} from "./in-memory/vite-plugin.js";

export type { InMemoryOptions as TracePluginOptions };

/** A plugin for the `plugins` of a Vite or Vitest config. */
export interface TracePlugin {
  name: string;
  enforce: "pre";
}

/** Traces code in memory as Vite or Vitest loads it, with the choices of `codemod trace`. No file changes. */
export function trace(options: InMemoryOptions = {}): TracePlugin {
  checkOptions(options, "trace() of codemod-kit/vite");
  const runtime = { specifier: "virtual:codemod-kit/trace", path: distFile("trace.cjs") };
  const modules = virtualModules({ [runtime.specifier]: () => readFileSync(runtime.path, "utf8") });
  let tracer: CachedTracer | undefined;
  /** `record` reads the options here, and takes the tracing over. */
  const api = { options, isReplaced: false };
  const hooks = {
    api,
    config: (): object => ({
      // Vitest lifts `vi.hoisted` above all imports, ours included. Vite alone ignores this.
      test: { setupFiles: [runtime.path] },
      // A build bundles each web worker apart, with these plugins only.
      worker: { plugins: () => [trace(options)] },
    }),
    configResolved(config: { root: string }): void {
      const root = resolve(config.root);
      const chosen = withHintInMessage(() => withStoredOptions(root, options));
      tracer = new CachedTracer(root, chosen, cacheFolder(root), { runtime });
    },
    configureVitest(context: VitestContext): void {
      addToCacheKey(context, ({ id }) => {
        const path = pathOfModule(id);
        return path && tracer?.wants(path) ? tracer.key : modules.load(id);
      });
    },
    ...modules,
    transform: transformHook(() => (api.isReplaced ? undefined : tracer)),
  };
  return { name: PLUGIN_NAME, enforce: "pre", ...hooks };
}
