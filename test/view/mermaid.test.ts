import fc from "fast-check";
import { expect, test } from "vitest";
import { printable } from "../../src/runtime/format.js";
import { mermaid } from "../../src/view/formats/mermaid.js";
import { parseMermaid } from "./parse-mermaid.js";
import { forests, hostile, lines, recursion, render, shop, traceOf, view } from "./traces.js";

test("draws calls between classes", async () => {
  const ticks = [30, 32, 34].map((start) => ({ name: "Clock.tick", at: [start, start + 1] }));
  const diagram = await render(mermaid, traceOf([shop[0], shop[2], ...ticks, { name: "Cart.#pay", at: [40] }]));
  expect(diagram).toBe(
    lines(
      "sequenceDiagram",
      "  actor caller",
      "  participant c1 as Cart",
      "  participant c2 as Stock",
      "  participant c3 as Clock",
      "  caller->>+c1: new()",
      "  deactivate c1",
      '  caller->>+c1: add("jam", 99)',
      "  c1->>+c1: total()",
      "  c1-->>-c1: 8",
      '  c1->>+c2: take("jam")',
      "  c2--x-c1: RangeError: too many",
      "  c1--x-caller: RangeError: too many",
      "  caller->>+c3: tick()",
      "  deactivate c3",
      "  Note over c3: the call above, 2 more times",
      "  caller->>+c1: #35;pay()",
      "  Note over c1: never returned",
      "  deactivate c1",
    ),
  );
  expect((await parseMermaid(diagram)).participants).toEqual(["caller", "Cart", "Stock", "Clock"]);
  await expect(parseMermaid(`${diagram}  deactivate c1\n`)).rejects.toThrow("inactive participant");
});

test("any trace gives a diagram that parses", async () => {
  const property = fc.asyncProperty(forests, async ({ all, roots }) => {
    const { messages } = await parseMermaid(await render(mermaid, traceOf(roots) + traceOf(roots, { pid: 7 })));
    expect(messages.filter((text) => /^\w\(\d+\)$/.test(text))).toHaveLength(all.length * 2);
  });
  await fc.assert(property, { seed: 4, numRuns: 10 });
  expect((await parseMermaid(await render(mermaid, ""))).messages).toEqual([]);
});

test("Mermaid reads traced text as that text", async () => {
  const words = [...hostile, "end", "participant", "wrap: x", "nowrap: x", "a@{ b }", "x as y", "-", "+1", "title: x"];
  const texts = fc.string({ unit: fc.constantFrom(..."#;:%{}<>&$`@\"'\\-+()[],= ax1"), minLength: 1, maxLength: 12 });
  const property = fc.asyncProperty(
    texts.filter((text) => text.trim() !== ""),
    async (text) => {
      const trace = traceOf([{ name: "x.y", class: text, member: text, at: [0, 1], value: { $text: text } }]);
      const shown = printable(text);
      expect(await parseMermaid(await render(mermaid, trace))).toEqual({
        config: {},
        participants: ["caller", shown.trim()],
        messages: [`${shown}()`.trim(), shown.trim()],
      });
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 100, examples: words.map((word) => [word]) });
});

test("a big trace is cut to a diagram that Mermaid accepts", async () => {
  const { stdout, stderr } = view(traceOf(recursion(5000)), "--format", "mermaid");
  expect(stderr).toBe(
    "warning: The diagram stops after 200 calls and leaves out 4,800 more calls. Narrow it with a filter.\n",
  );
  expect((await parseMermaid(stdout)).messages).toContain("… 4,800 more calls");

  const wide = await render(
    mermaid,
    traceOf(recursion(5000)).replaceAll(
      /"args":\[\]|"value":0/g,
      `"args":["${"<".repeat(80)}"],"value":"${"<".repeat(80)}"`,
    ),
  );
  expect(wide.length).toBeGreaterThan(30_000);
  expect(wide.length).toBeLessThan(50_000);
});
