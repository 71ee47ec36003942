import { expect, test } from "vitest";
import { installed, project } from "../support/project.js";
import { copyZod, ZOD_SOURCES } from "../support/zod.js";
import { parseMermaid } from "./parse-mermaid.js";

test("every format is made from the trace of zod's test suite", async () => {
  const zod = project();
  copyZod(zod);
  expect(zod.codemod(["trace", ...ZOD_SOURCES]).status).toBe(0);
  const env = { CODEMOD_TRACE_FILE: "zod.ndjson" };
  expect(zod.node([installed("vitest/vitest.mjs"), "run", "--no-isolate"], { env }).status).toBe(0);
  const events = zod
    .read("zod.ndjson")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  const calls = events.filter(({ open }) => open).length;
  const raised = events.filter(({ event }) => event === "raise" || event === "reject").length;
  expect(calls).toBeGreaterThan(10_000);
  const view = (...args) => {
    const { status, stdout, stderr } = zod.codemod(["view", "zod.ndjson", ...args]);
    expect([status, stderr]).toEqual([0, ""]);
    return stdout;
  };

  expect(view("--no-fold").match(/^(?!process \d|$)/gm)).toHaveLength(calls);
  const rows = view("--format", "summary").trimEnd().split("\n").slice(1);
  const sum = (column) =>
    rows.reduce((total, row) => total + Number(row.trim().split(/ +/)[column].replaceAll(",", "")), 0);
  expect([sum(0), sum(1)]).toEqual([calls, raised]);
  expect(JSON.parse(view("--format", "perfetto")).traceEvents.filter(({ ph }) => ph === "X")).toHaveLength(calls);
  const diagram = await parseMermaid(view("--format", "mermaid", "--raised", "--class", "!ZodType"));
  expect(diagram.participants).toContain("ZodEffects");
  expect(view("--format", "html")).toMatch(/^<!doctype html>/);
  expect(view("--diff", "zod.ndjson")).toBe(
    `No difference in ${calls.toLocaleString("en-US")} calls.\nSome values were cut short. To compare more of them, record with a higher CODEMOD_TRACE_VALUE_DEPTH or CODEMOD_TRACE_VALUE_WIDTH.\n`,
  );
}, 600_000);
