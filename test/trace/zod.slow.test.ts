import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "../support/compiler.js";
import { project } from "../support/project.js";
import { installTarball } from "../support/tarball.js";
import { copyZod, ZOD_SOURCES } from "../support/zod.js";

test("from the tarball, traced zod passes its own tests, keeps its declarations and untraces exactly", () => {
  const zod = project();
  copyZod(zod);
  installTarball(zod, ["vitest"]);
  const bin = (name, args, env = {}) => zod.run(zod.path(`node_modules/.bin/${name}`), args, { env });
  const original = zod.snapshot("src");
  const plain = compile(zod);

  expect(bin("codemod", ["trace", ...ZOD_SOURCES, "--functions"]).status).toBe(0);
  expect(zod.read("src/v3/types.ts")).toContain("__trace(");
  expect(compile(zod)).toEqual(plain);

  const run = bin("vitest", ["run", "--reporter=json"], { CODEMOD_TRACE_FILE: "trace.ndjson" });
  expect(JSON.parse(run.stdout)).toMatchObject({ numTotalTests: 545, numPassedTests: 545 });
  const lines = readFileSync(zod.path("trace.ndjson"), "utf8").trimEnd().split("\n");
  const events = lines.map((line) => JSON.parse(line));
  const opened = new Set(events.filter((event) => event.open).map((event) => event.id));
  expect(events.length).toBeGreaterThan(30_000);
  expect(events.filter(({ event }) => event === "return" || event === "raise")).toHaveLength(opened.size);
  expect(events.filter((event) => event.parent && !opened.has(event.parent))).toEqual([]);
  expect(events.some((event) => event.class === "ZodString" && event.member === "_parse")).toBe(true);
  expect(events.some((event) => event.kind === "function" && event.member === "addIssueToContext")).toBe(true);

  expect(bin("codemod", ["untrace", "src"]).status).toBe(0);
  expect(zod.snapshot("src")).toEqual(original);
  expect(() => zod.snapshot(".codemod-kit")).toThrow("ENOENT");
}, 600_000);
