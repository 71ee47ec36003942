import fc from "fast-check";
import JSON5 from "json5";
import { findNodeAtLocation, parse, parseTree, visit } from "jsonc-parser";
import { describe, expect, test, vi } from "vitest";
import { cleanEmpty } from "../../src/data/clean-empty.js";
import { remap } from "../../src/data/remap.js";
import { cleanJsonc } from "../../transforms/clean/clean-jsonc.js";
import { LiveValue } from "../../transforms/clean/jsonc/live-value.js";
import { parse as parseDocument } from "../../transforms/clean/jsonc/parse.js";
import { verify } from "../../transforms/clean/jsonc/verify.js";
import { jsonc } from "./generate.js";

// json5 warns of each U+2028 in a string.
vi.spyOn(console, "warn").mockImplementation(() => {});

const settings = { seed: 7, numRuns: 1000 };
const options = fc.record({
  empty: fc.oneof(fc.constant(undefined), fc.subarray(["null", "array", "object", "string"])),
  keepElements: fc.constantFrom(false, false, true),
});

/** jsonc-parser and json5 are the judges of what a text holds. */
function readJsonc(text) {
  const errors = [];
  const value = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  return { value, isValid: errors.length === 0 };
}
function readJson5(text) {
  try {
    return { value: JSON5.parse(text), isValid: true };
  } catch {
    // A text with no value is left as it is, and so counts as valid.
    return { isValid: /^(?:\s|\/\/.*(?!.)|\/\*(?:[^*]|\*(?!\/))*\*\/)*$/.test(text) };
  }
}
const commentsOf = (text) => text.match(/c\d+/g) ?? [];

describe.each([
  ["JSONC", readJsonc, undefined],
  ["JSON5", readJson5, "data.json5"],
])("%s", (_name, read, path) => {
  const json5 = path !== undefined;
  const clean = (text, options) => cleanJsonc(text, { ...options, path });

  /** What cleanEmpty makes of a text's value when the values at these paths are not empty. */
  function cleanExcept(text, paths, options) {
    const pinned = new Set(paths.map((path) => path.join()));
    // A function is a leaf that is never empty.
    const hide = (path, key, value) => !pinned.has([...path, key].join()) || [key, () => cleanEmpty(value, options)];
    const show = (_path, key, value) => typeof value !== "function" || [key, value()];
    return remap(cleanEmpty(remap(read(text).value, { visit: hide }), options), { visit: show });
  }

  test("without comments the result is that of cleanEmpty, with no new blank line", () => {
    const blankLines = (text) => text.match(/[\n\u2028](?=[^\S\n\u2028]*[\n\u2028])/g)?.length ?? 0;
    const check = (text, options) => {
      const result = clean(text, options);
      expect(read(result.text)).toEqual({ value: cleanEmpty(read(text).value, options), isValid: true });
      expect(blankLines(result.text)).toBeLessThanOrEqual(blankLines(text));
      expect(clean(result.text, options).text).toBe(result.text);
    };
    fc.assert(fc.property(jsonc({ comments: false, json5 }), options, check), settings);
  });

  test.each(["keep", "drop", "protect"])(
    "with comments: %s, only comments keep what cleanEmpty removes",
    (comments) => {
      const check = (text, options) => {
        const result = clean(text, { ...options, comments });
        const pinned = result.kept.filter(({ by }) => by === "comment").map(({ path }) => path);
        expect(read(result.text)).toEqual({ value: cleanExcept(text, pinned, options), isValid: true });
        // Only jsonc-parser tells where a value lies.
        for (const path of comments === "protect" || json5 ? [] : pinned) {
          const { offset, length } = findNodeAtLocation(parseTree(text), path);
          expect(commentsOf(text.slice(offset, offset + length))).not.toEqual([]);
        }
        if (comments !== "drop") expect(commentsOf(result.text)).toEqual(commentsOf(text));
        if (comments !== "keep") expect(result.leftComments).toEqual([]);
        expect(clean(result.text, { ...options, comments }).text).toBe(result.text);
      };
      fc.assert(fc.property(jsonc({ comments: true, json5 }), options, check), settings);
    },
  );

  test("it accepts exactly the texts that its judge accepts", () => {
    const damage = fc.constantFrom(
      "",
      ",",
      ":",
      '"',
      "\\",
      "/",
      "*",
      "{",
      "}",
      "[",
      "]",
      "-",
      "e",
      ".",
      "0",
      "\n",
      "'",
      "+",
      "x",
    );
    const check = (text, at, width, insert) => {
      const start = at % text.length;
      const damaged = text.slice(0, start) + insert + text.slice(start + width);
      let isValid = true;
      let value;
      try {
        const document = parseDocument(damaged, json5);
        if (json5 && document.size > 0) value = new LiveValue(document).root;
      } catch (error) {
        expect(error.offset).toBeLessThanOrEqual(damaged.length);
        isValid = false;
      }
      expect(isValid).toBe(read(damaged).isValid);
      if (json5) expect(value).toEqual(read(damaged).value);
    };
    fc.assert(fc.property(jsonc({ comments: true, json5 }), fc.nat(), fc.nat(2), damage, check), settings);
  });
});

test("a left comment is on no field's line, and is one that drop removes", () => {
  const check = (text) => {
    const result = cleanJsonc(text);
    const taken = new Set();
    const begin = (_offset, _length, line) => void taken.add(line + 1);
    const token = (_value, ...place) => begin(...place);
    visit(result.text, { onObjectProperty: token, onLiteralValue: token, onArrayBegin: begin, onObjectBegin: begin });
    expect(result.leftComments.filter(({ line }) => taken.has(line))).toEqual([]);
    const lines = result.text.split("\n");
    const left = result.leftComments.map(
      ({ line, column }) => /^\/[/*] (c\d+)/.exec(lines[line - 1].slice(column - 1))[1],
    );
    const surviving = commentsOf(cleanJsonc(text, { comments: "drop" }).text);
    expect(left.filter((comment) => surviving.includes(comment))).toEqual([]);
  };
  fc.assert(fc.property(jsonc({ comments: true }), check), settings);
});

test.each([
  '{"a":[1] /* c */,"x":null}',
  '{"a":[1]}',
  '{"a":[1] /* d */}',
  '{"b":[1] /* c */}',
  '{"a":[1.0] /* c */}',
  '{"a":[] /* c */}',
  '{"a":[1] /* c */,,}',
  "/* c */",
])("the check of the result refuses %s", (text) => {
  const document = parseDocument('{"a":[1] /* c */,"x":null}');
  const removal = { nodes: Uint8Array.of(0, 0, 0, 1), comments: new Set() };
  expect(verify(document, removal, '{"a":[1] /* c */}')).toEqual([9]);
  expect(() => verify(document, removal, text)).toThrow("did not hold the expected value");
});
