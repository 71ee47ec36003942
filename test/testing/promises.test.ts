import { expect, test } from "vitest";
import { recordTrace } from "../../src/testing/vitest.js";
import { traced } from "../support/consumer.js";

const Store = traced(`return class Store {
  load(key) { return Promise.resolve({ _raw: 1, key }); }
  save() { return Promise.reject(new RangeError("disk full")); }
  wait(promise) { return promise; }
  async count() { return 2; }
}`);

async function use(options) {
  const recording = recordTrace(options);
  const store = new Store();
  await store.load("a");
  await store.save().catch(() => {});
  await store.count();
  store.wait(new Promise(() => {}));
  return recording;
}

test("resolved and rejected see through a promise, and returned and raised do not", async () => {
  const recording = await use();
  expect(recording).toHaveTraced("Store.load", { resolved: { _raw: 1, key: "a" } });
  expect(recording).toHaveTraced("Store.load", { returned: expect.any(Promise) });
  expect(recording).toHaveTraced("Store.count", { resolved: 2 });
  for (const rejected of [RangeError, "disk", /full$/]) expect(recording).toHaveTraced("Store.save", { rejected });
  expect(recording).not.toHaveTraced("Store.save", { raised: RangeError });
  expect(recording).not.toHaveTraced("Store.save", { resolved: expect.anything() });
});

test.each([
  ["Store.load", { resolved: { _raw: 1, key: "b" } }, 'resolved.key: expected "b", got "a"'],
  ["Store.save", { resolved: 1 }, "it rejected RangeError: disk full"],
  ["Store.wait", { rejected: Error }, "its promise has not settled"],
  ["Store.wait", { resolved: 1, rejected: 1 }, "cannot have both resolved and rejected"],
  ["load", {}, 'Name a method with its class, as "Store.load"'],
])("a miss of %s %j says why", async (name, details, reason) => {
  const recording = await use();
  expect(() => expect(recording).toHaveTraced(name, details)).toThrow(reason);
});

test("snapshots and events have outcomes only on request", async () => {
  const plain = await use();
  expect(plain.events).toHaveLength(8);
  expect(plain).toMatchInlineSnapshot(`
    Store.load("a") → [Promise]
    Store.save() → [Promise]
    Store.count() → 2
    Store.wait([Promise]) → [Promise]
  `);
  expect(await use({ promises: true, shortForms: true })).toMatchInlineSnapshot(`
    Store.load("a") → resolved { key: "a", _raw: 1 }
    Store.save() ✗ rejected RangeError: disk full
    Store.count() → 2
    Store.wait([Promise]) … not settled
  `);
});

let release = () => {};
const shared = new Promise((resolve) => {
  release = resolve;
});

test.concurrent.for([1, 2])("test %i gets the outcome of a promise that another settles", async (n, { expect }) => {
  const recording = recordTrace();
  const waiting = new Store().wait(shared);
  if (n === 2) release(5);
  await waiting;
  await new Promise((resolve) => setTimeout(resolve));
  expect(recording).toHaveTraced("Store.wait", { resolved: 5, times: 1 });
});
