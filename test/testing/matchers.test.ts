import { describe, expect, test } from "vitest";
import { wrapTrace } from "../../src/runtime/index.js";
import { recordTrace } from "../../src/testing/vitest.js";
import { traced } from "../support/consumer.js";

const SOURCE = `return class Cart {
  items = [];
  constructor() {}
  add(item, count) { this.#check(count); this.items.push(item); return this.#price(count); }
  #check(count) { if (count < 1) throw new RangeError("too few"); }
  #price(count) { return count * 4; }
  async later(item) { await new Promise((resolve) => setTimeout(resolve, 1)); return this.add(item, 1); }
  take(value) { return value; }
  login(user, password) {}
  get size() { return this.items.length; }
  down(left) { return left && this.down(left - 1); }
}`;
const Cart = traced(SOURCE);

function shopping() {
  const recording = recordTrace();
  const cart = new Cart();
  cart.add("tea", 2);
  cart.add("cake", 3);
  expect(() => cart.add("soup", 0)).toThrow();
  return recording;
}

function failureOf(assertion) {
  try {
    assertion();
  } catch (error) {
    return error.message;
  }
  throw new Error("The assertion passed");
}

/** What a failure says between its first line and the tree. */
const reasonOf = (assertion) => failureOf(assertion).split("\n\n")[1];

describe("toHaveTraced", () => {
  test.each([
    ["Cart.add", undefined],
    ["new Cart", { args: [] }],
    ["Cart.constructor", {}],
    ["Cart.#price", { args: [2], returned: 8, times: 1 }],
    ["Cart.#*", { times: 5 }],
    ["Cart.add", { args: [expect.any(String), expect.anything()], times: 3 }],
    ["Cart.add", { args: expect.arrayContaining(["cake"]) }],
    ["Cart.#check", { returned: undefined, times: 2 }],
    ["Cart.add", { raised: RangeError, times: 1 }],
    ["Cart.add", { raised: "few" }],
    ["Cart.add", { raised: /^too/g }],
    ["Cart.add", { raised: new RangeError("too few") }],
    ["Cart.add", { raised: expect.objectContaining({ message: "too few" }) }],
    ["Cart.pay", { times: 0 }],
  ])("passes for %s %o, and fails with not", (name, details) => {
    const recording = shopping();
    expect(recording).toHaveTraced(name, details);
    expect(() => expect(recording).not.toHaveTraced(name, details)).toThrow("expected the recording not to have");
  });

  test.each([
    ["Cart.ad", {}, 'No call is named Cart.ad. Did you mean "Cart.add"?'],
    ["set Cart.add", {}, 'No call is named set Cart.add. Did you mean "Cart.add"?'],
    ["Cart.add", { times: 2 }, "It was traced 3 times."],
    ["Cart.add", { args: ["cake"] }, 'Nearest miss: Cart.add("cake", 3) → 12\n  it had 2 arguments, not 1'],
    ["Cart.add", { args: ["cake", 1] }, 'Nearest miss: Cart.add("cake", 3) → 12\n  args[1]: expected 1, got 3'],
    ["Cart.#price", { returned: undefined }, "Nearest miss: Cart.#price(2) → 8\n  returned: expected undefined, got 8"],
    ["Cart.#price", { raised: Error }, "Nearest miss: Cart.#price(2) → 8\n  it returned 8"],
    [
      "Cart.#check",
      { raised: TypeError },
      "Nearest miss: Cart.#check(0) ✗ RangeError: too few\n  it raised RangeError: too few",
    ],
  ])("fails for %s %o, and passes with not", (name, details, reason) => {
    const recording = shopping();
    expect(recording).not.toHaveTraced(name, details);
    expect(reasonOf(() => expect(recording).toHaveTraced(name, details))).toBe(reason);
  });

  test("shows the tree, with the nearest miss marked", () => {
    const recording = shopping();
    expect(failureOf(() => expect(recording).toHaveTraced("Cart.add", { args: ["cake", 3], returned: 9 }))).toBe(
      `expected the recording to have traced Cart.add with args ["cake", 3], returning 9

Nearest miss: Cart.add("cake", 3) → 12
  returned: expected 9, got 12

Recorded calls:
  new Cart()
  Cart.add("tea", 2) → 8
    Cart.#check(2)
    Cart.#price(2) → 8
> Cart.add("cake", 3) → 12
    Cart.#check(3)
    Cart.#price(3) → 12
  Cart.add("soup", 0) ✗ RangeError: too few
    Cart.#check(0) ✗ RangeError: too few
`,
    );
  });

  test("cuts a long tree down to the lines around the miss", () => {
    const recording = recordTrace();
    const cart = new Cart();
    for (let count = 1; count <= 1000; count++) cart.add(`item ${count}`, count);
    const tree = failureOf(() => expect(recording).toHaveTraced("Cart.add", { args: ["item 500", 1], returned: 2000 }))
      .split("Recorded calls:\n")[1]
      .split("\n");
    expect([tree[0], tree[31], ...tree.slice(61)]).toEqual([
      "  … 1,468 calls",
      '> Cart.add("item 500", 500) → 2000',
      "  … 1,473 calls",
      "",
    ]);
  });

  test("names a difference that lies beyond what the tree shows", () => {
    const recording = recordTrace();
    const order = (price) => ({ lines: [...Array(30).fill(0), { price }] });
    new Cart().take(order(1));
    expect(failureOf(() => expect(recording).toHaveTraced("Cart.take", { args: [order(2)] }))).toContain(
      "\n  args[0].lines[30].price: expected 2, got 1\n",
    );
  });

  test("compares secrets, and prints none that was recorded", () => {
    const recording = recordTrace();
    new Cart().login({ token: "t0p" }, "s3cret");
    expect(recording).toHaveTraced("Cart.login", { args: [{ token: "t0p" }, "s3cret"] });
    const failure = failureOf(() => expect(recording).toHaveTraced("Cart.login", { args: [{ token: "a" }, "b"] }));
    expect(failure).toContain('args[0].token: expected "a", got [hidden]\n  args[1]: expected "b", got [hidden]');
    expect(failure + JSON.stringify(recording.events)).not.toMatch(/t0p|s3cret/);
  });

  test("compares values as they were at the call and at the return", () => {
    const recording = recordTrace();
    const list = [1];
    new Cart().take(list).push(2);
    expect(recording).toHaveTraced("Cart.take", { args: [[1]], returned: [1] });
    expect(recording).not.toHaveTraced("Cart.take", { args: [list] });
  });

  test("matches accessors, traced fields and wrapped objects, and records nothing of its own comparing", () => {
    const recording = recordTrace();
    const cart = new (traced(SOURCE, { events: "all" }))();
    cart.items = ["tea"];
    cart.take(cart);
    expect(cart.size).toBe(1);
    wrapTrace(new Map(), { label: "cache" }).set("a", 1);
    const count = recording.events.length;
    expect(recording).toHaveTraced("set Cart.items", { args: [["tea"]] });
    expect(recording).toHaveTraced("get Cart.size", { returned: 1 });
    expect(recording).toHaveTraced("Cart.take", { args: [cart] });
    expect(recording).toHaveTraced("Map.set", { label: "cache", returned: new Map([["a", 1]]) });
    expect(recording).not.toHaveTraced("Map.set", { label: "other" });
    expect(recording.events).toHaveLength(count);
    cart.items = [];
    expect(recording).toHaveTraced("Cart.take", { args: [{ items: ["tea"] }] });
  });

  test("tells a call that is still running, and works with expect.poll", async () => {
    const recording = recordTrace();
    new Cart().later("tea");
    expect(reasonOf(() => expect(recording).toHaveTraced("Cart.later", { returned: 4 }))).toBe(
      'Nearest miss: Cart.later("tea") … still running\n  it is still running',
    );
    await expect.poll(() => recording).toHaveTraced("Cart.later", { returned: 4 });
  });

  test("says what to check when nothing was recorded", () => {
    expect(reasonOf(() => expect(recordTrace()).toHaveTraced("Cart.add"))).toMatch(/^Nothing was recorded/);
  });

  test.each([
    ["add to cart", {}, 'Name a call as "Cart.add"'],
    ["Cart.add", { returns: 1 }, 'cannot have "returns". Did you mean "returned"?'],
    ["Cart.add", [1], "must be an object"],
    ["Cart.add", { args: 1 }, "must have a list as args"],
    ["Cart.add", { times: -1 }, "must have a whole number as times"],
    ["Cart.add", { returned: 1, raised: Error }, "cannot have both"],
  ])("refuses %s %j, even with not", (name, details, message) => {
    expect(() => expect(recordTrace()).not.toHaveTraced(name, details)).toThrow(message);
  });

  test("refuses what is no recording, even with not", () => {
    expect(() => expect([]).not.toHaveTraced("Cart.add")).toThrow("needs the result of recordTrace()");
  });
});

describe("toHaveTracedInOrder", () => {
  test("passes over other calls, and uses each call once", () => {
    const recording = shopping();
    expect(recording).toHaveTracedInOrder(["new Cart", ["Cart.#price", { returned: 12 }], "Cart.add"]);
    expect(recording).toHaveTracedInOrder(["Cart.#price", "Cart.#price"]);
    expect(recording).not.toHaveTracedInOrder(["Cart.#price", "Cart.#price", "Cart.#price"]);
  });

  test("names the step that is out of order or missing", () => {
    const recording = shopping();
    expect(reasonOf(() => expect(recording).toHaveTracedInOrder(["Cart.add", "new Cart"]))).toBe(
      'No new Cart began after Cart.add("tea", 2) → 8\nNearest miss: new Cart()\n  it began too early',
    );
    expect(reasonOf(() => expect(recording).toHaveTracedInOrder(["Cart.add", "Till.open"]))).toBe(
      "No call is named Till.open.",
    );
  });

  test("refuses anything but one list of calls", () => {
    const recording = shopping();
    expect(() => expect(recording).not.toHaveTracedInOrder("Cart.add", "Cart.pay")).toThrow("takes one list");
    expect(() => expect(recording).toHaveTracedInOrder([])).toThrow("takes one list");
    expect(() => expect(recording).toHaveTracedInOrder([["Cart.add", { times: 1 }]])).toThrow('cannot have "times"');
  });
});

describe("toHaveTracedWithin", () => {
  test("looks through any depth and across awaits", async () => {
    const recording = recordTrace();
    const cart = new Cart();
    await Promise.all([cart.later("tea"), cart.later("cake"), cart.add("soup", 5)]);
    expect(recording).toHaveTracedWithin(["Cart.#price", { times: 2 }], "Cart.later");
    expect(recording).toHaveTracedWithin(["Cart.add", { args: ["tea", 1] }], ["Cart.later", { args: ["tea"] }]);
    expect(recording).not.toHaveTracedWithin(["Cart.add", { args: ["tea", 1] }], ["Cart.later", { args: ["cake"] }]);
    expect(recording).not.toHaveTracedWithin("Cart.add", "Cart.add");
    expect(reasonOf(() => expect(recording).toHaveTracedWithin(["Cart.#price", { args: [5] }], "Cart.later"))).toBe(
      "Nearest miss: Cart.#price(5) → 20\n  it was not called within Cart.later",
    );
    expect(reasonOf(() => expect(recording).toHaveTracedWithin("Cart.add", "Till.open"))).toBe(
      "No call is named Till.open.",
    );
  });
});

describe("a recording", () => {
  test("snapshots as a tree with no times or ids", () => {
    const recording = recordTrace();
    new Cart().add("tea", 2);
    wrapTrace({ total: 1 }).total = 2;
    wrapTrace([], { label: "queue" }).push("a\nb");
    expect(recording).toMatchInlineSnapshot(`
      new Cart()
      Cart.add("tea", 2) → 8
        Cart.#check(2)
        Cart.#price(2) → 8
      set Object.total = 2
      [queue] Array.push("a\\nb") → 1
    `);
  });

  test("numbers the levels of a deep recursion", () => {
    const recording = recordTrace();
    new Cart().down(500);
    expect(String(recording).split("\n").at(-1)).toBe(`${" ".repeat(64)}[500] Cart.down(0) → 0`);
  });

  test("can be cleared", () => {
    const recording = shopping();
    recording.clear();
    expect(String(recording)).toBe("(no calls)");
    new Cart();
    expect(recording.events.map(({ event }) => event)).toEqual(["call", "return"]);
  });
});
