// Jest loads a project's files itself, into a context for each test file. Its `Runtime` is handed all that we need.
import { shownPath } from "../../engine/files/paths.js";
import { digest } from "../digest.js";
import type { SubstituteFor } from "../in-memory/sources.js";
import type { Recorder } from "../recorder.js";
import { type CircusHandler, circusHandler } from "./jest-circus.js";

export const JEST_RUNTIME = /[\\/]jest-runtime[\\/]build[\\/]index\.js$/;

interface Environment {
  global: object;
  handleTestEvent?: CircusHandler;
  teardown(): unknown;
}

type Transform = (path: string, options: { isInternalModule?: boolean }, text?: string) => unknown;
type CacheKey<Key> = (text: string, path: string, options: unknown) => Key;

interface ScriptTransformer {
  transform: Transform;
  transformAsync: Transform;
  _getCacheKey?: CacheKey<string>;
  _getCacheKeyAsync?: CacheKey<Promise<string>>;
}

type Coverage = { collectCoverage?: boolean } | undefined;
type RuntimeArguments = [unknown, Environment, unknown, ScriptTransformer, unknown, Coverage, testPath: string];

export function followJest(
  exports: { default: new (...args: RuntimeArguments) => object },
  recorder: Recorder,
  substituteFor: SubstituteFor | undefined,
): void {
  const traced = new WeakSet<ScriptTransformer>();
  exports.default = new Proxy(exports.default, {
    construct(Runtime, args: RuntimeArguments, subclass) {
      const [, environment, , transformer, , coverage, testPath] = args;
      if (coverage?.collectCoverage) recorder.warnOfCoverage();
      recorder.share(environment.global);
      const unloaded = (): void =>
        recorder.warn(`${shownPath(testPath, recorder.settings.root)} failed to load, so none of its tests ran`);
      followEnvironment(environment, circusHandler(recorder, testPath, environment.global), unloaded);
      if (substituteFor && !traced.has(transformer)) traceBefore(transformer, substituteFor);
      traced.add(transformer);
      return Reflect.construct(Runtime, args, subclass);
    },
  });
}

function followEnvironment(environment: Environment, handler: CircusHandler, unloaded: () => void): void {
  const own = environment.handleTestEvent?.bind(environment);
  const teardown = environment.teardown.bind(environment);
  let isLoading = false;
  environment.teardown = () => {
    if (isLoading) unloaded();
    return teardown();
  };
  environment.handleTestEvent = (event, state) => {
    if (event.name === "setup" || event.name === "run_start") isLoading = event.name === "setup";
    handler(event, state);
    return own?.(event, state);
  };
}

/** Hands the traced text to whichever transformer the project has, or to none. */
function traceBefore(transformer: ScriptTransformer, substituteFor: SubstituteFor): void {
  const tracedPaths = new Set<string>();
  for (const name of ["transform", "transformAsync"] as const) {
    const transform = transformer[name].bind(transformer);
    transformer[name] = (path, options, text) => {
      const substitute = options.isInternalModule ? undefined : substituteFor(path);
      if (substitute) tracedPaths.add(path);
      return transform(path, options, substitute?.traced ?? text);
    };
  }
  // The well-known transformers put the text into their cache key, but a project's own may not.
  const apart = (key: string, text: string, path: string): string => (tracedPaths.has(path) ? digest(key + text) : key);
  const { _getCacheKey: keyOf, _getCacheKeyAsync: promisedKeyOf } = transformer;
  if (!keyOf || !promisedKeyOf) return;
  transformer._getCacheKey = (text, path, options) => apart(keyOf.call(transformer, text, path, options), text, path);
  transformer._getCacheKeyAsync = async (text, path, options) =>
    apart(await promisedKeyOf.call(transformer, text, path, options), text, path);
}
