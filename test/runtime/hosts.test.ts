import { readFileSync } from "node:fs";
import { createContext, runInContext } from "node:vm";
import { expect, test } from "vitest";
import { distFile } from "../../src/engine/dist-file.js";
import { traceText } from "../support/traced.js";
import { runProgram } from "./program.js";

const RUNTIME = readFileSync(distFile("trace.cjs"), "utf8");

/** Runs traced code in a bare realm with these globals, and gives what it printed. */
function inHost(globals, code = "new A().m({ n: 1 })") {
  const lines = [];
  const log = (_, line) => lines.push(line.replace(/ \([\d.]+[µm]?s\)$/, ""));
  const context = createContext({ console: { log, error: log }, ...globals });
  runInContext(RUNTIME, context);
  runInContext(traceText(`class A { m(value) { return value; } }\n${code}`, { runtime: "preloaded" }).text, context);
  return lines;
}

const refuse = () => {
  throw new Error("not here");
};
const TREE = ["→ A.m({ n: 1 })", "← A.m = { n: 1 }"];
const imitation = { writeSync: refuse, performance: {}, promiseHooks: { createHook: refuse } };

test.each([
  ["nothing but a console", {}],
  ["a process that throws at any touch", { process: new Proxy({}, { get: refuse }) }],
  ["a bundler's stand-in for process", { process: { env: {}, cwd: refuse, getBuiltinModule: refuse } }],
  ["a clock that throws", { performance: { now: refuse } }],
  ["modules that are stubs", { process: { getBuiltinModule: () => ({ ...imitation, Buffer }) } }],
])("a host with %s gets its trace", (_, globals) => {
  expect(inHost(globals)).toEqual(TREE);
});

test("in an edge function, no function of process is called or named", () => {
  const called = [];
  const process = new Proxy({ env: {} }, { get: (own, key) => own[key] ?? (() => called.push(key)) });
  expect([inHost({ EdgeRuntime: "edge-runtime", process }), called]).toEqual([TREE, []]);
  expect(
    RUNTIME.match(/^(?!\s*(\/\/|\/?\*)).*(\bprocess\??\.|(?<![\w.])Buffer\.|\brequire\(|\beval\().*/gm),
  ).toBeNull();
});

test("a trace file in a host without files is a warning, and the calls are printed", () => {
  const warning =
    "codemod-kit: cannot write the trace file t: this host has no file system. The calls are printed instead";
  expect(inHost({ CODEMOD_TRACE_FILE: "t" })).toEqual([warning, ...TREE]);
});

test("without Node, objects are shown unless that is turned off, and a promise stays a promise", () => {
  const values = "[new Map([[1, 2]]), new Date(0), /a/, new TypeError('x'), Promise.resolve(), new (class Set {})()]";
  expect(inHost({}, `new A().m(${values})`)[0]).toBe(
    "→ A.m([Map { 1 => 2 }, 1970-01-01T00:00:00.000Z, /a/, TypeError: x, [Promise], Set {}])",
  );
  expect(inHost({}, "new A().m(Promise.resolve())")[1]).toBe("← A.m = [Promise]");
  expect(inHost({ CODEMOD_TRACE_OBJECTS: 0 })).toEqual(["→ A.m([object])", "← A.m = [object]"]);
});

test("a proxy's traced trap makes no events when a value is looked at", () => {
  const code = "new A().m(new Proxy({ n: 1 }, { ownKeys: (own) => new A().m(Reflect.ownKeys(own)) }))";
  expect(inHost({}, code)).toEqual(TREE);
});

test("sandboxes share a file with ids of their own, and one exit listener", () => {
  const { records, stdout } = runProgram(
    `const vm = require("node:vm"), code = require("node:fs").readFileSync(${JSON.stringify(distFile("trace.cjs"))}, "utf8");
    const before = process.listenerCount("exit");
    process.hrtime.bigint = () => 0n;
    for (let i = 0; i < 12; i++) {
      const context = vm.createContext({ process: { env: process.env, getBuiltinModule: process.getBuiltinModule } });
      vm.runInContext(code, context);
      const { wrap, startTest, endTest, followTests } = vm.runInContext("__codemodKit2", context);
      const id = startTest({ name: "test " + i });
      followTests(() => id);
      wrap({ m: async () => i }, {}).m();
      endTest(id, "failed", new Error("x".repeat(1000)));
    }
    console.log(process.listenerCount("exit") - before);`,
    { plain: true, env: { CODEMOD_TRACE_FILE: "t" } },
  );
  const all = records();
  const names = new Map(all.filter(({ event }) => event === "test").map(({ id, name }) => [id, name]));
  const outcomes = all.filter(({ event }) => event === "resolve");
  expect([stdout, new Set(all.map(({ id }) => id)).size]).toEqual(["1\n", 24]);
  expect(outcomes.map(({ test, value }) => names.get(test) === `test ${value}`)).toEqual(Array(12).fill(true));
  expect(all.find(({ event }) => event === "test-end").error.message).toHaveLength(1000);
});
