import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { cli, project, userEnvironment } from "../support/project.js";
import { CALLS, record, shop, USE } from "./support.js";

const NODE = process.execPath;
const FILES = {
  "package.json": '{ "type": "module" }',
  "shop.js": shop(),
  "main.js": `import { Cart, mark } from "./shop.js"; ${USE}`,
};
const REWRITE = { flags: ["--rewrite"] };
const sources = (own) => ({ ...own.snapshot(), "trace.ndjson": undefined });

test("traces in place, restores after a failure, and warns of traced output", () => {
  const own = project({ ...FILES, ".gitignore": "dist" });
  const before = sources(own);
  const line = `mkdir dist && tr -s ' ' <shop.js >dist/shop.js && env -u NODE_OPTIONS ${NODE} main.js; exit 3`;
  const { status, calls, stderr } = record(own, ["sh", "-c", line], REWRITE);
  expect({ status, calls }).toEqual({ status: 3, calls: CALLS });
  expect(stderr).toContain("build output is left traced in dist/");
  own.run("rm", ["-r", "dist"]);
  expect(sources(own)).toEqual(before);
});

test("keeps the tracing and hooks that were there, and edits made meanwhile", () => {
  const own = project({
    ...FILES,
    "main.js": `${FILES["main.js"]}\nfunction last() {} last();`,
    "b.js": "export function b() {}\n",
  });
  own.codemod(["trace", "shop.js", "main.js", "--entry", "main.js"]);
  const before = sources(own);
  const { calls } = record(own, ["sh", "-c", `${NODE} main.js && sed -i 's/function b/function c/' b.js`], REWRITE);
  expect(calls).toEqual([...CALLS.slice(1), "last()"]);
  expect(sources(own)).toEqual({ ...before, "b.js": "export function c() {}\n" });
});

test("restores a file that is renamed or copied meanwhile", () => {
  const own = project(FILES);
  const { stderr } = record(own, ["sh", "-c", "cp shop.js copy.js && mv shop.js store.js"], REWRITE);
  expect(stderr).not.toContain("left traced");
  expect([own.read("copy.js"), own.read("store.js")]).toEqual([shop(), shop()]);
});

test("leaves the runtime with a file that it cannot restore", () => {
  const own = project(FILES);
  const { stderr } = record(own, ["sh", "-c", "echo 'function (' >>shop.js"], REWRITE);
  expect(stderr).toContain("Some tracing is left");
  expect(Object.keys(own.snapshot(".codemod-kit"))).toContain("trace.cjs");
});

test("refuses a second run while the first has the files", () => {
  const own = project(FILES);
  const before = sources(own);
  const { status, stderr } = record(own, [NODE, cli, "record", "--rewrite", "--", "true"], REWRITE);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("Another record --rewrite") });
  expect(sources(own)).toEqual(before);
});

test("restores after Ctrl-C", async () => {
  const own = project(FILES);
  const before = own.snapshot();
  const args = [cli, "record", "--rewrite", "--", "sh", "-c", "echo ready; exec sleep 600"];
  const child = spawn(NODE, args, { cwd: own.root, env: userEnvironment(), detached: true });
  await once(child.stdout, "data");
  expect(own.read("shop.js")).not.toBe(shop());
  process.kill(-child.pid, "SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(own.snapshot()).toEqual(before);
});
