import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { repository } from "./support/project.js";

/** What each source file imports when it runs. */
const imports = new Map(
  Object.entries(
    buildSync({
      absWorkingDir: repository,
      entryPoints: ["src/**/*.ts", "transforms/**/*.ts"],
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      packages: "external",
      outdir: "unwritten",
      write: false,
      metafile: true,
    }).metafile.inputs,
  ).map(([path, input]) => [path, input.imports.map((one) => one.path)]),
);

test("no import leads back to where it started", () => {
  const cleared = new Set();
  const follow = (path, trail) => {
    if (cleared.has(path)) return;
    expect(trail).not.toContain(path);
    for (const next of imports.get(path) ?? []) follow(next, [...trail, path]);
    cleared.add(path);
  };
  for (const path of imports.keys()) follow(path, []);
  expect(cleared).toContain("src/cli/main.ts");
});

test("the runtime imports only itself", () => {
  const used = [...imports].filter(([path]) => path.startsWith("src/runtime/")).flatMap(([, paths]) => paths);
  expect(used).toContain("src/runtime/tracer.ts");
  expect(used.filter((path) => !path.startsWith("src/runtime/"))).toEqual([]);
});

test("every dependency is used, and none brings Babel or ESLint", () => {
  const { packages } = JSON.parse(readFileSync(join(repository, "package-lock.json"), "utf8"));
  const used = new Set([...imports.values()].flat().map((path) => /^(@[^/]+\/)?[^/]+/.exec(path)?.[0]));
  // These are loaded through `require`, when they are first needed.
  const unused = Object.keys(packages[""].dependencies).filter((name) => !used.has(name));
  expect(unused).toEqual(["ajv", "ignore", "picomatch", "ts-morph"]);
  expect(Object.keys(packages).filter((path) => /babel|eslint|\/jiti$/.test(path))).toEqual([]);
});
