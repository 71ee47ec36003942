import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { asWritten } from "../../src/debugger/control/as-written.js";
import { applyTransform } from "../../src/engine/transform/apply.js";
import { hooking } from "../../transforms/hooks/index.js";
import { trace } from "../../transforms/trace/index.js";
import { installed, project, repository } from "../support/project.js";

const read = (path) => readFileSync(path, "utf8");
const stored = (name) => read(join(repository, "fixtures/stored", name));

test.each([
  ["traced-1.mts", "original-1.mts"],
  ...["cart.js", "count.cjs", "main.js"].map((name) => [`till/traced/src/${name}`, `till/original/src/${name}`]),
])("format 1: %s reads as it was written", (traced, original) => {
  expect(asWritten(stored(traced))).toBe(stored(original).trimEnd());
});

const BRACKETS = [
  "export class A {",
  "  f(s: string): string { return s.replace(/['(]/g, `)${s ? `(` : '}'}`) /* ) */ + \")\"; }",
  "  g = (n) => (m) => ({ n, m });",
  "  async h(all) { rows: for await (const row of all) if (row) continue rows; }",
  "}",
  "export const B = (): Element => <p>It's {1} or it's not</p>;",
].join("\n");

const inputs = readdirSync(join(repository, "fixtures/trace"), { recursive: true, encoding: "utf8" })
  .filter((name) => /input\.[cm]?[jt]sx?$/.test(name) && !name.startsWith("broken"))
  .map((name) => [name, read(join(repository, "fixtures/trace", name))]);

test.each([
  ["a.mts", stored("original-1.mts")],
  ["a.tsx", BRACKETS],
  ["observable.ts", read(installed("rxjs/src/internal/Observable.ts"))],
  ["util.ts", read(installed("zod/src/v4/core/util.ts"))],
  ...inputs,
])("%s, traced and hooked, reads as it was written", async (name, original) => {
  const app = project({ "package.json": '{ "devDependencies": { "eslint": "*" } }' });
  const path = app.path(name.replaceAll("/", "-"));
  const traced = await applyTransform(trace, { path, text: original }, { functions: true, events: ["all"] });
  const { text } = await applyTransform(hooking({}, () => true).step.transform, { path, text: traced.text }, {});
  const lines = (code) => code.split("\n").map((line) => line.trimEnd());
  expect(text).not.toBe(original);
  expect(lines(asWritten(text))).toEqual(lines(original.trimEnd()));
});
