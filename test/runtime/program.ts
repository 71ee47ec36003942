import { distFile } from "../../src/engine/dist-file.js";
import { project } from "../support/project.js";
import { traceText } from "../support/traced.js";

/** Runs CommonJS in a process of its own, traced in memory or plain. `lines` is the tree without its times. */
export function runProgram(code, { env = {}, node = process.execPath, plain = false, ...options } = {}) {
  const text = plain ? code : traceText(code, { path: "/project/a.cjs", runtime: "preloaded", ...options }).text;
  const app = project({ "a.cjs": text });
  const result = app.run(node, [...(plain ? [] : ["--require", distFile("trace.cjs")]), "a.cjs"], { env });
  const lines = result.stderr
    .replace(/ \([\d.]+[µm]?s\)$/gm, "")
    .split("\n")
    .filter(Boolean);
  const records = () =>
    app
      .read(env.CODEMOD_TRACE_FILE)
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  return { ...result, lines, records };
}
