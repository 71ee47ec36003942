import { describe, expect, test } from "vitest";
import { formatPath } from "../../src/data/path-pattern.js";
import { cleanJsonc } from "../../transforms/clean/clean-jsonc.js";
import { PROFILES, profileOf } from "../../transforms/clean/profiles/index.js";

const UNKNOWN = "it is not known to be inert";

/** Empty values that change what their tool does: the file, its value, and the reason that is given for each. */
const meaningful = [
  ["package.json", { files: [] }, "without it the whole folder is published"],
  [
    "package.json",
    { exports: { "./a/*": null, "./b/*": [], "./c/*": {}, ".": null } },
    "it blocks a path or a condition",
  ],
  ["package.json", { exports: { browser: null, default: "./a.js" } }, "it blocks a path or a condition"],
  ["package.json", { exports: {} }, "without it every file can be imported"],
  ["package.json", { exports: null }, "without it every file can be imported"],
  ["package.json", { exports: [] }, "without it every file can be imported"],
  ["package.json", { imports: { "#x/priv/*": null } }, "it blocks a path or a condition"],
  ["package.json", { sideEffects: [] }, "it lets bundlers drop unused modules"],
  ["package.json", { browserslist: [] }, "without it the default browsers apply"],
  ["package.json", { typesVersions: { ">=5": {} } }, "without it the next range applies"],
  ["package.json", { bin: {}, directories: { bin: "bin" } }, "it keeps directories.bin from being linked"],
  ["package.json", { prettier: {} }, "without it a parent folder's config applies"],
  ["package.json", { eslintConfig: {} }, "ESLint needs it to find a config"],
  ["package.json", { jest: { transform: {} } }, "it switches transforms off"],
  ["package.json", { workspaces: [] }, "it marks the root of a workspace for Vite"],
  ["package.json", { overrides: {}, resolutions: { a: "1" } }, "it may take precedence over resolutions"],
  ["package.json", { bundleDependencies: [], bundledDependencies: ["a"] }, "it overrides bundledDependencies"],
  ["package.json", { babel: { only: [] }, postcss: { plugins: { a: {} } }, nx: {} }, UNKNOWN],
  ["package.json", { peerDependenciesMeta: { a: {} }, nested: { scripts: {} }, "scripts.x": {} }, UNKNOWN],
  [
    ".eslintrc.json",
    { rules: { a: ["error", {}], b: ["error", { terms: [] }] } },
    "it replaces the rule's default or inherited options",
  ],
  [".eslintrc", { parserOptions: { project: null } }, "it may override a config that this one extends"],
  [".babelrc", { presets: [["n", {}, "id"]] }, "the name after it would take its place"],
  ["babel.config.json", { only: [] }, "without it every file is compiled"],
  ["turbo.json", { tasks: { build: {} } }, "it declares the task"],
  ["turbo.json", { extends: ["//"], tasks: { a: { outputs: [] } } }, "it overrides the root's task"],
  ["turbo.json", { extends: ["//"], tasks: { a: { dependsOn: [] } } }, "it may override an inherited value"],
  ["project.json", { targets: { test: {} } }, "it declares the target"],
  ["project.json", { targets: { test: { dependsOn: [] } } }, "it may override targetDefaults"],
  ["biome.jsonc", { files: { includes: [] }, linter: { includes: [] } }, "without it every file is checked"],
  ["deno.json", { lint: { rules: { tags: [] } } }, "it switches the recommended rules off"],
  ["deno.jsonc", { fmt: { include: [] } }, "without it every file is included"],
  ["deno.json", { imports: {}, importMap: "map.json" }, "it may take precedence over importMap"],
  [".swcrc", { env: {} }, "without it the output is ES5"],
  [".swcrc", { jsc: { minify: { compress: {}, mangle: {} } } }, "it switches minification on"],
  [".prettierrc", { overrides: [{ files: [] }] }, "Prettier requires it"],
  [".postcssrc.json", { plugins: { autoprefixer: {} } }, "it switches the plugin on"],
  ["angular.json", { build: { configurations: { production: {} } } }, "it declares the configuration"],
  ["angular.json", { build: { configurations: { test: { scripts: [] } } } }, "it overrides the target's options"],
  ["wrangler.json", { triggers: { crons: [] } }, "it clears the deployed schedules"],
  [
    "wrangler.jsonc",
    { env: { a: { routes: [], triggers: { crons: [] } } } },
    "without it the environment may inherit the top-level value",
  ],
  ["wrangler.json", { env: { staging: {} } }, "it declares the environment"],
  ["composer.json", { require: {}, "require-dev": {} }, "it is part of the lock file's hash"],
  [".devcontainer/devcontainer.json", { features: { "features/node:1": {} } }, "it installs the feature"],
  [".devcontainer.json", { remoteEnv: { X: null } }, "it may unset the variable"],
  [
    ".vscode/settings.json",
    {
      "terminal.integrated.env.osx": { X: null },
      "terminal.integrated.profiles.osx": { bash: null, zsh: { args: [] } },
    },
    "it may override a default or a user's setting",
  ],
  [".vscode/tasks.json", { tasks: [{ problemMatcher: [] }] }, "without it VS Code prompts on each run"],
  [".vscode/launch.json", { configurations: [{ env: { X: null } }] }, "it may unset the variable"],
  ["renovate.json", { ignorePaths: [], schedule: null }, "it may override a default or a preset"],
  ["vercel.json", { framework: null }, "without it the dashboard's preset applies"],
];

/** Empty values that change nothing: the file, its value, and what is left. */
const inert = [
  ...[
    "dependencies",
    "devDependencies",
    "peerDependencies",
    "optionalDependencies",
    "peerDependenciesMeta",
    "scripts",
    "engines",
    "overrides",
    "publishConfig",
    "config",
    "directories",
    "bin",
    "imports",
  ].map((key) => ["package.json", { [key]: {} }, {}]),
  ["package.json", { keywords: [], contributors: [], os: [], cpu: [], bundleDependencies: [] }, {}],
  ["package.json", { files: null }, {}],
  ["package.json", { browserslist: [], scripts: {} }, { browserslist: [] }],
  [
    ".eslintrc.json",
    { extends: "a", rules: {}, env: {}, globals: {}, settings: {}, parserOptions: {} },
    { extends: "a" },
  ],
  [".eslintrc.json", { plugins: [], overrides: [], ignorePatterns: [] }, {}],
  [".eslintrc.json", { overrides: [{ files: "a", rules: {} }] }, { overrides: [{ files: "a" }] }],
  [".babelrc", { extends: "./a", presets: [["p", {}]], plugins: [] }, { extends: "./a", presets: [["p"]] }],
  [".babelrc", { presets: [] }, {}],
  ["turbo.json", { tasks: { build: { outputs: [] } } }, { tasks: { build: {} } }],
  ["project.json", { tags: [] }, {}],
  ["deno.json", { imports: {}, tasks: {}, exclude: [] }, {}],
  [".prettierrc", { overrides: [], plugins: [] }, {}],
  [".prettierrc", { overrides: [{ files: "a", options: {} }] }, { overrides: [{ files: "a" }] }],
];

describe("what carries meaning", () => {
  test.each(meaningful)("%s %j stays, and goes when forced", (path, value, reason) => {
    const text = JSON.stringify(value);
    const result = cleanJsonc(text, { path });
    expect([result.text, new Set(result.kept.map((kept) => kept.reason))]).toEqual([text, new Set([reason])]);

    const paths = result.kept.map((kept) => kept.path);
    const forced = cleanJsonc(text, { path, remove: paths.map(formatPath) });
    expect(forced.removed.map((removed) => removed.path)).toEqual(expect.arrayContaining(paths));
  });

  test.each([
    ["package-lock.json", { packages: { "packages/a": {} } }],
    ["bun.lock", { packages: { a: ["a@1", "", {}, "sha"] } }],
    ["composer.lock", { aliases: [] }],
    ["npm-shrinkwrap.json", { packages: { "": {} } }],
  ])("%s is skipped", (path, value) => {
    const text = JSON.stringify(value);
    expect(cleanJsonc(text, { path })).toMatchObject({ text, skipped: "it is a lock file" });
  });

  test('a dependency on "" stays when strings count as empty', () => {
    const text = '{"description":"","author":{"name":"a","url":""},"dependencies":{"a":""}}';
    const result = cleanJsonc(text, { path: "package.json", empty: ["string"] });
    expect(result.text).toBe('{"author":{"name":"a"},"dependencies":{"a":""}}');
  });
});

test.each(inert)("%s %j is cleaned", (path, value, expected) => {
  expect(cleanJsonc(JSON.stringify(value), { path }).text).toBe(JSON.stringify(expected));
});

test.each(PROFILES)("the $name profile is valid, and no other claims its files", (profile) => {
  const names = profile.files.map((pattern) => profileOf(pattern.replace("*", "a"))?.name);
  expect(new Set(names)).toEqual(new Set([profile.name]));
  expect(cleanJsonc('{"unheardOf":[]}', { profile: profile.name }).removed).toEqual([]);
});
