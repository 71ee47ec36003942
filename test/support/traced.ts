import { applyEdits } from "../../src/engine/transform/edits.js";
import { subscribe } from "../../src/runtime/index.js";
import { traceEdits } from "../../transforms/trace/index.js";
import { Selection } from "../../transforms/trace/selection.js";
import { untraceEdits } from "../../transforms/untrace/index.js";

/** Traces text in memory, as the command would, and gives the new text and the notes. */
export function traceText(text, { path = "/project/a.mjs", runtime = "copy", ...options } = {}) {
  const notes = [];
  const report = (message) => notes.push(message);
  const edits = traceEdits({ path, text, selection: new Selection(options), runtime, report });
  return { text: applyEdits(text, edits), notes };
}

export const untraceText = (text, path = "/project/a.mjs") => applyEdits(text, untraceEdits(path, text));

/** Runs code that defines `main`, and gives what `main()` gives. */
export const runMain = (code) => new Function(`"use strict"; ${code}\n;return main();`)();

/** Runs a function, and gives its result and the events that it made. */
export async function record(run) {
  const events = [];
  const stop = subscribe((event) => events.push(event));
  try {
    return { result: await run(), events };
  } finally {
    stop();
  }
}

/** Traces JavaScript that defines `main`, and runs that in this process. */
export const runTraced = (code, options = {}) =>
  record(() => runMain(traceText(code, { ...options, runtime: "preloaded" }).text));

/** Each call as `parent > member`, in the order of starting. */
export function lineage(events) {
  const opened = events.filter((event) => event.open);
  const names = new Map(opened.map((event) => [event.id, event.member + (event.args ?? []).join()]));
  return opened.map((event) => `${names.get(event.parent) ?? ""} > ${names.get(event.id)}`.trim());
}
