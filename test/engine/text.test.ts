import { applyPatch } from "diff";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decode, encode } from "../../src/engine/files/encoding.js";
import { positionAt, positionsIn } from "../../src/engine/position.js";
import { unifiedDiff } from "../../src/engine/report/diff.js";
import { suggest } from "../../src/engine/suggest.js";
import { applyEdits } from "../../src/engine/transform/edits.js";
import { isDeclaration, parseSource } from "../../src/engine/transform/parse.js";

const seeded = { seed: 7, numRuns: 1000 };
const edit = (start, end, text) => ({ start, end, text });

describe("applyEdits", () => {
  test("keeps insertions in order, before a replacement that starts there and after one that ends there", () => {
    const edits = [edit(1, 2, "B"), edit(2, 2, "3"), edit(1, 1, "1"), edit(1, 1, "2"), edit(0, 1, "")];
    expect(applyEdits("abc", edits)).toBe("12B3c");
  });

  test.each([
    [[edit(0, 2, ""), edit(1, 3, "")], "overlaps the one that starts at 1:1"],
    [[edit(0, 2, ""), edit(1, 1, "x")], "overlaps"],
    [[edit(0, 1, "x"), edit(0, 1, "x")], "overlaps"],
    [[edit(2, 1, "")], "is not a span"],
    [[edit(-1, -1, "")], "is not a span"],
    [[edit(0, 4, "")], "is not a span"],
    [[edit(Number.NaN, 1, "")], "is not a span"],
    [[edit(0, 1, undefined)], "must be a string"],
  ])("refuses %j", (edits, message) => expect(() => applyEdits("abc", edits)).toThrow(message));
});

test("positions count LF, CRLF and CR as one line end each", () => {
  const text = "a\nb\r\nc\rd";
  const expected = ["1:1", "1:2", "2:1", "2:2", "2:3", "3:1", "3:2", "4:1", "4:2"];
  for (const locate of [positionsIn(text), (offset) => positionAt(text, offset)]) {
    expect(expected.map((_, offset) => Object.values(locate(offset)).join(":"))).toEqual(expected);
  }
});

test.each([
  ["Crat", ["Cart"]],
  ["cart", ["Cart", "Card", "CartItem"]],
  ["keepElements", ["keep-elements"]],
  ["Invoice", []],
])("suggests for %s", (name, near) =>
  expect(suggest(name, ["CartItem", "Cart", "Card", "keep-elements"])).toEqual(near),
);

describe("encodings", () => {
  const text = 'const é = "ü";\r\n';
  test.each([
    ["utf8", Buffer.from(text)],
    ["utf8", Buffer.from(`\ufeff${text}`)],
    ["utf8", Buffer.from(`\ufeff\ufeff${text}`)],
    ["utf16le", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["utf16le", Buffer.from(text, "utf16le")],
    ["utf16be", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["utf16be", Buffer.from(text, "utf16le").swap16()],
    ["latin1", Buffer.from(text, "latin1")],
  ])("reads and writes %s (%#)", (charset, bytes) => {
    const decoded = decode(bytes);
    expect([decoded.text, decoded.encoding.charset]).toEqual([text, charset]);
    expect(encode(decoded.text, decoded.encoding)).toEqual(bytes);
  });

  test("gives back any bytes that it accepts", () => {
    const piece = fc.oneof(
      fc.integer({ min: 1, max: 255 }).map((byte) => Buffer.of(byte)),
      fc.constantFrom("a", "é", "日", "😀", "\u{10080}", "\ufeff", "\ufffd").map((char) => Buffer.from(char)),
    );
    const roundTrips = fc.property(fc.array(piece), (pieces) => {
      const bytes = Buffer.concat([Buffer.from("//"), ...pieces]);
      const { text, encoding } = decode(bytes);
      expect(encode(text, encoding)).toEqual(bytes);
    });
    fc.assert(roundTrips, seeded);
  });

  test("refuses what it could not keep", () => {
    expect(() => decode(Buffer.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0))).toThrow("UTF-32");
    expect(() => decode(Buffer.of(0xff, 0xfe, 0x61))).toThrow("middle of a character");
    expect(() => encode("→", { charset: "latin1", bom: "" })).toThrow('holds "→"');
    expect(() => encode("\ud83d", { charset: "utf8", bom: "" })).toThrow("half of a surrogate pair");
  });
});

describe("parseSource", () => {
  test.each([
    ["a.ts", "const a = <T>b;"],
    ["a.tsx", "const a = <T>b</T>;"],
    ["a.js", "const a = <T>b</T>;"],
    ["a.cjs", 'chmod(0755, "\\033[0m", 08); return;'],
  ])("accepts %s: %s", (path, text) => expect(parseSource(path, text).statements[0].getStart()).toBe(0));

  test("throws at the first error", () => {
    expect(() => parseSource("a.ts", "let a = ;\nlet b = ;")).toThrow(
      expect.objectContaining({ message: "Syntax error: Expression expected", offset: 8 }),
    );
  });

  test("refuses endless nesting, and still works afterwards", () => {
    expect(() => parseSource("a.ts", "(".repeat(50_000))).toThrow("nested too deeply");
    expect(parseSource("b.ts", "(a) => a").statements).toHaveLength(1);
  });

  test("knows declaration files", () => {
    const names = ["a.d.ts", "a.d.mts", "a.d.css.ts", "a.ts", "a.d/b.ts", "d.ts"];
    expect(names.filter(isDeclaration)).toEqual(names.slice(0, 3));
  });
});

describe("unifiedDiff", () => {
  const lines = (count, make) => Array.from({ length: count }, (_, index) => `${make(index)}\n`).join("");

  test("is a patch from one text to the other", () => {
    const text = fc.array(fc.constantFrom("a\n", "b\n", "}\n", "\n", "c"), { maxLength: 200, size: "max" });
    const applies = fc.property(text, text, (a, b) => {
      const [before, after] = [a.join(""), b.join("")];
      fc.pre(before !== after);
      expect(applyPatch(before, unifiedDiff("f", before, after))).toBe(after);
    });
    fc.assert(applies, { ...seeded, numRuns: 200 });
  });

  test("shows only what changed, among many changes", () => {
    const before = lines(20_000, (index) => `item ${index}\nnull,\n}`);
    const diff = unifiedDiff("f", before, before.replaceAll("null,\n", ""));
    expect(
      new Set(
        diff
          .split("\n")
          .slice(2)
          .filter((line) => /^[-+]/.test(line)),
      ),
    ).toEqual(new Set(["-null,"]));
  });

  test("finds a long block that moved", () => {
    const [block, rest] = [lines(300, (index) => `a${index}`), lines(3000, (index) => `b${index}`)];
    expect(unifiedDiff("f", block + rest, rest + block).match(/^[-+][ab]/gm)).toHaveLength(600);
  });
});
