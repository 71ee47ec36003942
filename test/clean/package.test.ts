import { searchForWorkspaceRoot } from "vite";
import { expect, test } from "vitest";
import { cleanJsonc } from "../../transforms/clean/clean-jsonc.js";
import { installed, project } from "../support/project.js";

const inert = { scripts: {}, dependencies: {}, keywords: [], directories: {}, publishConfig: {}, os: [] };

/** What a tool observes with a manifest as it is, cleaned, and cleaned by the plain rule. */
function observe(folder, name, manifest, look) {
  const text = JSON.stringify({ name: "sample", version: "1.0.0", ...inert, ...manifest });
  const clean = (profile) => cleanJsonc(text, { path: folder.path(name), profile }).text;
  expect(clean()).not.toContain("scripts");
  const [before, cleaned, blind] = [text, clean(), clean("generic")].map((version) => {
    folder.write({ [name]: version });
    return look();
  });
  return { before, cleaned, blind };
}

test.each([
  [{ files: [] }, ["package.json"]],
  [{ files: null, bin: {} }, ["index.js", "package.json", "secret.txt"]],
])("npm packs the same files with %j", (manifest, packed) => {
  const folder = project({ "index.js": "", "secret.txt": "" });
  const pack = () =>
    JSON.parse(folder.run("npm", ["pack", "--dry-run", "--json"]).stdout)[0]
      .files.map(({ path }) => path)
      .sort();
  const blind = ["index.js", "package.json", "secret.txt"];
  expect(observe(folder, "package.json", manifest, pack)).toEqual({ before: packed, cleaned: packed, blind });
});

test.each([
  [{ exports: { "./*": "./*", "./priv/*": null } }, true],
  [{ exports: { "./*": "./*", "./priv/*": [] } }, true],
  [{ exports: { "./*": "./*", "./priv/*": {} } }, true],
  [{ exports: { node: null, default: "./index.js" } }, true],
  [{ exports: {} }, true],
  [{ exports: [] }, true],
  [{ exports: { ".": null } }, true],
  [{ imports: { "#x/*": "./*", "#x/priv/*": null } }, true],
  [{ exports: null, imports: {} }, false],
])("Node resolves the same with %j", (manifest, matters) => {
  const probe = `console.log(["sample", "sample/priv/a.js", "#x/priv/a.js"].map((name) => {
    try { return require.resolve(name); } catch { return "blocked"; }
  }).join());`;
  const inside = "node_modules/sample";
  const folder = project({ [`${inside}/index.js`]: probe, [`${inside}/priv/a.js`]: "" });
  const resolved = () => folder.node([`${inside}/index.js`]).stdout;
  const { before, cleaned, blind } = observe(folder, `${inside}/package.json`, manifest, resolved);
  expect([cleaned, blind !== before]).toEqual([before, matters]);
});

test("Vite finds the same workspace root with an empty workspaces list", () => {
  const folder = project({ "app/package.json": "{}" });
  const root = () => searchForWorkspaceRoot(folder.path("app"));
  const seen = observe(folder, "package.json", { workspaces: [] }, root);
  expect(seen).toEqual({ before: folder.root, cleaned: folder.root, blind: folder.path("app") });
});

test("an empty contributors list stays beside an AUTHORS file", () => {
  const folder = project({ AUTHORS: "" });
  const { kept } = cleanJsonc('{"contributors":[]}', { path: folder.path("package.json") });
  expect(kept).toMatchObject([{ reason: "it keeps npm from reading the AUTHORS file" }]);
});

test("what npm's lock file mirrors stays, so that the next install changes nothing", () => {
  const manifest = (more) => JSON.stringify({ version: "1.0.0", dependencies: {}, devDependencies: {}, ...more });
  const folder = project({
    "package.json": manifest({ name: "root", workspaces: ["a"] }),
    "a/package.json": manifest({ name: "a" }),
  });
  const install = () => {
    folder.run("npm", ["install", "--package-lock-only", "--offline", "--no-audit"]);
    return folder.read("package-lock.json");
  };
  const lock = install();
  expect(folder.codemod(["clean"]).stdout).toMatch(
    /^a\/package\.json.*Kept devDependencies \({}\): \.\.\/package-lock\.json has it too.*\(2 empty values, 2 more kept\)/s,
  );
  expect(install()).toBe(lock);
  folder.codemod(["clean", "--remove", "devDependencies"]);
  expect(install()).not.toBe(lock);
});

test("Vite's resolver, which is Rolldown's, finds a package sealed by a null exports as before", () => {
  const folder = project({ "node_modules/sample/a.js": "", "main.js": 'import "sample/a.js";' });
  const script = `import { build } from ${JSON.stringify(installed("vite/dist/node/index.js"))};
    await build({ logLevel: "silent", build: { write: false, rolldownOptions: { input: "main.js" } } });`;
  const builds = () => folder.node(["--input-type=module", "-e", script]).status === 0;
  const seen = observe(folder, "node_modules/sample/package.json", { exports: null }, builds);
  expect(seen).toEqual({ before: false, cleaned: false, blind: true });
});
