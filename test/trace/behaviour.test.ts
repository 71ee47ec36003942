import { describe, expect, test } from "vitest";
import { lineage, runMain, runTraced, traceText, untraceText } from "../support/traced.js";

const SAME = {
  "#private members": [
    "class A { #n = 1; #inc() { return ++this.#n } m() { return this.#inc() } }; const main = () => new A().m()",
    2,
  ],
  "the engine's messages about an awaited value": [
    `class A { async a() { const { b } = await null } async c() { (await {}).d() } async e() { for (const f of await 1); } }
     const main = () => Promise.all(["a", "c", "e"].map((m) => new A()[m]().catch((e) => e.stack.includes(e.message) && e.message)))`,
    [
      "Cannot destructure property 'b' of '(intermediate value)' as it is null.",
      "(intermediate value).d is not a function",
      "(intermediate value) is not iterable",
    ],
  ],
  "internal slots": [
    "class A extends Map { m(k) { return this.has(k) } }; const main = () => new A([['k', 1]]).m('k')",
    true,
  ],
  "name and length": [
    "class A { m(a, b, c = 1, d) {} f = (x) => x }; const main = () => [new A().m, new A().f].map((f) => [f(), f.name, f.length])",
    [
      [undefined, "m", 2],
      [undefined, "f", 1],
    ],
  ],
  "no `this` before super()": [
    `class B { constructor(v) { this.v = v } get g() { return 10 } }
     class A extends B { constructor() { super([1].map(x => x + 1)) } m() { return this.v[0] + super.g } }
     const main = () => new A().m()`,
    12,
  ],
  "a derived constructor that throws before super()": [
    `class A extends Object { constructor() { throw "early" } }
     const main = () => { try { new A() } catch (error) { return error } }`,
    "early",
  ],
  "promise identity": [
    `const p = Object.assign(Promise.resolve(1), { cancel() {} }); class A { m() { return p } }
     const main = () => { const q = new A().m(); return [q === p, typeof q.cancel, Reflect.ownKeys(q).includes("cancel")] }`,
    [true, "function", true],
  ],
  "a lazy thenable is not run": [
    `let runs = 0; class A { m() { return { then(ok) { ok(++runs) } } } }
     async function main() { new A().m(); await new Promise(r => setTimeout(r, 5)); return runs }`,
    0,
  ],
  "capturing runs no getter, toString or trap": [
    `let hits = 0
     const trap = new Proxy({}, new Proxy({}, { get() { hits++ } }))
     class A { get [Symbol.toStringTag]() { hits++; return 'a' } toString() { hits++ } toJSON() { hits++ } m(x) { return x } }
     const main = () => { const a = new A(); a.self = a; a.m(a, trap, Object.create(trap), { get x() { hits++ } }); return hits }`,
    0,
  ],
  "a returned function stays anonymous": [
    "class A { m() { return () => {} } n() { return class {} } }; const main = () => [new A().m().name, new A().n().name]",
    ["", ""],
  ],
  "a class on a line that starts like a comment": [
    "/* a class */ const n = 2\n * new class { m() { return 3 } }().m(); const main = () => n",
    6,
  ],
  "`this` may be anything": [
    "class A { m() { return this } }; const main = () => [undefined, null, 5].map((self) => A.prototype.m.call(self))",
    [undefined, null, 5],
  ],
  "a default runs once": [
    "let n = 0; class A { m(x = ++n) { return x } f = ({ [++n]: y }) => y }; const main = () => [new A().m(), new A().f({ 2: 'y' }), n]",
    [1, "y", 2],
  ],
  "the user's own names are left alone": [
    "const __trace = 1, __tc = 2; class A { m(__tr) { return __trace + __tc + __tr } }; const main = () => new A().m(3)",
    6,
  ],
  "a full stack is the program's own RangeError": [
    `class A { m() { return this.m() } ok() { return 1 } }
     const main = () => { try { new A().m() } catch (error) { return [error.name, new A().ok()] } }`,
    ["RangeError", 1],
  ],
};

test.each(Object.entries(SAME))("%s", async (_, [code, expected]) => {
  const { result, events } = await runTraced(code);
  expect(await runMain(code)).toEqual(expected);
  expect(result).toEqual(expected);
  expect(events.at(-1)).toMatchObject({ parent: null, depth: 0 });
  expect(untraceText(traceText(code).text)).toBe(code);
});

test("arguments are recorded as they were at the call", async () => {
  const { events } = await runTraced("class A { m(xs) { xs.push(2) } }; const main = () => new A().m([1])");
  expect(events[0].args).toEqual([[1]]);
});

test("an arrow's destructured parameters are put together again", async () => {
  const code =
    "class A { f = ({ a, b: [c], ...d }, e, f) => 0 }; const main = () => new A().f({ a: 1, b: [2], z: 3 }, 4)";
  expect((await runTraced(code)).events[0].args).toEqual([{ a: 1, b: [2], z: 3 }, 4]);
});

test("every kind of member is named as it is written", async () => {
  const { events } = await runTraced(`
    const Cart = class { constructor() { this.#hide() } #hide() {} static make() { return new this() }
      get size() { return 1 } set size(n) {} "two words"() {} *[Symbol.iterator]() {} arrow = () => {} }
    function main() { const c = Cart.make(); c.size = c.size; c["two words"](); [...c]; c.arrow() }`);
  expect(events.filter((event) => event.open).map((e) => [e.event, e.class, e.member, e.kind, e.static])).toEqual([
    ["call", "Cart", "make", "method", true],
    ["call", "Cart", "constructor", "constructor", undefined],
    ["call", "Cart", "#hide", "method", undefined],
    ["get", "Cart", "size", "accessor", undefined],
    ["set", "Cart", "size", "accessor", undefined],
    ["call", "Cart", "two words", "method", undefined],
    ["call", "Cart", "[Symbol.iterator]", "method", undefined],
    ["call", "Cart", "arrow", "method", undefined],
  ]);
});

describe("parents", () => {
  const parents = async (code) => lineage((await runTraced(code)).events);

  test("a generator owns its calls, and not its caller's between steps", async () => {
    const { result, events } = await runTraced(`const log = []
      class B { one() { return 1 } other() {} }
      class A extends B { *m() { try { log.push(yield super.one()); yield 2 } finally { log.push('end'); this.one() } } }
      function main() { const a = new A(), g = a.m(); g.next(); a.other(); g.next('in'); g.return(); return log }`);
    expect(result).toEqual(["in", "end"]);
    expect(lineage(events)).toEqual(["> m", "m > one", "> other", "m > one"]);
  });

  test("concurrent calls keep their own children, also after a rejection", async () => {
    const code = `const wait = (n) => new Promise((r) => setTimeout(r, n))
      class A { leaf(n) {} async run(n) { await wait(n); this.leaf(n); try { await Promise.reject() } catch { this.leaf(-n) } } }
      async function main() { const a = new A(), both = [a.run(30), a.run(1)]; a.leaf(0); await Promise.all(both) }`;
    expect(await parents(code)).toEqual([
      "> run30",
      "> run1",
      "> leaf0",
      "run1 > leaf1",
      "run1 > leaf-1",
      "run30 > leaf30",
      "run30 > leaf-30",
    ]);
  });

  test("untraced async functions and callbacks of promises carry the parent", async () => {
    const code = `async function helper(a) { await null; a.leaf(1) }
      class A { leaf(n) {} async run() { await helper(this); await Promise.resolve().then(() => this.leaf(2)) } }
      async function main() { const a = new A(); await a.run(); a.leaf(3) }`;
    expect(await parents(code)).toEqual(["> run", "run > leaf1", "run > leaf2", "> leaf3"]);
  });

  test("for await keeps the loop's calls apart from the stream's", async () => {
    const code = `class A { leaf(n) {} async *stream() { yield 1; this.leaf(2) }
        async run() { for await (const n of this.stream()) this.leaf(n); this.leaf(3) } }
      async function main() { const a = new A(), running = a.run(); a.leaf(0); await running }`;
    expect(await parents(code)).toEqual([
      "> run",
      "run > stream",
      "> leaf0",
      "run > leaf1",
      "stream > leaf2",
      "run > leaf3",
    ]);
  });
});

describe("what cannot be traced safely is skipped and reported", () => {
  test.each([
    ["class A { async m() { await using x = f() } }", "`await using` suspends it at a place where no code can be put"],
    ["class A { m() { var f; function f() {} } }", "it declares f twice, which a `try` block does not allow"],
    [
      "class A extends B { x = 1; constructor() { super(f); function f() {} } }",
      "code up to `super()` uses f, which is declared after it",
    ],
    [
      "class A { async m(c) { for (;;) { const {\n next } = await f(c); c = next } } }",
      "the type of an awaited value in a loop would come to depend on itself; annotate that variable",
    ],
  ])("%s", (code, reason) => {
    const member = code.includes("super") ? "constructor" : "m";
    expect(traceText(code, { path: "/project/a.ts" })).toEqual({
      text: code,
      notes: [`A.${member} is not traced: ${reason}.`],
    });
  });
});
