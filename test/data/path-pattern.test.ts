import fc from "fast-check";
import { expect, test } from "vitest";
import { formatPath, PathMatcher } from "../../src/data/path-pattern.js";

const matches = (pattern, path, mode = "loose") =>
  path.reduce((matcher, key) => matcher.step(key), PathMatcher.of([pattern], mode)).matches.length > 0;

test.each([
  ["a.b", ["a", "b"], true, true],
  ["a.b", ["a"], false, false],
  ["a", ["a", "b"], true, false],
  ["b", ["a", "b"], false, false],
  ["**.b", ["b"], true, true],
  ["**.b", ["a", 0, "b"], true, true],
  ["a.*.c", ["a", "b", "c"], true, true],
  ["a.*.c", ["a", "b", "x", "c"], false, false],
  ["*Dependencies", ["devDependencies"], true, true],
  ["a[*][1]", ["a", 4, 1], true, true],
  ["a.0", ["a", 0], true, true],
  ['exports["./a/*"]', ["exports", "./a/*"], true, true],
  ['exports["./a/*"]', ["exports", "./a/b"], false, false],
  ["editor.rulers", ["editor.rulers"], true, false],
  ["terminal.*.env.X", ["terminal.integrated.env", "X"], true, false],
])("%s against %j: %s when loose, %s when strict", (pattern, path, loose, strict) => {
  expect([matches(pattern, path), matches(pattern, path, "strict")]).toEqual([loose, strict]);
});

test.each(["", ".a", "a.", "a..b", "a[", "a[b]", 'a["b]', 'a["\\x"]', "a[0]b"])("%j is not a path", (pattern) => {
  expect(() => PathMatcher.of([pattern], "loose")).toThrow(`${JSON.stringify(pattern)} is not a path`);
});

test("a path as it is printed matches that path", () => {
  const path = fc.array(fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.nat()), { minLength: 1 });
  fc.assert(
    fc.property(path, (keys) => matches(formatPath(keys), keys, "strict")),
    { seed: 1, numRuns: 500 },
  );
});
