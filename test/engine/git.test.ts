import { rmSync } from "node:fs";
import { relative } from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { findFiles } from "../../src/engine/find/find.js";
import { project } from "../support/project.js";

afterEach(() => void vi.unstubAllEnvs());

const empty = (names, folder) => Object.fromEntries(names.map((name) => [`${folder}/${name}`, ""]));
const isSource = (path) => /\.[jt]s$/i.test(path);

/** A home folder with a repository in `r`, and both git's and our list of the files under a folder. */
function home(files, init = []) {
  const created = project({ "r/README": "", ...files });
  for (const name of Object.keys(process.env)) if (/^GIT_|^XDG_CONFIG_HOME$/.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv("HOME", created.root);
  vi.stubEnv("GIT_CONFIG_NOSYSTEM", "1");
  const git = (cwd, ...args) => {
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    const { status, stdout, stderr } = created.run("git", [...identity, ...args], { cwd });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  git("r", "init", "-q", "-b", "main", ...init);
  return {
    ...created,
    git,
    listed: (cwd) =>
      git(cwd, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0").filter(isSource).sort(),
    found: (cwd) =>
      findFiles(["."], { cwd: created.path(cwd), selects: isSource }).files.map((path) =>
        relative(created.path(cwd), path),
      ),
  };
}

const names = ["a", "B"].flatMap((x) => [
  `${x}/f.js`,
  ...["a", "b"].flatMap((y) => [`${x}/${y}/F.JS`, `${x}/${y}/gé.ts`, `${x}/${y}/b/f.js`]),
]);

describe.each([
  ["a repository", () => ["r", "r/.git"]],
  [
    "a linked worktree",
    ({ git }) => {
      git("r", "commit", "-q", "--allow-empty", "-m", "Start");
      git("r", "worktree", "add", "-q", "../w");
      return ["w", "r/.git"];
    },
  ],
  [
    "a submodule",
    ({ git, write }) => {
      write({ "r/.gitignore": "*", "r/s/README": "" });
      git("r/s", "init", "-q");
      git("r/s", "commit", "-q", "--allow-empty", "-m", "Start");
      git("r", "submodule", "add", "-f", "./s", "s");
      git("r", "submodule", "absorbgitdirs");
      return ["r/s", "r/.git/modules/s", "r"];
    },
  ],
])("in %s", (_name, setUp) => {
  test("generated rules, settings and tracked files give git's own list", () => {
    const place = home({});
    const [tree, common, outer] = setUp(place);
    const { git, write, read, listed, found } = place;
    write(empty(names, tree));
    const config = read(`${common}/config`);
    const rule = fc.tuple(
      fc.constantFrom("", "", "!"),
      fc.constantFrom("a", "b/", "/b", "*.js", "a/b", "b/*", "**/b/f.js", "*", "*/", "b/**", "g*", "[A-F].JS"),
    );
    const rules = fc.array(rule, { maxLength: 3 }).map((list) => list.map((parts) => parts.join("")).join("\n"));
    const files = [".gitignore", "a/.gitignore", "a/b/.gitignore"].map((name) => `${tree}/${name}`);
    const all = [...files, `${common}/info/exclude`, ".config/git/ignore", "mine"];
    const texts = fc.record(Object.fromEntries(all.map((name) => [name, rules])));
    const settings = fc.subarray(["ignoreCase = true", "excludesFile = ~/mine"]);
    const agrees = (texts, settings, tracked) => {
      write({ ...texts, [`${common}/config`]: `${config}[core]\n${settings.join("\n")}\n` });
      git(tree, "read-tree", "--empty");
      git(tree, "update-index", "--add", ...tracked);
      const expected = listed(tree);
      expect(found(tree)).toEqual(expected);
      if (outer) expect(found(outer)).toEqual(expected.map((name) => `s/${name}`));
    };
    fc.assert(fc.property(texts, settings, fc.subarray(names, { maxLength: 4 }), agrees), { seed: 7, numRuns: 60 });
  });
});

test.each([
  ["version 2", [], []],
  ["version 3", [], [["add", "-fN", "new.js"]]],
  ["version 4", [], [["update-index", "--index-version", "4"]]],
  ["SHA-256", ["--object-format=sha256"], []],
  [
    "two parts",
    [],
    [
      ["config", "splitIndex.maxPercentChange", "100"],
      ["update-index", "--split-index"],
      ["rm", "-qr", "--cached", "many", "a/f.js"],
      ["update-index", "--chmod=+x", "B/f.js"],
      ["add", "-f", "new.js"],
    ],
  ],
])("an index in %s is read", (_name, init, commands) => {
  const many = Array.from({ length: 200 }, (_, index) => `many/${index}.js`);
  const tracked = [...names, ...many, `long/${"n".repeat(200)}.js`, "z.js"];
  const { git, listed, found } = home({ "r/.gitignore": "*", ...empty([...tracked, "new.js", "a/x.js"], "r") }, init);
  for (const command of [["add", "-f", ...tracked], ...commands]) git("r", ...command);
  expect(listed("r")).toContain("z.js");
  expect(found("r")).toEqual(listed("r"));
});

test.each([
  [{ ".gitconfig": '[Core] ExcludesFile = "~/my ;list" ; mine' }, true],
  [{ ".gitconfig": "[core]\r\n\texcludesfile = ~/li\\\r\nst # mine\r\n" }, true],
  [{ ".gitconfig": '[core "other"]\nexcludesFile = ~/list\n[core]\n# excludesFile = ~/list' }, false],
  [{ ".config/git/config": "[core]\nexcludesFile = ../list" }, true],
  [{ ".config/git/ignore": "a.js", ".gitconfig": "[core]\nexcludesFile =" }, false],
  [{ ".config/git/ignore": "A.js", ".gitconfig": "[core]\nignoreCase" }, true],
  [{ ".gitconfig": "[include]\npath = more" }, true],
  [{ ".gitconfig": '[includeIf "gitdir:~/r/"]\npath = more' }, true],
  [{ ".gitconfig": '[includeIf "gitdir/i:R/.git"]\npath = ~/more' }, true],
  [{ ".gitconfig": '[includeIf "gitdir:./elsewhere/"]\npath = more' }, false],
  [{ ".gitconfig": '[includeIf "onbranch:ma*"]\npath = more' }, true],
])("the settings %j are read as git reads them", (settings, ignores) => {
  const lists = { list: "a.js", "my ;list": "a.js", more: "[core]\nexcludesFile = ~/list" };
  const { listed, found } = home({ "r/a.js": "", ...lists, ...settings });
  expect([found("r"), listed("r")]).toEqual(Array(2).fill(ignores ? [] : ["a.js"]));
});

test("a tracked file is found from a subfolder and without git, and a damaged index tracks nothing", () => {
  const place = home({ "r/.gitignore": "out", "r/p/out/package.json": '{"scripts":{}}', "r/p/out/a.js": "" });
  place.git("r", "add", "-f", ".");
  const check = place.codemod(["clean", "--check"], { cwd: "r/p", env: { PATH: "" } });
  expect(check).toMatchObject({ status: 1, stdout: expect.stringContaining("out/package.json: would be cleaned") });
  place.write({ "r/.git/index": "DIRC\0\0\0\x02\x7f\0\0\0" });
  expect(place.found("r")).toEqual([]);
  rmSync(place.path("r/.git/index"));
  expect(place.found("r")).toEqual([]);
});
