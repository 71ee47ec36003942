// Vitest takes plugins only from a config, so `record` adds its own to the one that Vitest hands to Vite.
import { distFile } from "../../engine/dist-file.js";
import { digest } from "../digest.js";
import { readText } from "../files.js";
import type { InMemoryOptions } from "../in-memory/options.js";
import { type FileTracer, pathOf, type Substitute } from "../in-memory/sources.js";
import {
  addToCacheKey,
  PLUGIN_NAME,
  pathOfModule,
  resolvedId,
  transformHook,
  type VitestContext,
  virtualModules,
} from "../in-memory/vite-plugin.js";
import type { Recorder } from "../recorder.js";
import { RECORDER_KEY } from "../settings.js";
import { failureReporter } from "./vitest-reporter.js";

const NAME = "codemod-kit:record";
/** As a file of an installed package, it would be left to Node, which may find no `vitest` from there. */
const SETUP = "virtual:codemod-kit/record-setup";
const VITE_MAIN = /vite[\\/]dist[\\/]node[\\/]index\.js$/;
const RECORDER = `process[Symbol.for("${RECORDER_KEY}")]`;

/** With a query, the same file is another module, and has no substitute. */
const VITE_WITH_PLUGIN = `import * as vite from "./index.js?plain";
export * from "./index.js?plain";
export const createServer = (config, ...rest) => vite.createServer(${RECORDER}.withPlugin(config), ...rest);
export const resolveConfig = (config, ...rest) => vite.resolveConfig(${RECORDER}.withPlugin(config), ...rest);
`;

const reporting = new WeakSet<unknown[]>();

interface Plugin {
  name?: string;
  api?: { options?: InMemoryOptions; isReplaced?: boolean };
}

/** The text to run in place of Vite's entry point. */
export function viteSubstitute(file: unknown, { warn }: Recorder): Substitute | undefined {
  const path = (typeof file === "string" || file instanceof URL) && VITE_MAIN.test(String(file)) && pathOf(file);
  return path ? { path, original: readText(path) ?? "", traced: VITE_WITH_PLUGIN, warn } : undefined;
}

/** A config of Vitest's with the plugin added. Any other stays as it is: a build must not come out traced. */
export function withRecordPlugin(recorder: Recorder, config?: { plugins?: unknown[] }): object | undefined {
  const plugins = config?.plugins ?? [];
  const names = (plugins.flat(Number.POSITIVE_INFINITY) as (Plugin | undefined)[]).map((plugin) => plugin?.name ?? "");
  if (names.includes(NAME) || !names.some((name) => /^vitest(:|$)/.test(name))) return config;
  return { ...config, plugins: [...plugins, recordPlugin(recorder)] };
}

function recordPlugin(recorder: Recorder): object {
  const runtime = { specifier: "virtual:codemod-kit/record", path: distFile("trace.cjs") };
  const modules = virtualModules({
    [runtime.specifier]: () => `${RECORDER}.share(globalThis);`,
    [SETUP]: () => readText(distFile("record-vitest.mjs")) ?? "",
  });
  let tracer: FileTracer | undefined;
  let ownPlugin: Plugin["api"];
  return {
    name: NAME,
    enforce: "pre",
    configResolved({ plugins }: { plugins: Plugin[] }): void {
      const { choices } = recorder.settings;
      ownPlugin = choices && plugins.find(({ name }) => name === PLUGIN_NAME)?.api;
      if (ownPlugin) ownPlugin.isReplaced = true;
      tracer = choices && recorder.tracer(ownPlugin ? besideOwnPlugin(recorder, ownPlugin) : choices.all, runtime);
    },
    configureVitest(context: VitestContext): void {
      const { config } = context.project;
      // Each project has a plugin of its own.
      const { reporters } = context.vitest.config;
      if (!reporting.has(reporters)) reporters.push(failureReporter(recorder));
      reporting.add(reporters);
      if (config.browser?.enabled) {
        recorder.warn("Vitest's browser mode is not recorded, as a page cannot write the trace file");
        tracer = undefined;
        if (ownPlugin) ownPlugin.isReplaced = false;
        return;
      }
      if (config.experimental?.viteModuleRunner === false) {
        recorder.warn("Calls are not given to their tests, as Vitest's viteModuleRunner is off");
      } else {
        // Without isolation, Vitest 4 finds a set-up file by its resolved id to run it again.
        config.setupFiles = [resolvedId(SETUP), ...config.setupFiles];
      }
      // A cached module passes no `transform`, so this is also where `record` hears of it.
      addToCacheKey(context, ({ id, sourceCode }) => {
        const path = pathOfModule(id);
        return path && tracer?.wants(path) ? digest(tracer.trace(path, sourceCode).code ?? "") : modules.load(id);
      });
    },
    ...modules,
    transform: transformHook(() => tracer),
  };
}

/** Tests that assert on calls were written for the choices of the project's plugin, so only flags change those. */
function besideOwnPlugin({ settings, warn }: Recorder, { options }: NonNullable<Plugin["api"]>): InMemoryOptions {
  const { stored, given } = settings.choices ?? {};
  const chosen = { ...stored, ...JSON.parse(JSON.stringify(options ?? {})), ...given };
  if (chosen.functions === undefined && chosen.function === undefined) {
    warn("The trace() plugin in the Vitest config chose what to trace. Add --functions for functions too.");
  }
  return chosen;
}
