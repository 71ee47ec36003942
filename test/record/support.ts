import { readFileSync } from "node:fs";
import { shownName } from "../../src/runtime/format.js";

export const linesOf = (path) =>
  readFileSync(path, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

const shownCall = (call) => `${shownName(call)}(${(call.args ?? []).join(", ")})`;

/** Runs `codemod record` in a project, and gives its result with the lines and the calls of its trace. */
export function record(app, command, { flags = [], ...options } = {}) {
  const result = app.codemod(["record", "--out", app.path("trace.ndjson"), ...flags, "--", ...command], options);
  const lines = result.status === 2 && result.stderr.startsWith("error") ? [] : linesOf(app.path("trace.ndjson"));
  const opened = lines.filter(({ event }) => event === "call");
  return { ...result, output: result.stdout + result.stderr, lines, opened, calls: opened.map(shownCall) };
}

/** Each test's outcome and calls, by its name. Calls that belong to no test are under "". */
export function testsOf({ lines, opened }) {
  const callsOf = (id) => opened.filter(({ test }) => test === id).map(shownCall);
  const ends = lines.filter(({ event }) => event === "test-end");
  const names = ends.map(({ name }) => name);
  if (new Set(names).size < names.length) throw new Error(`A test ended twice: ${names.join(", ")}`);
  const tests = ends.map(({ id, name, outcome }) => [name, [outcome, ...callsOf(id)]]);
  return { "": callsOf(undefined), ...Object.fromEntries(tests) };
}

/** A class and a function, in JavaScript or with types, as an ES module or CommonJS. */
export function shop({ typed = false, commonJs = false } = {}) {
  const [number, string, exported] = [typed ? ": number" : "", typed ? ": string" : "", commonJs ? "" : "export "];
  return `${typed ? "interface Unused {\n  gone: true;\n}" : "//\n//\n//"}
${exported}class Cart {
  add(count${number}) { return this.#double(count); }
  #double(count${number}) { return count * 2; }
}
${exported}function mark(name${string}) { return name; }
${commonJs ? "module.exports = { Cart, mark };" : ""}`;
}

export const USE = 'console.log(mark("a"), new Cart().add(2));';
export const CALLS = ["mark(a)", "Cart.add(2)", "Cart.#double(2)"];

/**
 * One suite for every runner. `left` and `right` can only pass side by side, and each makes a call from a timer while
 * the other runs. `leaks` leaves work behind that runs during `next`.
 */
export function suite({ head, equal, beforeAll = "beforeAll", together }) {
  const concurrent = `${together}
  beforeEach(async () => { await new Promise((resolve) => setTimeout(resolve)); mark("each"); });
  const gates = [gate(), gate()];
  const meet = (side, name) => async () => {
    mark(name);
    gates[side].open();
    await gates[1 - side].opened;
    await new Promise((resolve) => setTimeout(() => resolve(mark(name + " later"))));
  };
  TOGETHER("left", meet(0, "left"));
  TOGETHER("right", meet(1, "right"));
});`.replaceAll("TOGETHER", together?.includes("concurrency") ? "it" : "it.concurrent");
  return `${head}
const gate = () => {
  let open = () => {};
  return { opened: new Promise((resolve) => { open = () => resolve(1); }), open };
};
describe("shop", () => {
  ${beforeAll}(() => { mark("all"); });
  afterEach(() => { mark("after"); });
  it("adds", () => { ${equal("new Cart().add(2)", 4)}; });
  it("fails", async () => { ${equal("new Cart().add(3)", 7)}; });
  it.skip("waits", () => {});
});
describe("work", () => {
  const [began, done] = [gate(), gate()];
  it("leaks", () => { began.opened.then(() => setTimeout(() => { mark("leaked"); done.open(); })); });
  it("next", async () => { began.open(); await done.opened; });
});
${together ? concurrent : ""}`;
}

export const SEQUENTIAL_TESTS = {
  "": ["mark(all)"],
  "shop > adds": ["passed", "Cart.add(2)", "Cart.#double(2)", "mark(after)"],
  "shop > fails": ["failed", "Cart.add(3)", "Cart.#double(3)", "mark(after)"],
  "shop > waits": ["skipped"],
  "work > leaks": ["passed", "mark(leaked)"],
  "work > next": ["passed"],
};

export const ALL_TESTS = {
  ...SEQUENTIAL_TESTS,
  "together > left": ["passed", "mark(each)", "mark(left)", "mark(left later)"],
  "together > right": ["passed", "mark(each)", "mark(right)", "mark(right later)"],
};

export const ASSERT = { equal: (actual, expected) => `assert.strictEqual(${actual}, ${expected})` };

export const EXPECT = {
  equal: (actual, expected) => `expect(${actual}).toBe(${expected})`,
  together: 'describe("together", () => {',
};

export const nodeTestSuite = (from) =>
  suite({
    ...ASSERT,
    head: `import assert from "node:assert"; import { afterEach, before, beforeEach, describe, it } from "node:test";
import { Cart, mark } from "${from}";`,
    beforeAll: "before",
    together: 'describe("together", { concurrency: 2 }, () => {',
  });
