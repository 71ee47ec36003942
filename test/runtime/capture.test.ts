import { expect, test } from "vitest";
import { capture } from "../../src/runtime/capture.js";
import { formatValue } from "../../src/runtime/format.js";
import { isSecretName } from "../../src/runtime/secrets.js";
import { runTraced } from "../support/traced.js";

class Item {
  price = 2;
}
const cycle = { name: "loop", self: null };
cycle.self = cycle;
const revoked = Proxy.revocable({}, {});
revoked.revoke();

test.each([
  [[0, -0, Number.NaN, 10n, undefined, null, Symbol("s")], "[0, -0, NaN, 10n, undefined, null, Symbol(s)]"],
  [new Item(), "Item { price: 2 }"],
  [Object.assign(new RangeError("too\nmany"), { code: 7 }), "RangeError: too\\nmany { code: 7 }"],
  [new Map([["token", "x"]]), 'Map { "token" => [hidden] }'],
  [[new Set([1]), Uint8Array.of(1, 2)], "[Set { 1 }, Uint8Array { 1, 2 }]"],
  [[new Date(0), new Date(Number.NaN), /a/gi], "[1970-01-01T00:00:00.000Z, Invalid Date, /a/gi]"],
  [[Promise.resolve(), Item, () => {}, revoked.proxy], "[[Promise], [Function Item], [Function (anonymous)], [Proxy]]"],
  [cycle, '{ name: "loop", self: [Circular] }'],
  [{ a: { b: { c: { d: 1 } } } }, "{ a: { b: { c: [Object] } } }"],
  [JSON.parse('{"$text":"mine","__proto__":1,"a b":2}'), '{ $text: "mine", "a b": 2, __proto__: 1 }'],
  ["\u001b[2J\u202e", '"\\u001b[2J\\u202e"'],
])("%# is shown the same before and after a trip through JSON", (value, shown) => {
  expect(formatValue(capture(value))).toBe(shown);
  expect(formatValue(JSON.parse(JSON.stringify(capture(value))))).toBe(shown);
});

test("a huge value is captured in bounded size", () => {
  const row = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`k${index}`, "x".repeat(10_000)]));
  const captured = capture(new Array(1_000_000).fill(row));
  expect(JSON.stringify(captured).length).toBeLessThan(25_000);
  expect(captured.at(-1)).toEqual({ $text: "… 999980 more" });
});

test("names that mark a secret", () => {
  const secrets = ["password", "newPassword", "API_KEY", "apiKey", "x-auth-token", "#secret", "accesstoken", "Cookie"];
  const others = ["tokenizer", "tokens", "key", "passed", "compass", "author", "secretary"];
  expect([...secrets, ...others].filter(isSecretName)).toEqual(secrets);
});

test("secrets are hidden by parameter, key and member name", async () => {
  const { events } = await runTraced(`
    class A { logIn(user, password, { token }, ...secrets) {} getToken() { return "s" } setPassword(p) {} set pin(secret) {} hasToken() { return true } }
    function main() { const a = new A(); a.logIn("u", "s", { token: "s" }, "s", 1); a.getToken(); a.setPassword("s"); a.pin = "s"; a.hasToken() }`);
  expect(
    events
      .flatMap((event) => event.args ?? event.value ?? [])
      .map(formatValue)
      .join(" "),
  ).toBe('"u" [hidden] { token: [hidden] } [hidden] [hidden] [hidden] [hidden] [hidden] true');
});
