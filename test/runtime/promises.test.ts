import { runInNewContext } from "node:vm";
import { describe, expect, onTestFinished, test } from "vitest";
import { subscribe, wrapTrace } from "../../src/runtime/index.js";
import { nodes } from "../support/project.js";
import { runProgram } from "./program.js";

const STORE = `class Store { save() { return Promise.reject(new Error("disk full")); } }
class Api { async save() { return new Store().save(); } }
class A { give(value) { return value; } make(run) { return run(); } }
const a = new A(), pause = () => new Promise((resolve) => setTimeout(resolve));\n`;

/** Each way to make a promise, with each way to use it. The log has the order of the microtasks, and each rejection. */
const MATRIX = `${STORE}
const log = [];
process.on("unhandledRejection", (error, promise) => log.push("unhandled " + error + (promise === last)));
process.on("rejectionHandled", () => log.push("handled late"));
const makers = [
  () => Promise.resolve(1), () => Promise.reject("no"),
  () => pause().then(() => 1), () => pause().then(() => { throw "no"; }),
  async () => { await pause(); await 5; await null; throw "no"; },
  async () => { await 5; return Promise.reject("no"); },
  () => new Promise((_, reject) => setTimeout(reject, 0, "no")),
  () => (async function* () { await pause(); await 5; throw "no"; })().next(),
  () => { const own = (async () => { await 0; a.give(own); await 5; throw "no"; })(); return own; },
];
const note = (what) => log.push("got " + what);
const users = [
  () => {}, (p) => p.then(note, note), (p) => p.then(note), (p) => p.finally(note),
  async (p) => { try { note(await p); } catch (error) { note(error); } },
  (p) => Promise.all([p]).then(note, note), (p) => (async () => p)().then(note, note),
  async (p) => { await pause(); await pause(); p.catch(note); },
];
let last;
(async () => {
  for (const make of makers) for (const use of users) {
    let made;
    last = a.make(() => (made = make()));
    log.push(last === made, Reflect.ownKeys(last).length);
    use(last);
    for (let tick = 0; tick < 6; tick++) { await 0; log.push(tick); }
    for (let turn = 0; turn < 4; turn++) await pause();
  }
  console.log(log.join());
})();`;

describe.each(nodes)("%s", (node) => {
  test("identity, microtask order and unhandled rejections stay, and every outcome is seen", () => {
    const traced = runProgram(MATRIX, { node, env: { CODEMOD_TRACE_FILE: "t.ndjson" } });
    expect(traced.stdout).toContain("unhandled notrue");
    expect(traced.stdout).toBe(runProgram(MATRIX, { node, plain: true }).stdout);
    const outcomes = traced.records().filter(({ v, member }) => v === 2 && member === "make");
    const expected = [1, "no", 1, "no", "no", "no", "no", "no", "no"].flatMap((result) => Array(8).fill(result));
    expect(outcomes.map(({ event, value, error }) => (event === "resolve" ? value : error))).toEqual(expected);
  });

  test("the tree shows each outcome in place of the promise, also of one that nothing awaits", () => {
    const { lines, status, stdout } = runProgram(
      `${STORE} (async () => {
        await new Api().save().catch(() => {});
        a.give(await a.make(async () => 4));
        const values = ["a\\n'\\"\`\\\\\\u001b", -0, 5n, null, undefined, true, Symbol("s"), new Proxy({}, {}),
          { get [Symbol.toStringTag]() { console.log("ran"); }, get n() { console.log("ran"); } }];
        for (const value of values) a.make(() => Promise.resolve(value));
        for (const _ of [1, 2]) a.make(() => new Promise(() => {}));
        await pause();
        new Store().save();
      })();`,
      { node },
    );
    expect([status, stdout]).toEqual([1, ""]);
    expect(lines.filter((line) => /^ *[←✗…]|give/.test(line) && !line.includes("class"))).toEqual([
      "  ✗ Store.save rejected Error: disk full",
      "✗ Api.save rejected Error: disk full",
      "← A.make = 4",
      "→ A.give(4)",
      "← A.give = 4",
      '← A.make = "a\\n\'\\"`\\\\\\u001b"',
      ...["-0", "5n", "null"].map((text) => `← A.make = ${text}`),
      "← A.make",
      ...["true", "{ n: [Getter] }", "Symbol(s)", "[Proxy]"].map((text) => `← A.make = ${text}`),
      "✗ Store.save rejected Error: disk full",
      "… A.make never settled (2 calls)",
    ]);
  });
});

test("the file marks the return, and adds the outcome in format 2, also just before process.exit", () => {
  const code = `${STORE} new Store().save().catch(() => {}); a.make(() => new Promise(() => {})); process.exit();`;
  const [call, end, , never, outcome, ...rest] = runProgram(code, { env: { CODEMOD_TRACE_FILE: "t" } }).records();
  expect(end).toMatchObject({ v: 1, event: "return", id: call.id, promise: true, value: { $text: "[Promise]" } });
  expect([never.promise, rest]).toEqual([true, []]);
  const error = { $error: "Error", message: "disk full" };
  expect(outcome).toMatchObject({ v: 2, event: "reject", id: call.id, member: "save", error });
  expect(outcome.duration).toBeCloseTo(outcome.time - call.time, 1);
});

test("an async body that waits for ever never settles, and a generator that is left is not named", () => {
  const { lines } = runProgram(`class A { async wait(promise) { await promise; } *count() { yield 1; } }
    new A().wait(Promise.resolve()); new A().wait(new Promise(() => {})); new A().count().next();`);
  expect(lines.filter((line) => line.startsWith("…"))).toEqual(["… A.wait never settled"]);
});

describe("hooks", () => {
  const listen = (options) => {
    const events = [];
    onTestFinished(subscribe((event) => events.push(event), options));
    return events;
  };
  const give = (value, events = ["call", "return", "raise"]) => wrapTrace({ give: () => value }, { events }).give();
  const brief = (events) => events.map(({ event, promise }) => event + (promise ? "*" : "")).join(" ");

  test("only those that ask see outcomes", async () => {
    const [plain, live, asked] = [listen(), listen({ live: true }), listen({ promises: true, live: true })];
    const result = { n: 1 };
    await give(Promise.resolve(result));
    expect([plain, live, asked].map(brief)).toEqual(["call return", "call return", "call return* resolve"]);
    expect([...plain, ...live].some((event) => "promise" in event)).toBe(false);
    expect(asked[2].value).toBe(result);
  });

  test("a promise from another realm is watched, and one that is returned again is reported again", async () => {
    const events = listen({ promises: true });
    const promise = runInNewContext("Promise.resolve(new Map([[1, 2]]))");
    await give(promise);
    await new Promise((resolve) => setTimeout(resolve));
    give(promise);
    expect(brief(events)).toBe("call return* resolve call return* resolve");
    expect(events[5].value).toEqual({ $type: "Map", $entries: [[1, 2]] });
  });

  test("an outcome comes before the code that awaits it, however late that began to wait", async () => {
    const events = listen({ promises: true });
    const promise = give(new Promise((resolve) => setTimeout(resolve, 0, "late")));
    await 0;
    await promise;
    expect(events.at(-1)).toMatchObject({ event: "resolve", value: "late" });
  });

  test("thenables and subclasses are not touched", async () => {
    const events = listen({ promises: true });
    let runs = 0;
    class Lazy extends Promise {
      constructor(start) {
        super(start);
        runs++;
      }
    }
    // biome-ignore lint/suspicious/noThenProperty: a thenable is what is tested
    const lazy = { then: () => runs++ };
    for (const value of [lazy, Lazy.resolve(), Object.assign(Promise.resolve(), lazy)]) give(value);
    await new Promise((resolve) => setTimeout(resolve));
    expect([runs, brief(events)]).toEqual([1, "call return call return call return"]);
  });

  test("with raise alone, a rejection is recorded and a value is not", async () => {
    const events = listen({ promises: true });
    await give(Promise.resolve(), ["raise"]);
    await give(Promise.reject(1), ["raise"]).catch(() => {});
    expect(brief(events)).toBe("reject");
  });
});
