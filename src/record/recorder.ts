import { shownPath } from "../engine/files/paths.js";
import { now, timeOrigin } from "../runtime/host.js";
import { runtime } from "../runtime/instance.js";
import { FORMAT_1_KEY, RUNTIME_KEY } from "../runtime/table.js";
import { CachedTracer } from "./in-memory/cached-tracer.js";
import type { InMemoryOptions } from "./in-memory/options.js";
import type { RuntimeImport } from "./in-memory/runtime-import.js";
import type { FileTracer } from "./in-memory/sources.js";
import { writeLog } from "./run-log.js";
import { RecordedTest } from "./runners/recorded-test.js";
import type { RecordSettings } from "./settings.js";

const RUNTIME_KEYS = [RUNTIME_KEY, FORMAT_1_KEY];

/** The runtime watches every promise, which launchers and compilers should not pay for. */
function startRuntimeOnDemand(): void {
  for (const key of RUNTIME_KEYS) {
    const get = (): unknown => {
      for (const waiting of RUNTIME_KEYS) Reflect.deleteProperty(globalThis, waiting);
      runtime();
      return Reflect.get(globalThis, key);
    };
    Object.defineProperty(globalThis, key, { get, configurable: true });
  }
}

/** What `codemod record` keeps in each thread of its command. */
export class Recorder {
  readonly settings: RecordSettings;

  constructor(settings: RecordSettings) {
    this.settings = settings;
    startRuntimeOnDemand();
  }

  /** Keeps a warning for the closing lines. */
  readonly warn = (message: string): void => writeLog(this.settings.log, { kind: "warning", message });

  /** For coverage tools that take no notice of our source maps. */
  warnOfCoverage(): void {
    this.warn("coverage counted the added code too, so take its figures from a plain run");
  }

  /** A tracer that tells `record` of each file and of its warnings, and so gives none itself. */
  tracer(options: InMemoryOptions, runtimeImport?: RuntimeImport): FileTracer {
    const { root, cache, log } = this.settings;
    const tracer = new CachedTracer(root, options, cache, { runtime: runtimeImport, namesFromRoot: true });
    return {
      wants: (path) => tracer.wants(path),
      trace: (path, text) => {
        const { code, map, warnings, sources, matched } = tracer.trace(path, text);
        for (const message of warnings) this.warn(message);
        if (code !== undefined) writeLog(log, { kind: "traced", time: timeOrigin + now(), sources, matched });
        return { code, map, warnings: [] };
      },
    };
  }

  /** Gives a test runner's context the runtime of this thread, so that all calls share one file and one count. */
  share(context: object): void {
    for (const key of RUNTIME_KEYS) {
      Object.defineProperty(context, key, { value: Reflect.get(globalThis, key), configurable: true });
    }
  }

  /** A test, by the names of its suites and its own. */
  test(names: string[], path: string | undefined, isConcurrent: boolean): RecordedTest {
    return new RecordedTest(names.join(" > "), path && shownPath(path, this.settings.root), isConcurrent);
  }
}
