import { chmodSync, existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { CodemodError } from "../../src/engine/errors.js";
import { runPipeline } from "../../src/engine/pipeline.js";
import { exitCodeOf } from "../../src/engine/report/report.js";
import { project } from "../support/project.js";

const append = { transform: { run: ({ text, edit }) => edit.insert(text.length, "+") }, options: {} };

async function run(files, mode, job) {
  const whole = { verb: "changed", steps: [append], selects: (path) => path.endsWith(".txt"), ...job };
  const report = await runPipeline(whole, { patterns: [files.root] }, { command: "test", mode });
  return [exitCodeOf(report), ...report.files.map(({ path, status }) => `${basename(path)} ${status}`)];
}

test("support files are written when they differ, count for a check, and leave with their folder", async () => {
  const files = project({ "a.txt": "" });
  const plan = (text) => ({
    steps: [{ transform: { run() {} } }],
    plan: () => [{ path: files.path("kit/r.js"), text }],
  });
  expect(await run(files, "check", plan("1"))).toEqual([1, "a.txt unchanged", "r.js created"]);
  expect(existsSync(files.path("kit"))).toBe(false);
  expect(await run(files, "write", plan("1"))).toEqual([0, "a.txt unchanged", "r.js created"]);
  expect(await run(files, "check", plan("1"))).toEqual([0, "a.txt unchanged"]);
  expect(await run(files, "write", plan("2"))).toEqual([0, "a.txt unchanged", "r.js updated"]);
  expect(files.read("kit/r.js")).toBe("2");
  expect(await run(files, "write", plan(undefined))).toEqual([0, "a.txt unchanged", "r.js removed"]);
  expect(files.snapshot()).toEqual({ "a.txt": "" });
});

test("nothing is edited when the plan fails, or a support file cannot be added", async () => {
  const files = project({ "a.txt": "", kit: "a file" });
  const refuse = () => {
    throw new CodemodError("No");
  };
  expect(await run(files, "write", { plan: refuse })).toEqual([2]);
  expect(await run(files, "write", { plan: () => [{ path: files.path("kit/r.js"), text: "" }] })).toEqual([
    2,
    "r.js failed",
  ]);
  expect(files.read("a.txt")).toBe("");
});

test("a support file stays while a file that needs it could not be written", async () => {
  const files = project({ "a.txt": "", "kit/r.js": "" });
  chmodSync(files.path("a.txt"), 0o444);
  const plan = () => [{ path: files.path("kit/r.js"), text: undefined }];
  expect(await run(files, "write", { plan })).toEqual([2, "a.txt failed"]);
  expect(existsSync(files.path("kit/r.js"))).toBe(true);
});

test("a later step that fails takes back the earlier ones, and the plan sees each file's final text", async () => {
  const files = project({ "a.txt": "a", "b.txt": "b" });
  const picky = { transform: { run: ({ text, report }) => text === "a+" && report("No", { level: "error" }) } };
  const seen = [];
  const plan = (outcomes) => {
    seen.push(...outcomes.map(({ changed, failed, text }) => [changed, failed, text]));
    return [];
  };
  expect(await run(files, "write", { steps: [append, picky, append], plan })).toEqual([
    2,
    "a.txt failed",
    "b.txt changed",
  ]);
  expect(seen).toEqual([
    [false, true, "a"],
    [true, false, "b++"],
  ]);
  expect(files.snapshot()).toEqual({ "a.txt": "a", "b.txt": "b++" });
});

test("steps that cancel out write nothing", async () => {
  const files = project({ "a.txt": "a" });
  const { ino } = statSync(files.path("a.txt"));
  const undo = { transform: { run: ({ edit }) => edit.remove({ start: 1, end: 2 }) } };
  expect(await run(files, "write", { steps: [append, undo] })).toEqual([0, "a.txt unchanged"]);
  expect(statSync(files.path("a.txt")).ino).toBe(ino);
});
