import { attach } from "./attach.js";
import { quietReads } from "./capture.js";
import { fileOutput } from "./file-output.js";
import { setFilter } from "./filter.js";
import { setting, warnOnce } from "./host.js";
import { followPromises } from "./promise-scopes.js";
import { endTest, followTests, startTest, writeSource } from "./records.js";
import { RUNTIME_KEY } from "./table.js";
import { type LiveEvent, state } from "./tracer.js";
import { treeOutput } from "./tree-output.js";
import { wrap } from "./wrap.js";

/** What the copies of the runtime share. Later releases may add to it, and change nothing that is here. */
export interface Runtime {
  attach: typeof attach;
  quietReads: typeof quietReads;
  setFilter: typeof setFilter;
  subscribe: typeof subscribe;
  wrap: typeof wrap;
  followTests: typeof followTests;
  startTest: typeof startTest;
  endTest: typeof endTest;
  writeSource: typeof writeSource;
}

/** The one runtime of this thread. The package holds a copy, and so does each traced project; the first to load serves all. */
export function runtime(): Runtime {
  if (!(RUNTIME_KEY in globalThis)) {
    const value: Runtime = {
      attach,
      quietReads,
      setFilter,
      subscribe,
      wrap,
      followTests,
      startTest,
      endTest,
      writeSource,
    };
    Object.defineProperty(globalThis, RUNTIME_KEY, { value, configurable: true });
    applySettings();
  }
  return Reflect.get(globalThis, RUNTIME_KEY) as Runtime;
}

function applySettings(): void {
  const choice = setting("CODEMOD_TRACE") ?? "on";
  if (/^(0|off|false|no)$/i.test(choice)) return;
  if (!/^(1|on|true|yes)$/i.test(choice)) setFilter({ match: choice });
  const depth = setting("CODEMOD_TRACE_DEPTH");
  if (depth && /^\d+$/.test(depth)) setFilter({ depth: Number(depth) });
  else if (depth) warnOnce("depth", `CODEMOD_TRACE_DEPTH is ${JSON.stringify(depth)}, not a whole number; ignoring it`);
  const path = setting("CODEMOD_TRACE_FILE");
  state.file = path === undefined ? undefined : fileOutput(path);
  state.tree = treeOutput();
  refresh();
}

function subscribe(hook: (event: LiveEvent) => void, live: boolean): () => void {
  const list = live ? "liveHooks" : "hooks";
  let isSubscribed = true;
  // The lists are replaced, not changed, because a hook may subscribe or leave while an event is being handed out.
  state[list] = [...state[list], hook] as (typeof hook)[];
  refresh();
  return () => {
    const index = isSubscribed ? state[list].indexOf(hook) : -1;
    isSubscribed = false;
    state[list] = state[list].filter((_, at) => at !== index) as (typeof hook)[];
    refresh();
  };
}

function refresh(): void {
  state.on = state.tree !== undefined || state.hooks.length + state.liveHooks.length > 0;
  if (state.on) followPromises();
}
