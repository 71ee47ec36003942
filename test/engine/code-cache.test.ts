import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, onTestFinished, test, vi } from "vitest";
import { requireCached } from "../../src/engine/transform/code-cache.js";
import { project } from "../support/project.js";

test("bytecode is used again, unless it is damaged, stale or open to other users", () => {
  const files = project({ "a.cjs": "exports.a = () => 1;", "tmp/keep": "" });
  vi.stubEnv("TMPDIR", files.path("tmp"));
  onTestFinished(() => vi.unstubAllEnvs());
  /** What the module gives, and whether its bytecode was saved. */
  const load = () => {
    const warm = vi.fn();
    const { a } = requireCached(files.path("a.cjs"), warm);
    expect(createRequire(import.meta.url)(files.path("a.cjs")).a).toBe(a);
    delete createRequire(import.meta.url).cache[files.path("a.cjs")];
    return [a(), warm.mock.calls.length > 0];
  };
  expect([load(), load()]).toEqual([
    [1, true],
    [1, false],
  ]);

  const folder = files.path(`tmp/codemod-kit-bytecode-${process.getuid()}`);
  const stored = `${folder}/${readdirSync(folder)[0]}`;
  writeFileSync(stored, readFileSync(stored).fill(7, 40, 60));
  expect(load()).toEqual([1, true]);

  files.write({ "a.cjs": "exports.a = () => 2;" });
  expect(load()).toEqual([2, true]);

  chmodSync(folder, 0o777);
  files.write({ "a.cjs": "exports.a = () => 3;" });
  expect(load()).toEqual([3, false]);
});
