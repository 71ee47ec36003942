import { attach } from "./attach.js";
import { fileOutput } from "./file-output.js";
import { setFilter } from "./filter.js";
import { printable } from "./format.js";
import { attempt, hostGlobal, isDenied, isOff, isOn, numberSetting, setting, warnOnce } from "./host.js";
import { type OlderRuntime, withOlder } from "./older-runtime.js";
import { endTest, followTests, startTest, writeSource } from "./records.js";
import { refresh, subscribe } from "./subscribers.js";
import { FORMAT_1_KEY, RUNTIME_KEY } from "./table.js";
import { shielded, state } from "./tracer.js";
import { treeOutput } from "./tree-output.js";
import { quietReads } from "./values/reflect.js";
import { setShortForm } from "./values/shape.js";
import { wrap } from "./wrap.js";

/** What the copies of the runtime share. Later releases may add to it, and change nothing that is here. */
export interface Runtime {
  attach: typeof attach;
  quietReads: typeof quietReads;
  setFilter: typeof setFilter;
  subscribe: typeof subscribe;
  wrap: typeof wrap;
  addShortForm: typeof addShortForm;
  followTests: typeof followTests;
  startTest: typeof startTest;
  endTest: typeof endTest;
  writeSource: typeof writeSource;
}

/** The one runtime of this thread. The package holds a copy, and so does each traced project; the first to load serves all. */
export function runtime(): Runtime {
  own ??= RUNTIME_KEY in globalThis ? undefined : start();
  return hostGlobal<Runtime>(RUNTIME_KEY) ?? (own as Runtime);
}

/** Serves this copy's callers where the global object is frozen. */
let own: Runtime | undefined;

function start(): Runtime {
  const older = hostGlobal<OlderRuntime>(FORMAT_1_KEY);
  const value: Runtime = {
    ...{ attach, quietReads, setFilter, subscribe, wrap, addShortForm },
    ...{ followTests, startTest, endTest, writeSource },
    ...(older && withOlder(older)),
  };
  for (const key of older ? [RUNTIME_KEY] : [RUNTIME_KEY, FORMAT_1_KEY]) {
    Reflect.defineProperty(globalThis, key, { value, configurable: true });
  }
  applySettings();
  return value;
}

function applySettings(): void {
  if (isOff("CODEMOD_TRACE")) return;
  if (isDenied({ name: "env", variable: "CODEMOD_TRACE_FILE" })) {
    const flags = "--allow-env, and --allow-write for a trace file";
    warnOnce("deno", `the CODEMOD_TRACE settings cannot be read, so all calls are printed. Deno needs ${flags}`);
  }
  const match = setting("CODEMOD_TRACE");
  if (match !== undefined && !isOn("CODEMOD_TRACE")) setFilter({ match });
  const depth = numberSetting("CODEMOD_TRACE_DEPTH");
  if (depth !== undefined) setFilter({ depth });
  const path = setting("CODEMOD_TRACE_FILE");
  state.file = path === undefined ? undefined : attempt(() => fileOutput(path));
  state.tree = treeOutput();
  refresh();
}

function addShortForm(prototype: object, describe: (value: object) => unknown): () => void {
  return setShortForm(prototype, (value, type) => {
    const text = shielded(describe, value, `the short form of ${printable(type)}`);
    return typeof text === "string" ? text : undefined;
  });
}
