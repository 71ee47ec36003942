import { inspect } from "node:util";
import { expect, test } from "vitest";
import { wrapTrace } from "../../src/runtime/index.js";
import { project, repository } from "../support/project.js";

class Account {
  #cents = 0;
  owner = "a";
  get cents() {
    return this.#cents;
  }
  get broken() {
    throw new Error("no");
  }
  pay(amount, _password) {
    if (amount < 0) throw new RangeError("negative");
    this.#cents += amount;
    return this;
  }
}

function watch(object, options = {}) {
  const events = [];
  const wrapped = wrapTrace(object, { hook: (event) => events.push(event), ...options });
  return { wrapped, events, names: () => events.map(({ event, member }) => `${event} ${member}`) };
}

test("all six events, on an object with #private members", () => {
  const { wrapped, events, names } = watch(new Account());
  expect(wrapped.pay(2, "x").cents).toBe(2);
  wrapped.owner = "b";
  delete wrapped.owner;
  expect(() => wrapped.pay(-1)).toThrow(RangeError);
  expect(names()).toEqual(["call pay", "return pay", "get cents", "set owner", "del owner", "call pay", "raise pay"]);
  expect(events[0]).toMatchObject({ class: "Account", args: [2, { $text: "[hidden]" }] });
});

test("the stand-in looks like the object", () => {
  const { wrapped } = watch(new Account());
  expect([wrapped instanceof Account, wrapped.constructor, wrapped.pay.name, wrapped.pay.length]).toEqual([
    true,
    Account,
    "pay",
    2,
  ]);
  expect(wrapped.pay).toBe(wrapped.pay);
  expect([inspect(wrapped), JSON.stringify(wrapped)]).toEqual(["Account { owner: 'a' }", '{"owner":"a"}']);
});

test("arrays, Map, Set and Date work", () => {
  const list = watch([1, 2]);
  list.wrapped.push(3);
  list.wrapped.length = 2;
  expect([Array.isArray(list.wrapped), [...list.wrapped], Object.keys(list.wrapped)]).toEqual([
    true,
    [1, 2],
    ["0", "1"],
  ]);
  expect(list.names().slice(0, 3)).toEqual(["call push", "return push", "set length"]);
  const map = watch(new Map()).wrapped;
  expect([map.set(1, 2).get(1), map.size, [...map]]).toEqual([2, 1, [[1, 2]]]);
  expect(watch(new Set([1])).wrapped.has(1)).toBe(true);
  expect(JSON.stringify([+watch(new Date(5)).wrapped, watch(new Date(0)).wrapped])).toBe(
    '[5,"1970-01-01T00:00:00.000Z"]',
  );
});

test.each([Object.freeze, Object.seal])("%o: the methods are still traced, and the lock still holds", (lock) => {
  const { wrapped, names } = watch(lock({ n: 1, twice: (x) => x * 2 }));
  expect([Object.isSealed(wrapped), Object.isFrozen(wrapped)]).toEqual([true, lock === Object.freeze]);
  expect([wrapped.twice(2), Reflect.set(wrapped, "n", 2), Reflect.set(wrapped, "new", 2)]).toEqual([
    4,
    lock === Object.seal,
    false,
  ]);
  expect(names()).toContain("call twice");
  expect([...watch(lock([1, 2])).wrapped]).toEqual([1, 2]);
  expect(Object.isFrozen(Object.freeze(watch([1]).wrapped))).toBe(true);
});

test.each([
  [{ which: "pay" }, ["call pay", "return pay"]],
  [{ which: ["owner", "cents"] }, ["get cents", "set owner"]],
  [{ which: (_, value) => typeof value === "string" }, ["set owner"]],
  [{ events: ["get", "return"] }, ["return pay", "get cents"]],
])("%o chooses", (options, expected) => {
  const { wrapped, names } = watch(new Account(), options);
  wrapped.owner = String(wrapped.pay(1).cents);
  expect(names()).toEqual(expected);
});

test("each object gets a label of its own, unless one is given", () => {
  const labels = [{}, {}, { label: "mine" }].map((options) => {
    const { wrapped, events } = watch(new Account(), options);
    wrapped.pay(1);
    return events[0].label;
  });
  expect(labels).toEqual([expect.stringMatching(/^Account#\d+$/), expect.not.stringMatching(labels[0]), "mine"]);
});

test("a hook recovers only by saying so", () => {
  const recovering = wrapTrace(new Account(), { hook: (_, raised) => raised?.recover(raised.error.message) });
  expect([recovering.pay(-1), recovering.broken]).toEqual(["negative", "no"]);
  expect(() => wrapTrace(new Account(), { hook: () => true }).pay(-1)).toThrow("negative");
});

test("bad arguments are named", () => {
  expect(() => wrapTrace(5)).toThrow("wrapTrace needs an object, not 5");
  expect(() => wrapTrace({}, { events: ["read"] })).toThrow('wrapTrace knows no event "read"');
});

test("the default hook prints, and a hook or test that throws warns once and breaks nothing", () => {
  const script = `import { wrapTrace } from ${JSON.stringify(`${repository}dist/runtime.js`)};
    wrapTrace({ n: 1 }, { label: "box" }).n;
    const loud = wrapTrace([], { hook() { throw new Error("oops") } });
    const late = wrapTrace([], { async hook() { throw new Error("late") } });
    const picky = wrapTrace([], { which() { throw new Error("picky") } });
    console.log(loud.push(1), loud.push(2), late.push(1), picky.push(1));`;
  expect(project({ "a.mjs": script }).node(["a.mjs"])).toMatchObject({
    status: 0,
    stdout: "1 2 1 1\n",
    stderr: "[box] · get Object.n = 1\ncodemod-kit: a trace hook or condition threw Error: oops; the program goes on\n",
  });
});
