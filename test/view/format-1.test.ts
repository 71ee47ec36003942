import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { view } from "./traces.js";

const fixture = (name) => readFileSync(new URL(`../../fixtures/view/${name}`, import.meta.url), "utf8");

// Users keep traces, so every release must open this one. A new format gets a fixture of its own.
test("a trace in format 1 opens", () => {
  expect(view(fixture("format-1.ndjson"))).toMatchObject({
    status: 0,
    stdout: fixture("format-1.tree.txt"),
    stderr: "warning: t.ndjson reached its size limit of 8,192 bytes. Later calls and returns are missing.\n",
  });
});
