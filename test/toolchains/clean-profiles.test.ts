// The proof of each value that a profile calls inert: the real tool sees no change when it goes.
import { expect, test } from "vitest";
import { formatPath } from "../../src/data/path-pattern.js";
import { profileOf } from "../../transforms/clean/profiles/index.js";
import { nodeBinary } from "./support/packages.js";
import { toolchain } from "./support/toolchain.js";

const asFiles = (values) =>
  Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]),
  );

/**
 * Cleans each config, and compares what `look` sees before and after. Between them the configs must lose a value for
 * every rule of the profile. The first also holds one that `matters`, whose removal shows that `look` can see a change.
 */
function prove({ packages, name, configs, matters, files = {}, look }) {
  const app = toolchain(packages, asFiles({ "package.json": {}, ...files }), { node: nodeBinary(26) });
  const clean = (...flags) => {
    const report = JSON.parse(app.codemod(["clean", name, "--reporter", "json", ...flags]).stdout);
    return report.files[0].notes.flatMap(({ message }) => /^Remove (\S+)/.exec(message)?.[1] ?? []);
  };
  const removed = configs.flatMap((config, index) => {
    app.write(asFiles({ [name]: config }));
    const before = look(app);
    const paths = clean();
    expect(paths).not.toEqual([]);
    expect(look(app), app.read(name)).toEqual(before);
    if (index === 0) {
      expect(clean("--remove", matters)).toContain(matters);
      expect(look(app)).not.toEqual(before);
    }
    return paths;
  });
  const rules = profileOf(name).inert.flatMap(({ paths }) => paths);
  expect(new Set(removed.map((path) => path.replace("projects.app.", "projects.*.")))).toEqual(new Set(rules));
}

/** What a script prints. It must succeed, so that two equal failures prove nothing. */
function printed(app, script) {
  const { status, stdout, stderr } = app.node(["--input-type=module", "-e", script]);
  expect(status, stderr).toBe(0);
  return stdout;
}

test("Biome", () => {
  const lists = { overrides: [], plugins: [] };
  const sections = { files: {}, vcs: {}, formatter: {}, linter: { rules: {} }, javascript: { formatter: {} } };
  prove({
    packages: { "@biomejs/biome": "2.6.11" },
    name: "biome.json",
    configs: [
      { ...lists, linter: { includes: [] } },
      { ...lists, ...sections, extends: [] },
      { ...lists, ...sections, extends: ["./base.json"] },
    ],
    matters: "linter.includes",
    files: {
      "base.json": {
        files: { includes: ["**", "!src/b.js"] },
        vcs: { enabled: true, clientKind: "git", useIgnoreFile: true },
        formatter: { indentStyle: "space" },
        linter: { rules: { suspicious: { noDebugger: "off", noConsole: "error" } } },
        javascript: { formatter: { quoteStyle: "single" } },
        overrides: [{ includes: ["src/c.js"], linter: { enabled: false } }],
        plugins: ["./no-log.grit"],
      },
      "no-log.grit": '`console.log($x)` where { register_diagnostic(span = $x, message = "Logs") }',
      ".gitignore": "d.js",
      ".editorconfig": "[*]\nindent_style = space\nindent_size = 8\n",
      ...Object.fromEntries(
        [..."abcd"].map((name) => [
          `src/${name}.js`,
          'import "z";import {b,a} from "a";if(a){debugger;console.log("a",b);console.log(a)}',
        ]),
      ),
    },
    look(app) {
      const { stdout } = app.sh("biome check src --max-diagnostics=none --colors=off 2>&1");
      expect(stdout).toMatch(/Checked \d files/);
      // Files are checked side by side, so their findings come in any order.
      return stdout
        .replace(/(Checked \d files) in \S+/, "$1")
        .split("\n")
        .sort();
    },
  });
});

test("swc", () => {
  const parser = { syntax: "typescript", tsx: true, decorators: true };
  const jsc = { parser, paths: {}, transform: {}, experimental: { plugins: [] } };
  prove({
    packages: { "@swc/core": "1.16.31" },
    name: ".swcrc",
    configs: [
      { jsc, exclude: [], env: {} },
      { jsc: { ...jsc, baseUrl: ".", target: "es2022" }, exclude: [], module: { type: "commonjs" } },
    ],
    matters: "env",
    files: {
      "a.tsx": 'import b from "./b"; import c from "b"; @b export class A { x = <p>{b?.c ?? c}</p>; y; }',
      "b.ts": "",
    },
    look: (app) => printed(app, 'import swc from "@swc/core"; console.log(swc.transformFileSync("a.tsx").code);'),
  });
});

test("Jest", () => {
  const merged = {
    moduleNameMapper: {},
    globals: {},
    setupFiles: [],
    setupFilesAfterEnv: [],
    modulePathIgnorePatterns: [],
  };
  const empties = { ...merged, testEnvironmentOptions: {}, snapshotSerializers: [], watchPathIgnorePatterns: [] };
  const script = ["<rootDir>/setup.js"];
  prove({
    packages: { jest: "30.5.2" },
    name: "jest.config.json",
    configs: [
      { ...empties, transform: {} },
      { ...empties, preset: "./preset/jest-preset.json" },
    ],
    matters: "transform",
    files: {
      "setup.js": "",
      "preset/jest-preset.json": {
        moduleNameMapper: { a: "b" },
        globals: { a: 1 },
        setupFiles: script,
        setupFilesAfterEnv: script,
        modulePathIgnorePatterns: ["a"],
        testEnvironmentOptions: { a: 1 },
        snapshotSerializers: script,
        watchPathIgnorePatterns: ["a"],
      },
    },
    look(app) {
      const { status, stdout, stderr } = app.sh("jest --showConfig --seed 1");
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout);
    },
  });
});

test("stylelint", () => {
  const lists = { plugins: [], overrides: [] };
  prove({
    packages: { stylelint: "18.2.0" },
    name: ".stylelintrc.json",
    configs: [
      { ...lists, extends: ["./base.json"], rules: { "color-no-hex": null } },
      { ...lists, extends: [], rules: { "color-no-hex": true } },
    ],
    matters: "rules.color-no-hex",
    files: {
      "base.json": {
        plugins: ["./plugin.mjs"],
        rules: { "color-no-hex": true, "own/always": true },
        overrides: [{ files: ["*.css"], rules: { "block-no-empty": true } }],
      },
      "plugin.mjs": `export default { ruleName: "own/always", rule: () => (_, result) => void result.warn("Ran") };`,
      "a.css": "a { color: #fff } b {}",
    },
    look: (app) => JSON.parse(app.sh("stylelint a.css --formatter json").stderr),
  });
});

test("PostCSS", () => {
  prove({
    packages: { postcss: "8.5.35", "postcss-load-config": "6.0.1" },
    name: ".postcssrc.json",
    configs: [{ parser: null, syntax: null, stringifier: null, plugins: { "./plugin.cjs": {} } }],
    matters: formatPath(["plugins", "./plugin.cjs"]),
    files: { "plugin.cjs": 'module.exports = (root) => void root.append("b {}");' },
    look: (app) =>
      printed(
        app,
        `import postcss from "postcss";
        import load from "postcss-load-config";
        const { plugins, options } = await load();
        console.log((await postcss(plugins).process("a {}", { ...options, from: "a.css" })).css);`,
      ),
  });
});

test("wrangler", () => {
  const lists = ["compatibility_flags", "kv_namespaces", "r2_buckets", "d1_databases", "services", "migrations"];
  const worker = { name: "a", main: "a.js", compatibility_date: "2025-01-01", vars: {}, define: {} };
  const env = { bare: {}, full: { vars: { A: "1" }, compatibility_flags: ["nodejs_compat"] } };
  prove({
    packages: { wrangler: "4.173.1" },
    name: "wrangler.json",
    configs: [{ ...worker, ...Object.fromEntries(lists.map((key) => [key, []])), env, triggers: { crons: [] } }],
    matters: "triggers.crons",
    // Every command starts from this reading of the config.
    look: (app) =>
      printed(
        app,
        `import { unstable_readConfig as read } from "wrangler";
        console.log(JSON.stringify([undefined, "bare", "full"].map((env) => read({ env }, { hideWarnings: true }))));`,
      ),
  });
});

test("Angular", () => {
  const build = {
    builder: "./builders:echo",
    options: { scripts: ["a.js"] },
    configurations: { test: { scripts: [] } },
  };
  const app = { projectType: "application", root: "", sourceRoot: "src", architect: { build } };
  const styled = { "@schematics/angular:component": { style: "scss" } };
  prove({
    packages: { "@angular/cli": "22.3.1" },
    name: "angular.json",
    configs: [
      { version: 1, cli: {}, schematics: {}, projects: { app: { ...app, schematics: {} } } },
      { version: 1, schematics: styled, projects: { app: { ...app, schematics: {} } } },
    ],
    matters: "projects.app.architect.build.configurations.test.scripts",
    files: {
      "builders/package.json": { builders: "builders.json" },
      "builders/builders.json": { builders: { echo: { implementation: "./echo.cjs", schema: "./schema.json" } } },
      "builders/schema.json": { type: "object", properties: { scripts: { type: "array", items: { type: "string" } } } },
      "builders/echo.cjs": `exports.default = require("@angular-devkit/architect").createBuilder((options) => {
        console.log(options);
        return { success: true };
      });
      exports.__esModule = true;`,
    },
    look(project) {
      const { status, stdout, stderr } = project.sh("ng generate component a --dry-run && ng run app:build:test");
      expect(status, stderr).toBe(0);
      return stdout;
    },
  });
});
