import { describe, expect, test } from "vitest";
import { project } from "../support/project.js";

const EMPTY = { dependencies: {}, scripts: {}, engines: {}, files: [] };
const manifest = (clean, more) => JSON.stringify({ ...EMPTY, "codemod-kit": clean && { clean }, ...more });
const left = (folder, name) => Object.keys(EMPTY).filter((key) => key in JSON.parse(folder.read(name)));

describe("in a monorepo", () => {
  const packages = {
    "package.json": manifest({ keep: "engines", remove: "files" }),
    "a/package.json": manifest({ keep: ["dependencies"] }),
    "b/package.json": manifest(),
    "c/package.json": manifest(undefined, { "codemod-kit": { trace: { label: "c" } } }),
  };
  const leftAfter = (args, cwd) => {
    const folder = project({ ".git/HEAD": "", ...packages });
    expect(folder.codemod(["clean", ...args], { cwd })).toMatchObject({ status: 0, stderr: "" });
    return Object.keys(packages).map((name) => left(folder, name).join(" "));
  };

  test.each([
    [".", "."],
    ["a", ".."],
    ["c", ".."],
  ])("each file has its own package's options, and what the root keeps, from %s", (cwd, path) => {
    expect(leftAfter([path], cwd)).toEqual(["engines", "dependencies engines files", "engines", "engines"]);
  });

  test("--keep replaces the working folder's list, but not another package's", () => {
    expect(leftAfter(["--keep", "scripts"], ".")).toEqual([
      "scripts",
      "dependencies scripts files",
      "scripts",
      "scripts",
    ]);
  });

  test("the working folder's options reach a loose file, but not a package beside it", () => {
    const folder = project({
      "a/package.json": manifest({ keep: "scripts", remove: "files" }),
      "b/package.json": manifest(),
      "data.json": manifest(),
    });
    folder.codemod(["clean", "../b", "../data.json"], { cwd: "a" });
    expect([left(folder, "b/package.json"), left(folder, "data.json")]).toEqual([["files"], ["scripts"]]);
  });

  test("a mistake in one package's options fails its files alone, unless they are left out", () => {
    const folder = project({ "package.json": manifest(), "a/package.json": manifest({ kepe: "scripts" }) });
    const stderr = expect.stringMatching(
      /a\/package\.json:1:\d+: error: "kepe" is not an option.*\n {2}Did you mean "keep"/,
    );
    expect(folder.codemod(["clean"])).toMatchObject({ status: 2, stderr });
    expect([left(folder, "package.json"), left(folder, "a/package.json")]).toEqual([["files"], Object.keys(EMPTY)]);
    expect(folder.codemod(["clean", "!a"]).status).toBe(0);
  });
});
