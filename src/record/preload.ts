// `codemod record` has every Node process and thread of its command load this first, through NODE_OPTIONS.
import Module from "node:module";
import { isMainThread, parentPort } from "node:worker_threads";
import { armFromEnvironment } from "../debugger/preload.js";
import { hasSoundHooks } from "../engine/node-version.js";
import { traceRequired } from "./in-memory/commonjs.js";
import { hookImport, hookLoaderThread } from "./in-memory/es-modules.js";
import { type SubstituteFor, substitutes } from "./in-memory/sources.js";
import { Recorder } from "./recorder.js";
import { writeLog } from "./run-log.js";
import { followJest, JEST_RUNTIME } from "./runners/jest.js";
import { followMocha, MOCHA_MAIN } from "./runners/mocha.js";
import { followNodeTest } from "./runners/node-test.js";
import { viteSubstitute, withRecordPlugin } from "./runners/vitest.js";
import { RECORD_VARIABLE, RECORDER_KEY, type RecordSettings } from "./settings.js";

function start(settings: RecordSettings): void {
  const recorder = new Recorder(settings);
  const tracer = settings.choices && recorder.tracer(settings.choices.all);
  const ownFiles = tracer && substitutes(tracer, recorder.warn);
  const substituteFor: SubstituteFor = (file) => viteSubstitute(file, recorder) ?? ownFiles?.(file);
  const value = Object.assign(recorder, { withPlugin: withRecordPlugin.bind(null, recorder) });
  Object.defineProperty(process, Symbol.for(RECORDER_KEY), { value });

  // Node's thread for module hooks is the only one without a port.
  if (!isMainThread && !parentPort) {
    if (!hasSoundHooks()) hookLoaderThread(substituteFor);
    return;
  }
  if (isMainThread) writeLog(settings.log, { kind: "started" });
  if (process.env.NODE_V8_COVERAGE || process.env.NYC_CONFIG) recorder.warnOfCoverage();
  traceRequired(substituteFor);
  hookImport(substituteFor);
  followNodeTest(recorder);
  afterEachRequire((path, exports) => {
    if (JEST_RUNTIME.test(path)) followJest(exports, recorder, ownFiles);
    else if (MOCHA_MAIN.test(path)) followMocha(exports, recorder);
  });
  armFromEnvironment();
}

function afterEachRequire(listener: (path: string, exports: never) => void): void {
  const prototype = Module.prototype as unknown as { exports: never; load(path: string): void };
  const { load } = prototype;
  prototype.load = function (path: string): void {
    load.call(this, path);
    listener(path, this.exports);
  };
}

const given = process.env[RECORD_VARIABLE];
const { bun, deno } = process.versions;
if (given && !bun && !deno && !(Symbol.for(RECORDER_KEY) in process)) {
  const settings = JSON.parse(given) as RecordSettings;
  if (typeof process.getBuiltinModule === "function") start(settings);
  else writeLog(settings.log, { kind: "warning", message: `Node ${process.version} is too old to be recorded` });
}
