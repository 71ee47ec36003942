import { inspect } from "node:util";
import { expect, test } from "vitest";
import { runMain, runTraced } from "../support/traced.js";

const brief = (events) => events.map(({ event, member, value }) => [event, member, value]);

test("reads, writes and deletions of fields are recorded, from inside and outside", async () => {
  const { events } = await runTraced(
    `class A { n = 1; #hidden = "a"; static count = 0
       change() { this.n++; this.#hidden = "b"; this.added = true; A.count = 5 } drop() { delete this.n } }
     function outsider(a) { a.n = 7 }
     function main() { const a = new A(); outsider(a); a.change(); a.drop() }`,
    { events: "get,set,del" },
  );
  expect(brief(events)).toEqual([
    ["set", "count", 0],
    ["set", "n", 1],
    ["set", "#hidden", "a"],
    ["set", "n", 7],
    ["get", "n", 7],
    ["set", "n", 8],
    ["set", "count", 5],
    ["set", "added", true],
    ["set", "#hidden", "b"],
    ["del", "n", undefined],
  ]);
  expect([events[3], events[8], events[9]].map(({ by }) => by.split(" ")[0])).toEqual([
    "outsider",
    "A.change",
    "A.drop",
  ]);
});

test("--member narrows the fields, and the methods stay quiet", async () => {
  const code = "class A { a = 1; b = 2; m() { this.a = this.b = 3 } }; const main = () => new A().m()";
  expect(brief((await runTraced(code, { events: "all", member: "b" })).events)).toEqual([
    ["set", "b", 2],
    ["set", "b", 3],
  ]);
});

test("a getter's value is on its get event when returns are not recorded", async () => {
  const code = "class A { get x() { return 4 } }; const main = () => new A().x";
  expect(brief((await runTraced(code, { events: "get" })).events)).toEqual([["get", "x", 4]]);
});

test("fields are not recorded by default", async () => {
  const { events } = await runTraced("class A { n = 1; m() { this.n++ } }; const main = () => new A().m()");
  expect(events.map(({ event }) => event)).toEqual(["call", "return"]);
});

test("watched objects copy, print, freeze, seal and inherit as plain ones do", async () => {
  const code = `class A { n = 1; list = [2]; static s = 1 }; class B extends A {}
    const attempt = (run) => { try { return run() } catch (error) { return error.name } }
    function main() {
      const a = new A(), heir = Object.create(a), frozen = Object.freeze(new A()), sealed = Object.seal(new A())
      heir.n = 5; B.s = 2; new Proxy(a, {}).list = [3]
      return [a, { ...a }, JSON.stringify(a), structuredClone(a), heir.n, A.s, B.s,
        attempt(() => { frozen.n = 2 }), attempt(() => { sealed.n = 2; return sealed.n })]
    }`;
  expect(inspect((await runTraced(code, { events: "all" })).result)).toBe(inspect(runMain(code)));
});
