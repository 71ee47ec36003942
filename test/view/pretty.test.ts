import { expect, test } from "vitest";
import { pretty } from "../../src/view/page/pretty.js";

test("breaks a long value into lines, and leaves its short parts whole", () => {
  const long = "x".repeat(50);
  const value = {
    $error: "CartError",
    message: "too many",
    $$ref: [long, { $text: "… 2 more" }],
    "by name": { $type: "Map", $entries: [[long, { $type: "Item", price: 2 }]] },
    seen: { $type: "Set", $items: [long] },
    $more: 3,
  };
  expect(pretty(value)).toBe(`CartError: too many {
  $ref: [
    "${long}",
    … 2 more
  ],
  "by name": Map {
    "${long}" => Item { price: 2 }
  },
  seen: Set {
    "${long}"
  },
  … 3 more
}`);
});
