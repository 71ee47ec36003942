import { expect, onTestFinished, test } from "vitest";
import { distFile } from "../../src/engine/dist-file.js";
import { setTraceFilter, subscribe } from "../../src/runtime/index.js";
import { project } from "../support/project.js";
import { lineage, runMain, runTraced, traceText } from "../support/traced.js";

const CODE = `class Cart { add(n) { this.total(n) } total(n) { new Tax().rate(n) } }
class Tax { rate(n) {} }
const main = () => [1, 2].forEach((n) => new Cart().add(n));`;

test.each([
  [{ match: "Cart.*,!Cart.total" }, "> add1, > add2"],
  [{ match: "!*.total" }, "> add1, add1 > rate1, > add2, add2 > rate2"],
  [{ match: "Tax" }, "> rate1, > rate2"],
  [{ depth: 2 }, "> add1, add1 > total1, > add2, add2 > total2"],
  [{ when: (event) => event.args[0] === 2, depth: 1 }, "> add2"],
])("%o", async (filter, expected) => {
  onTestFinished(setTraceFilter(filter));
  expect(lineage((await runTraced(CODE)).events).join(", ")).toBe(expected);
});

test.each([
  [{ CODEMOD_TRACE: "off" }, ""],
  [{ CODEMOD_TRACE: "Cart.*,!Cart.total" }, "→ Cart.add(1)|→ Cart.add(2)"],
  [{ CODEMOD_TRACE: "Tax,Cart.total", CODEMOD_TRACE_DEPTH: "1" }, "→ Cart.total(1)|→ Cart.total(2)"],
])("%o", (env, expected) => {
  const app = project({ "a.mjs": `${CODE}\nmain()` });
  app.codemod(["trace", "a.mjs"]);
  const lines = app.node(["a.mjs"], { env }).stderr.split("\n");
  expect(lines.filter((line) => line && !line.includes("←")).join("|")).toBe(expected);
});

test.each([
  ["price", "price"],
  ["orders", "orders.find"],
  ["find,bus.on", 'bus.on("order placed, paid") orders.find'],
  ['!*("order placed, paid")', "orders.find price"],
])("%s chooses among functions", async (match, expected) => {
  onTestFinished(setTraceFilter({ match }));
  const code = `const orders = { find() {} }, price = () => {}, bus = { on: (_, handle) => handle() };
    function main() { bus.on("order placed, paid", () => { orders.find(); price(); }); }`;
  const { events } = await runTraced(code, { functions: true, exclude: ["main"] });
  const names = events.filter((event) => event.open && event.member !== "bus.on").map((event) => event.member);
  expect(names.join(" ")).toBe(expected);
});

test("a live hook gets the real values, and the traced code that it calls makes no events", () => {
  const seen = [];
  const stop = subscribe((event) => seen.push(event.args?.[0].read()), { live: true });
  const code = "class A { read() { return 7 } m(a) {} }; const main = () => new A().m(new A())";
  runMain(traceText(code, { runtime: "preloaded" }).text);
  stop();
  expect(seen).toEqual([7, undefined]);
});

test("runtimes in many contexts leave one promise hook between them", () => {
  const app = project({
    "a.cjs": `const { promiseHooks } = require("node:v8"), create = promiseHooks.createHook;
      let live = 0;
      promiseHooks.createHook = (hooks) => { live++; const stop = create(hooks); return () => { live--; stop() } };
      const code = require("node:fs").readFileSync(process.argv[2], "utf8");
      for (let i = 0; i < 5; i++) require("node:vm").runInNewContext(code, { process });
      console.log(live);`,
  });
  expect(app.node(["a.cjs", distFile("trace.cjs")]).stdout).toBe("1\n");
});
