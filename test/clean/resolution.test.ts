import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { readObject } from "../../src/engine/files/read-json.js";
import { resolveBase } from "../../src/engine/files/tsconfig-base.js";
import { cleanJsonc } from "../../transforms/clean/clean-jsonc.js";
import { project } from "../support/project.js";
import { resolveConfig } from "./judges.js";

const asFiles = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, JSON.stringify(value)]));
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const keyed = (keys, value) => fc.dictionary(fc.constantFrom(...keys), value, { minKeys: 1, maxKeys: 4 });
const cleanIn = (folder, name) => cleanJsonc(folder.read(name), { path: folder.path(name) });

/** A workspace with these files, whose package `lib` is linked into node_modules as `p`. */
function workspace(files) {
  const folder = project({ ".git/HEAD": "", "app/a.ts": "", "app/out/b.ts": "", "lib/README": "", ...files });
  mkdirSync(folder.path("node_modules"), { recursive: true });
  symlinkSync(folder.path("lib"), folder.path("node_modules/p"), "junction");
  return folder;
}

/** A value of `exports` or `imports`. With `doubtful`, also those that TypeScript's versions read differently. */
function targets(paths, doubtful) {
  const conditions = ["types", "require", "import", "node", "default", "browser", ...(doubtful ? ["types@>=5"] : [])];
  return fc.letrec((tie) => ({
    target: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: fc.constantFrom(...paths, ...(doubtful ? [null] : [])), weight: 3 },
      keyed(conditions, tie("target")),
      fc.array(tie("target"), { maxLength: 2 }),
    ),
  })).target;
}

test.each([false, true])("extends leads to the file that TypeScript reads (doubtful forms: %s)", (doubtful) => {
  const configs = ["a.json", "b.json", "a.b.json", "tsconfig.json", "d/tsconfig.json", "d/a.json", "d.json", "e/a"];
  const roots = ["", "app/", "lib/", "node_modules/@s/q/", "app/node_modules/@s/q/", "app/node_modules/r/"];
  const folder = workspace(Object.fromEntries(roots.flatMap((root) => configs.map((name) => [root + name, "{}"]))));
  const own = ["./a.json", "./b.json", "./a.js", "./a", "./no.json", "./*.json", "./*", "./d/", "./d/../a.json"];
  const others = ["p/a.json", "@s/q/*", "p", "r/b", "../a.json"];
  const target = targets([...own, "a.json"], doubtful);
  const manifest = some({
    name: fc.constantFrom("p", "@s/q", "own"),
    tsconfig: fc.constantFrom("a.json", "./b", "d", "d/", "no.json", "a.js"),
    exports: fc.oneof(target, keyed([".", "./a", "./a.json", "./*", "./*.json", "./d/", "./d/*", "node"], target)),
    imports: keyed(["#a", "#*", "#/*", "#d/", "#*.json"], targets([...own, ...others], doubtful)),
    ...(doubtful && { typesVersions: fc.constant({ "*": { "*": ["d/*"] } }), main: fc.constant("b.json") }),
  });
  const manifests = some(Object.fromEntries([...roots, "lib/d/"].map((root) => [`${root}package.json`, manifest])));
  const ends = ["", "/", "/a", "/a.json", "/a.b", "/b.js", "/d", "/d/a.json", "/e/a", "\\b", "/no"];
  const starts = [".", "..", "../lib", folder.path("lib"), "p", "@s/q", "r", "own"];
  const entries = [
    ...starts.flatMap((start) => ends.map((end) => start + end)),
    "",
    "#a",
    "#b",
    "#/a",
    "#d/a.json",
    "#a.json",
  ];
  const counts = { same: 0, unsure: 0 };

  const agrees = (files, chosen) => {
    for (const root of [...roots, "lib/d/"]) rmSync(folder.path(`${root}package.json`), { force: true });
    folder.write(asFiles(files));
    for (const entry of chosen) {
      const source = ts.parseJsonText("x.json", JSON.stringify({ extends: entry, files: [] }));
      ts.parseJsonSourceFileConfigFileContent(source, ts.sys, folder.path("app"), undefined, folder.path("app/x.json"));
      const expected = source.extendedSourceFiles?.find((path) => ts.sys.fileExists(path));
      const found = resolveBase(entry, folder.path("app"), readObject);
      if (doubtful && found === undefined && expected !== undefined) counts.unsure++;
      else expect(found, entry).toBe(expected);
      if (found && /^[\w@#]/.test(entry)) counts.same++;
    }
  };
  const chosen = fc.shuffledSubarray(entries, { minLength: 20, maxLength: 20 });
  const ownName = { "app/package.json": { name: "own", exports: ["./b.json", "./a.js"] } };
  fc.assert(fc.property(manifests, chosen, agrees), { examples: [[ownName, ["own"]]], seed: 11, numRuns: 60 });
  expect(counts.same).toBeGreaterThan(Math.max(100, counts.unsure));
});

test("in generated workspaces TypeScript reads each project as before", () => {
  const list = (...full) => fc.constantFrom(null, [], ...full);
  const settings = {
    compilerOptions: some({
      noImplicitAny: fc.constantFrom(null, false),
      outDir: fc.constantFrom(null, "${configDir}/out"),
      rootDirs: list(["src"]),
    }),
    exclude: list(["${configDir}/a.ts"]),
    include: list(["${configDir}"]),
  };
  const shared = targets(["./one.json", "./tsconfig.two.json"], true);
  const local = targets(["./base.json", "./tsconfig.base.json", "p/one", "p/one.json"], true);
  const entries = ["#a", "#b", "p", "p/one", "p/two", "own/a", "./base", "./tsconfig.base.json", "../lib/one.json"];
  const child = fc.record(
    { extends: fc.shuffledSubarray(entries, { maxLength: 3 }), ...settings },
    { requiredKeys: ["extends"] },
  );
  const tree = fc.record({
    "lib/package.json": some({ name: fc.constant("lib"), exports: keyed([".", "./one", "./two", "./*"], shared) }),
    "app/package.json": fc.record({
      name: fc.constant("own"),
      exports: keyed(["./a"], local),
      imports: fc.record({ "#a": local, "#b": local }),
    }),
    "lib/one.json": some(settings),
    "lib/tsconfig.two.json": some({ extends: fc.constant("./one"), ...settings }),
    "app/base.json": some(settings),
    "app/tsconfig.base.json": some(settings),
    "app/tsconfig.json": child,
    "app/deep/build.json": child.map((config) => ({
      ...config,
      extends: config.extends.map((entry) => entry.replace(/^\./, "../.")),
    })),
  });
  const folder = workspace({
    "app/deep/a.ts": "",
    "app/deep/out/b.ts": "",
    "tsconfig.json": '{"files":[],"references":[{"path":"app"},{"path":"app\\\\deep/build.json"}]}',
  });
  const resolveAll = () => ["app/tsconfig.json", "app/deep/build.json"].map((name) => resolveConfig(folder.path(name)));
  let removed = 0;
  const check = (files) => {
    folder.write(asFiles(files));
    const before = resolveAll();
    const results = Object.keys(files).map((name) => [name, cleanIn(folder, name)]);
    folder.write(Object.fromEntries(results.map(([name, { text }]) => [name, text])));
    removed += results.flatMap(([, result]) => result.removed).length;
    expect(resolveAll()).toEqual(before);
  };
  fc.assert(fc.property(tree, check), { seed: 5, numRuns: 80 });
  expect(removed).toBeGreaterThan(150);
});

const noAny = (value) => ({ compilerOptions: { noImplicitAny: value } });
const built = { extends: "../tsconfig.base.json", compilerOptions: { outDir: "out" } };
const excludesOutput = "without it the output folder is excluded when app/build.json extends this file";

test.each([
  [
    "a later base through imports",
    {
      "package.json": { imports: { "#ts/*": "./tsconfig.*.json" } },
      "tsconfig.json": { extends: ["#ts/a", "#ts/base"] },
      "tsconfig.a.json": noAny(false),
      "tsconfig.base.json": noAny(null),
    },
    "it overrides tsconfig.a.json when tsconfig.json extends this file",
  ],
  [
    "the base of a referenced config with a name of its own",
    {
      "tsconfig.json": { files: [], references: [{ path: "app/build.json" }] },
      "app/build.json": built,
      "tsconfig.base.json": { exclude: [] },
    },
    excludesOutput,
  ],
  [
    "the base of a config that only tsc -p names",
    { "app/package.json": {}, "app/build.json": built, "tsconfig.base.json": { exclude: [] } },
    excludesOutput,
  ],
  [
    "any base, while an import cannot be followed",
    { "tsconfig.json": { extends: "#gone" }, "tsconfig.base.json": noAny(null) },
    "the configs that extend this one could not be followed",
  ],
])("%s keeps its value", (_name, files, reason) => {
  expect(cleanIn(workspace(asFiles(files)), "tsconfig.base.json")).toMatchObject({ removed: [], kept: [{ reason }] });
});

test("a base in a submodule keeps what the outer repository needs", () => {
  const folder = workspace({
    "lib/.git": "gitdir: ../.git/modules/lib\n",
    ...asFiles({ "lib/tsconfig.json": { exclude: [] }, "app/tsconfig.json": { ...built, extends: "../lib/tsconfig" } }),
  });
  expect(cleanIn(folder, "lib/tsconfig.json")).toMatchObject({ removed: [], kept: [{ path: ["exclude"] }] });
});

test("a config that is linked elsewhere keeps what overrides its base there", () => {
  const folder = workspace(
    asFiles({ "lib/tsconfig.json": { extends: "./b", ...noAny(null) }, "lib/b.json": {}, "app/b.json": noAny(false) }),
  );
  symlinkSync("../lib/tsconfig.json", folder.path("app/tsconfig.json"));
  expect(cleanIn(folder, "lib/tsconfig.json").kept[0].reason).toMatch(/^it overrides \.\.\/app\/b\.json/);
});
