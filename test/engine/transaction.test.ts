import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { writeAllOrNothing } from "../../src/engine/files/transaction.js";
import { writeAtomically } from "../../src/engine/files/write.js";
import { createProject, project } from "../support/project.js";

/** Decides which call that changes the disk fails, and with what code. */
const fault = vi.hoisted(() => ({ codeFor: (_name) => undefined }));

vi.mock("node:fs", async (original) => {
  const fs = await original();
  const failing = ["openSync", "writeFileSync", "mkdirSync", "renameSync", "linkSync", "fchmodSync"].map((name) => [
    name,
    (...args) => {
      const code = fault.codeFor(name);
      if (code) throw Object.assign(new Error(code), { code, errno: -1 });
      return fs[name](...args);
    },
  ]);
  return { ...fs, ...Object.fromEntries(failing) };
});

const heal = () => Object.assign(fault, { codeFor: () => undefined });
afterEach(() => {
  heal();
  vi.unstubAllGlobals();
});

test("wherever a write fails, the tree is left as it was", () => {
  const path = fc
    .tuple(fc.constantFrom("", "a/", "a/b/", "c/"), fc.constantFrom("x.ts", "y.ts", "z.ts"))
    .map((parts) => parts.join(""));
  const content = fc.option(fc.string(), { nil: undefined, freq: 3 });
  const changes = fc.uniqueArray(fc.tuple(path, content, content), { selector: ([name]) => name, minLength: 1 });
  const outcomes = { failed: 0, done: 0 };
  fc.assert(
    fc.property(changes, fc.nat(24), fc.boolean(), (all, failAt, staysFull) => {
      const wanted = all.filter(([, before, after]) => before !== undefined || after !== undefined);
      const texts = (column) =>
        Object.fromEntries(wanted.flatMap((row) => (row[column] === undefined ? [] : [[row[0], row[column]]])));
      const files = createProject({ keep: "", ...texts(1) });
      try {
        const snapshot = files.snapshot();
        const bytes = (text) => (text === undefined ? undefined : Buffer.from(text));
        let calls = 0;
        // A full disk refuses everything from then on, except renames.
        fault.codeFor = (name) =>
          calls++ === failAt || (staysFull && calls > failAt && name !== "renameSync") ? "ENOSPC" : undefined;
        const failure = writeAllOrNothing(
          wanted.map(([name, before, after]) => ({
            path: files.path(name),
            before: bytes(before),
            after: bytes(after),
          })),
        );
        heal();
        outcomes[failure ? "failed" : "done"]++;
        if (failure) expect([files.snapshot(), failure.stranded]).toEqual([snapshot, []]);
        else
          expect(Object.fromEntries(Object.entries(files.snapshot()).filter(([, text]) => text !== null))).toEqual({
            keep: "",
            ...texts(2),
          });
      } finally {
        heal();
        files.remove();
      }
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 150 },
  );
  expect(Math.min(outcomes.failed, outcomes.done)).toBeGreaterThan(20);
});

test("what cannot be put back is named, and its old content is kept", () => {
  const files = project({ a: "old", b: "old" });
  let renames = 0;
  fault.codeFor = (name) => (name === "renameSync" && renames++ > 0 ? "EIO" : undefined);
  const { stranded } = writeAllOrNothing(
    ["a", "b"].map((name) => ({ path: files.path(name), before: Buffer.from("old"), after: Buffer.from("new") })),
  );
  const { backup } = stranded.find(({ path }) => path === files.path("a"));
  expect(files.read(backup.slice(files.root.length))).toBe("old");
});

test.each([
  ["win32", "new"],
  ["linux", "old"],
])("a rename that fails for a moment with EPERM on %s leaves the %s text", async (platform, text) => {
  const files = project({ a: "old" });
  vi.stubGlobal("process", Object.create(process, { platform: { value: platform } }));
  let renames = 0;
  fault.codeFor = (name) => (name === "renameSync" && renames++ < 2 ? "EPERM" : undefined);
  await writeAtomically(files.path("a"), Buffer.from("new"), Buffer.from("old")).catch(() => {});
  expect(files.snapshot()).toEqual({ a: text });
});
