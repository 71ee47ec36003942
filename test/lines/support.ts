import { typescript } from "../../src/engine/transform/typescript.js";
import { fileOutput } from "../../src/runtime/file-output.js";
import { state } from "../../src/runtime/tracer.js";
import { tree } from "../../src/view/formats/tree.js";
import { loadCalls } from "../../src/view/read/load.js";
import { project } from "../support/project.js";
import { record, traceText } from "../support/traced.js";

export const withLines = (code, options = {}) =>
  traceText(code, { runtime: "preloaded", functions: true, lines: "*", ...options }).text;

export const toJavaScript = (text, path = "") =>
  path.endsWith("ts") ? typescript().transpile(text, { target: typescript().ScriptTarget.ESNext }) : text;

/** Runs code that defines `main`, as a sloppy script. */
export const runScript = (code) => new Function(`${code}\n;return main();`)();

/** Runs code with the lines of `f` recorded to a file, and gives its result and the calls as `view` loads them. */
export async function recordLines(code, options = {}) {
  const path = project({ "t.ndjson": "" }).path("t.ndjson");
  const traced = toJavaScript(withLines(code, { lines: "f", exclude: "main", ...options }), options.path);
  const { result } = await record(async () => {
    state.file = fileOutput(path);
    try {
      return await runScript(traced);
    } finally {
      state.file = undefined;
    }
  });
  return { result, calls: await loadCalls(path, {}, () => {}) };
}

/** The tree of such a run, without times and with single spaces. */
export async function story(code, options = {}) {
  const { calls } = await recordLines(code, options);
  const text = [...tree(calls, { fold: true, wide: true, paint: (_, plain) => plain })].join("");
  return text
    .trimEnd()
    .split("\n")
    .map((line) => line.replace(/ {2}[\d.]+[µm]?s$/, "").trim());
}
