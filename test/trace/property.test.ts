import fc from "fast-check";
import { format } from "prettier";
import { expect, test } from "vitest";
import { typescript } from "../../src/engine/transform/typescript.js";
import { generatedProgram } from "../support/generated-class.js";
import { record, runMain, traceText, untraceText } from "../support/traced.js";

const runs = (count) => ({ seed: Number(process.env.SEED ?? 20), numRuns: count * Number(process.env.MORE ?? 1) });
const settings = fc.record({
  // The generated code is valid in both languages, which are traced in different ways.
  path: fc.constantFrom("/project/a.mjs", "/project/a.mts"),
  events: fc.constantFrom(undefined, "all"),
  function: fc.constant(["m?", "m?.run", 'on("m?")']),
  class: fc.constant("*"),
});

const toJavaScript = (text, path) =>
  path.endsWith("js") ? text : typescript().transpile(text, { target: typescript().ScriptTarget.ESNext });

test("a traced program logs the same things in the same ticks, and its calls nest as they were made", async () => {
  await fc.assert(
    fc.asyncProperty(generatedProgram, settings, async (program, options) => {
      const traced = traceText(program, { ...options, runtime: "preloaded" });
      const { result, events } = await record(() => runMain(toJavaScript(traced.text, options.path)));
      expect(result).toEqual(await runMain(program));

      const calls = new Map(events.filter((event) => event.open).map((event) => [event.id, event]));
      const place = (call) => Number(/m(\d)/.exec(call.member)?.[1]);
      const numbered = [...calls.values()].filter((call) => place(call) >= 0);
      expect(numbered.length).toBeGreaterThan(0);
      for (const call of numbered) {
        const parent = calls.get(call.parent);
        expect(parent?.member === "all" || place(parent) === place(call) + 1).toBe(true);
      }
      expect([...calls.values()].filter((call) => call.member === "all").map((call) => call.parent)).toEqual([
        null,
        null,
      ]);
    }),
    runs(150),
  );
});

test("tracing keeps every line where it was, and untrace gives back every byte", () => {
  fc.assert(
    fc.property(generatedProgram, settings, (program, options) => {
      const { text } = traceText(program, options);
      const lineOf = (code) => code.slice(0, code.indexOf("async function main")).split("\n").length;
      expect(text).toContain("__trace(");
      expect(lineOf(text)).toBe(lineOf(program));
      expect(untraceText(text, options.path)).toBe(program);
    }),
    runs(150),
  );
});

test("after a formatter, untrace leaves no tracing and the program does what it did", async () => {
  const styles = fc.record({ semi: fc.boolean(), useTabs: fc.boolean(), printWidth: fc.constantFrom(30, 80, 200) });
  await fc.assert(
    fc.asyncProperty(generatedProgram, settings, styles, async (program, options, style) => {
      const pretty = (text) => format(text, { ...style, filepath: options.path });
      const tidy = await pretty(program);
      const restored = untraceText(await pretty(traceText(tidy, options).text), options.path);
      expect(restored).not.toContain("__t");
      expect(restored.match(/\/\* c \*\/|\/\/ c/g)?.length).toBe(tidy.match(/\/\* c \*\/|\/\/ c/g)?.length);
      expect(await runMain(restored)).toEqual(await runMain(tidy));
    }),
    runs(40),
  );
});
