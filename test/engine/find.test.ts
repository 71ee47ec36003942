import { symlinkSync } from "node:fs";
import { relative } from "node:path";
import { expect, test } from "vitest";
import { findFiles } from "../../src/engine/find/find.js";
import { fileMatcher } from "../../src/engine/find/glob.js";
import { findUnquotedGlobs } from "../../src/engine/find/unquoted-glob.js";
import { project } from "../support/project.js";

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));
const find = ({ root }, patterns, options = {}) =>
  findFiles(patterns, { cwd: root, selects: (path) => !path.endsWith(".gitignore"), ...options }).files.map((path) =>
    relative(root, path),
  );

const tree = empty(
  "a.ts",
  "src/b.ts",
  "src/b.test.ts",
  "src/x y/c.ts",
  "app/[id]/page.tsx",
  "app/i/page.tsx",
  "app/i/(shop)/s.ts",
);

test.each([
  [["src"], ["src/b.test.ts", "src/b.ts", "src/x y/c.ts"]],
  [
    ["src/*.ts", "./src/b.ts", "src/../a.ts"],
    ["a.ts", "src/b.test.ts", "src/b.ts"],
  ],
  [["*.ts"], ["a.ts"]],
  [
    ["src/**/*.ts", "!**/*.test.ts"],
    ["src/b.ts", "src/x y/c.ts"],
  ],
  [["!*.test.ts", "src", "!src/x y"], ["src/b.ts"]],
  [
    ["src\\**\\c.ts", "src\\b.ts"],
    ["src/b.ts", "src/x y/c.ts"],
  ],
  [["app/[id]/page.tsx"], ["app/[id]/page.tsx"]],
  [["app/[id]/*.tsx"], ["app/[id]/page.tsx"]],
  [["app/*/(shop)/*.ts"], ["app/i/(shop)/s.ts"]],
  [["app/**/*.tsx", "!app/[id]"], ["app/i/page.tsx"]],
  [["{src,app}/**/{c,s}.ts"], ["app/i/(shop)/s.ts", "src/x y/c.ts"]],
  [["sr*"], ["src/b.test.ts", "src/b.ts", "src/x y/c.ts"]],
  [["src/*/"], ["src/x y/c.ts"]],
  [["**/x y"], ["src/x y/c.ts"]],
  [[".", "!*/*"], ["a.ts"]],
])("%j", (patterns, expected) => expect(find(project(tree), patterns)).toEqual(expected));

test("takes absolute patterns, and applies exclusions to named files", () => {
  const files = project(tree);
  expect(find(files, [files.path("src/*.ts"), "a.ts"], { exclude: ["a.ts", files.path("src/*.test.ts")] })).toEqual([
    "src/b.ts",
  ]);
});

test.each([
  ["b.ts", ["src/b.ts"]],
  ["i", ["app/i/page.tsx", "app/i/(shop)/s.ts"]],
  ["i/", []],
  ["app/[id]", ["app/[id]/page.tsx", "app/i/page.tsx", "app/i/(shop)/s.ts"]],
  ["src\\*.ts", ["src/b.ts", "src/b.test.ts"]],
  [".", Object.keys(tree)],
])("the matcher of %s needs no files on disk", (pattern, expected) => {
  const { root, path } = project();
  expect(Object.keys(tree).filter((name) => fileMatcher(pattern, root)(path(name)))).toEqual(expected);
});

test("an excluded name does not match the folders above the files", () => {
  const files = project(empty("test/app/a.ts", "other/b.ts"));
  expect(findFiles([files.path("other")], { cwd: files.path("test/app"), exclude: [".*"] }).files).toHaveLength(1);
  expect(findFiles(["."], { cwd: files.path("test/app"), exclude: ["test"] }).files).toHaveLength(1);
});

test("an exclusion at any depth holds outside the working folder", () => {
  const files = project(tree);
  expect(find(files, ["../src", "!**/*.test.ts", "!**/x y"], { cwd: files.path("app") })).toEqual(["src/b.ts"]);
});

test("finds dot-files, but never walks into node_modules, .git or .codemod-kit", () => {
  const files = project(empty(".babelrc", ".vscode/s.json", ".git/x", ".codemod-kit/x", "a/node_modules/p/x"));
  for (const pattern of [".", "**"]) expect(find(files, [pattern])).toEqual([".babelrc", ".vscode/s.json"]);
  expect(find(files, ["a/node_modules/p"])).toEqual(["a/node_modules/p/x"]);
});

test("searches an ignored folder that is named, by the rules inside it", () => {
  const files = project({
    ".gitignore": "out\n*.js",
    "out/p/.gitignore": "b.js",
    ...empty("out/p/a.js", "out/p/b.js"),
  });
  expect(find(files, ["."])).toEqual([]);
  expect(find(files, ["out/p"])).toEqual(["out/p/a.js"]);
  expect(find(files, ["."], { gitignore: false })).toEqual(["out/p/a.js", "out/p/b.js"]);
});

test("reads the ignore files above the start, up to the repository", () => {
  const files = project({
    ".gitignore": "a.js",
    "r/.git/info/exclude": "b.js",
    "r/.gitignore": "\ufeff/p/c.js\r\n",
    ...empty("r/p/a.js", "r/p/b.js", "r/p/c.js"),
  });
  expect(find(files, ["r/p"])).toEqual(["r/p/a.js"]);
});

test("gives a file once however many links lead to it, and passes over dangling links and linked folders", () => {
  const files = project(empty("src/b.ts"));
  symlinkSync("b.ts", files.path("src/a.ts"));
  symlinkSync("gone", files.path("src/.#b.ts"));
  symlinkSync("..", files.path("src/up"));
  symlinkSync("src", files.path("alias"));
  expect(find(files, ["alias", "."])).toEqual(["src/b.ts"]);
});

test("tells patterns that match nothing from files that are declined or excluded", () => {
  const { root, path } = project(empty("a.md", "docs/b.md", "c.ts"));
  const found = findFiles(["a.md", "docs", "*.md", "gone.ts", "c.*", ""], {
    cwd: root,
    selects: (name) => name.endsWith(".ts"),
    exclude: ["c.ts"],
  });
  expect(found).toMatchObject({ files: [], declined: [path("a.md")], unmatched: ["docs", "*.md", "gone.ts", ""] });
});

test.each([
  [["src/a/1.ts", "src/b/2.ts", "src/b/2.test.ts"], [["src/**/*.ts", 2]]],
  [["src/b/2.test.ts"], [["src/**/*.test.ts", 1]]],
  [["src/a/1.ts", "src/b/2.ts"], []],
  [["src/a/1.ts", "src/b/2.ts", "src/b/2.test.ts", "src"], []],
])("recognises a shell's expansion in %j", (patterns, expected) => {
  const options = {
    cwd: project(empty("src/0.ts", "src/a/1.ts", "src/b/2.ts", "src/b/2.test.ts", "src/b/c/3.test.ts")).root,
  };
  const unquoted = findUnquotedGlobs(patterns, findFiles(patterns, options).files, options);
  expect(unquoted.map(({ glob, missed }) => [glob, missed])).toEqual(expected);
});
