import { expect, test } from "vitest";
import { tree } from "../../src/view/formats/tree.js";
import { pack, unpack } from "../../src/view/payload.js";
import { lines, load, shop, traceOf } from "./traces.js";

test("a page with room for only some calls gets a whole tree of those, and no other values", async () => {
  const { calls } = await load(traceOf(shop));
  const json = JSON.stringify(pack(calls, 3, "t.ndjson", []));
  const options = { fold: true, paint: (_, text) => text };
  expect([...tree(unpack(JSON.parse(json)), options)].join("")).toBe(
    lines("new Cart()  1.0ms", 'Cart.add("tea", 2) → 2  10.0ms', '  Stock.take("tea") → true  6.0ms'),
  );
  expect(json).not.toContain("jam");
});
