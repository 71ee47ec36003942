import { symlinkSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatPath } from "../../src/data/path-pattern.js";
import { cleanJsonc } from "../../transforms/clean/clean-jsonc.js";
import { installed, project } from "../support/project.js";
import { resolveConfig } from "./judges.js";

const sources = { ".git/HEAD": "", "a.ts": "", "src/b.ts": "", "src/c.js": "", "out/d.ts": "" };
const asFiles = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, JSON.stringify(value)]));
const options = (compilerOptions) => ({ compilerOptions });
const extending = (value) => ({ extends: "./base.json", ...value });
const cleanIn = (folder, name, more = {}) => cleanJsonc(folder.read(name), { path: folder.path(name), ...more });

const base = {
  compilerOptions: {
    outDir: "out",
    types: ["a"],
    paths: { a: ["./a.ts"] },
    rootDirs: ["src"],
    plugins: [{ name: "a" }],
    customConditions: ["a"],
    moduleSuffixes: [".a"],
  },
  watchOptions: { excludeFiles: ["a.ts"] },
  include: ["src", "a.ts"],
  exclude: ["a.ts"],
};
const overrides = "it overrides base.json";
const solution = { files: [], references: [{ path: "a" }] };

test.each([
  [options({ typeRoots: [] }), "it leaves no folder to load @types packages from"],
  [
    extending(options({ types: [] })),
    "it keeps @types packages from loading up to TypeScript 5.9, and overrides any base",
  ],
  [options({ lib: [] }), "without it the default libs load"],
  [solution, "without it the whole folder may be compiled"],
  [{ files: [] }, "without it the whole folder may be compiled"],
  [{ include: [] }, "it keeps the whole folder from being compiled"],
  [{ exclude: [], ...options({ outDir: "out" }) }, "without it the output folder is excluded"],
  [{ exclude: [], ...options({ declarationDir: "out" }) }, "without it the output folder is excluded"],
  [extending({ include: [], files: ["a.ts"] }), overrides],
  [extending({ exclude: [] }), overrides],
  [extending(options({ outDir: null })), overrides],
  [extending(options({ paths: {} })), overrides],
  [extending(options({ rootDirs: [], plugins: [], customConditions: [], moduleSuffixes: [] })), overrides],
  [extending({ watchOptions: { excludeFiles: [] } }), overrides],
  [{ include: ["nowhere"], references: [] }, "without it a project with no input files is an error"],
  [{ include: ["nowhere"], files: null }, "without it a project with no input files is an error"],
  [options({ paths: { a: [] } }), "removing it would hide an error"],
  [options({ allowJs: null }), "it may switch off a default of jsconfig.json", "jsconfig.json"],
])("%j stays, and TypeScript shows why", (value, reason, name = "tsconfig.json") => {
  const folder = project({ ...sources, ...asFiles({ "base.json": base, [name]: value }) });
  const { text, kept } = cleanIn(folder, name);
  expect([text, new Set(kept.map((field) => field.reason))]).toEqual([JSON.stringify(value), new Set([reason])]);

  const before = resolveConfig(folder.path(name));
  folder.write({ [name]: cleanIn(folder, name, { profile: "generic" }).text });
  expect(resolveConfig(folder.path(name))).not.toEqual(before);
});

test.each(["files", "include", "exclude"])("a null %s stays, since TypeScript 7 resets the base's list", (key) => {
  const folder = project({
    ...sources,
    ...asFiles({ "base.json": { [key]: ["a.ts"] }, "tsconfig.json": extending({ [key]: null }) }),
  });
  expect(cleanIn(folder, "tsconfig.json").kept).toMatchObject([{ path: [key], reason: overrides }]);

  const listFiles = () => folder.run(installed(".bin/tsc"), ["--listFilesOnly", "--noLib"]).stdout;
  const before = listFiles();
  folder.write(asFiles({ "tsconfig.json": extending({}) }));
  expect(listFiles()).not.toBe(before);
});

test.each([
  [extending({ compilerOptions: {}, watchOptions: {}, typeAcquisition: {} }), extending({})],
  [extending({ compilerOptions: null }), extending({})],
  [extending(options({ rootDir: null })), extending({})],
  [{ extends: [], references: [] }, {}],
  [
    { extends: [], files: [] },
    { extends: [], files: [] },
  ],
  [options({ paths: {}, rootDirs: [], plugins: [], customConditions: [], moduleSuffixes: [] }), {}],
  [{ ...options({ outDir: null }), files: null, include: null, exclude: null }, {}],
  [{ files: ["a.ts"], include: [] }, { files: ["a.ts"] }],
  [{ exclude: [] }, {}],
])("%j becomes %j, which TypeScript reads the same", (value, expected) => {
  const folder = project({ ...sources, ...asFiles({ "base.json": base, "tsconfig.app.json": value }) });
  const before = resolveConfig(folder.path("tsconfig.app.json"));
  folder.write({ "tsconfig.app.json": cleanIn(folder, "tsconfig.app.json").text });
  expect(folder.read("tsconfig.app.json")).toBe(JSON.stringify(expected));
  expect(resolveConfig(folder.path("tsconfig.app.json"))).toEqual(before);
});

describe("finding bases", () => {
  const paths = options({ paths: { a: ["./a"] } });
  const probe = options({ paths: {}, plugins: [] });
  const verdict = (folder, name) => {
    const { removed, kept } = cleanIn(folder, name);
    return [...removed.map(({ path }) => formatPath(path)), ...kept.map(({ reason }) => reason)];
  };

  test.each([
    ["../base", { "base.json": paths }, "../base.json"],
    ["..\\base.json", { "base.json": paths }, "../base.json"],
    [
      ["./a.json", "./b.json"],
      { "app/a.json": { extends: "../base" }, "app/b.json": {}, "base.json": paths },
      "../base.json",
    ],
    ["p", { "node_modules/p/tsconfig.json": paths }, "../node_modules/p/tsconfig.json"],
    ["@s/p/strict", { "node_modules/@s/p/strict.json": paths }, "../node_modules/@s/p/strict.json"],
    [
      "p",
      {
        "node_modules/p/package.json": { tsconfig: "a.json" },
        "node_modules/p/a.json": paths,
        "node_modules/p/tsconfig.json": {},
      },
      "../node_modules/p/a.json",
    ],
    [
      "p/x",
      {
        "node_modules/p/package.json": { exports: { "./x": "./a.json" } },
        "node_modules/p/a.json": paths,
        "node_modules/p/x.json": {},
      },
      "../node_modules/p/a.json",
    ],
  ])("extends %j", (entry, files, found) => {
    const folder = project({ ...sources, ...asFiles({ ...files, "app/tsconfig.json": { extends: entry, ...probe } }) });
    expect(verdict(folder, "app/tsconfig.json")).toEqual(["compilerOptions.plugins", `it overrides ${found}`]);
    folder.write(asFiles({ "app/tsconfig.json": { extends: entry } }));
    expect(resolveConfig(folder.path("app/tsconfig.json")).options.paths).toEqual({ a: ["./a"] });
  });

  test("a base with comments, in UTF-16", () => {
    const text = Buffer.from(`\ufeff// base\n${JSON.stringify(paths)}`, "utf16le");
    const folder = project({ ...sources, "base.json": text, ...asFiles({ "tsconfig.json": extending(probe) }) });
    expect(verdict(folder, "tsconfig.json")).toEqual(["compilerOptions.plugins", overrides]);
  });

  test.each([
    ["missing", {}],
    ["malformed", { "base.json": "{" }],
    ["in a cycle", asFiles({ "base.json": { extends: ["./base.json", "./base.json"] } })],
  ])("a base that is %s keeps what might override it", (_name, files) => {
    const folder = project({
      ...sources,
      ...files,
      ...asFiles({ "tsconfig.json": extending({ ...probe, watchOptions: {} }) }),
    });
    const reason = expect.stringMatching(/^it may override (\.\/)?base\.json, which could not be read$/);
    expect(verdict(folder, "tsconfig.json")).toEqual(["watchOptions", reason, reason]);
  });

  test("a later base in the list of a config in another folder", () => {
    const child = { extends: ["../../base.json", "../../presets/tsconfig.web.json"] };
    const folder = project({
      ...sources,
      ...asFiles({ "base.json": paths, "presets/tsconfig.web.json": probe, "apps/a/tsconfig.json": child }),
    });
    const reason = "it overrides ../base.json when ../apps/a/tsconfig.json extends this file";
    expect(verdict(folder, "presets/tsconfig.web.json")).toEqual(["compilerOptions.plugins", reason]);
  });

  test("a base with a name of its own, in a workspace package that is linked or not yet", () => {
    const files = {
      "base.json": paths,
      "shared/package.json": { name: "shared" },
      "shared/web.json": probe,
      "tsconfig.json": { extends: ["./base", "shared/web.json"] },
    };
    const folder = project({ ...sources, "node_modules/.keep": "", ...asFiles(files) });
    const unknown = "the configs that extend this one could not be followed";
    expect(verdict(folder, "shared/web.json")).toEqual([unknown, unknown]);
    symlinkSync(folder.path("shared"), folder.path("node_modules/shared"), "junction");
    const reason = "it overrides ../base.json when ../tsconfig.json extends this file";
    expect(verdict(folder, "shared/web.json")).toEqual(["compilerOptions.plugins", reason]);
  });

  test("an empty exclude stays for a config that extends this one and sets outDir", () => {
    const child = { extends: "./tsconfig.base.json", ...options({ outDir: "out" }) };
    const folder = project({
      ...sources,
      ...asFiles({ "tsconfig.base.json": { exclude: [] }, "tsconfig.json": child }),
    });
    const reason = "without it the output folder is excluded when tsconfig.json extends this file";
    expect(verdict(folder, "tsconfig.base.json")).toEqual([reason]);
  });
});

test("in generated chains of configs TypeScript resolves each one as before, and a second run finds nothing", () => {
  const some = (fields) => fc.record(fields, { requiredKeys: [] });
  const list = (...full) => fc.constantFrom(null, [], ...full);
  const config = (bases) =>
    some({
      extends: fc.shuffledSubarray(bases.map((name) => `./${name}`)),
      compilerOptions: some({
        outDir: fc.constantFrom(null, "out"),
        allowJs: fc.constantFrom(null, true),
        paths: fc.constantFrom(null, {}, { a: ["./a.ts"] }),
        types: list(["a"]),
        rootDirs: list(["src"]),
      }),
      watchOptions: some({ excludeFiles: list(["a.ts"]) }),
      files: list(["a.ts"]),
      include: list(["src"], ["nowhere"]),
      exclude: list(["src"]),
      references: list(),
    });
  const names = ["tsconfig.a.json", "jsconfig.json", "tsconfig.b.json", "tsconfig.json"];
  const chain = fc.record(Object.fromEntries(names.map((name, index) => [name, config(names.slice(0, index))])));
  const folder = project(sources);
  const cleanAll = () => Object.fromEntries(names.map((name) => [name, cleanIn(folder, name).text]));
  const resolveAll = () => names.map((name) => resolveConfig(folder.path(name)));
  const check = (configs) => {
    folder.write(asFiles(configs));
    const before = resolveAll();
    const cleaned = cleanAll();
    folder.write(cleaned);
    expect(resolveAll()).toEqual(before);
    expect(cleanAll()).toEqual(cleaned);
  };
  fc.assert(fc.property(chain, check), { seed: 3, numRuns: 150 });
});
