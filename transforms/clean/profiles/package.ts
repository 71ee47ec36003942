import type { Profile } from "./profile.js";

export const packageJson = {
  name: "package",
  files: ["package.json", "package.json5"],
  inert: [
    {
      values: ["object"],
      paths: ["dependencies", "devDependencies", "peerDependencies", "peerDependenciesMeta", "optionalDependencies"],
      unless: [{ test: "in-lock-file" }],
    },
    {
      values: ["object"],
      paths: ["scripts", "engines", "publishConfig", "config", "directories", "imports"],
    },
    { values: ["array"], paths: ["keywords", "os", "cpu"] },
    { values: ["null"], paths: ["files"] },
    { values: ["null", "string"], paths: ["description", "author"] },
    { values: ["string"], paths: ["author.email", "author.url", "contributors[*].email", "contributors[*].url"] },
    {
      values: ["object"],
      paths: ["bin"],
      unless: [
        { test: "has-field", path: ["directories", "bin"], reason: "it keeps directories.bin from being linked" },
      ],
    },
    {
      values: ["object"],
      paths: ["overrides"],
      unless: [{ test: "has-field", path: ["resolutions"], reason: "it may take precedence over resolutions" }],
    },
    {
      values: ["array"],
      paths: ["contributors"],
      unless: [{ test: "has-file", name: "AUTHORS", reason: "it keeps npm from reading the AUTHORS file" }],
    },
    {
      values: ["array"],
      paths: ["bundleDependencies"],
      unless: [{ test: "has-field", path: ["bundledDependencies"], reason: "it overrides bundledDependencies" }],
    },
    { values: ["array"], paths: ["bundledDependencies"] },
  ],
  reasons: {
    files: "without it the whole folder is published",
    exports: "without it every file can be imported",
    "exports.**": "it blocks a path or a condition",
    "imports.**": "it blocks a path or a condition",
    sideEffects: "it lets bundlers drop unused modules",
    "browserslist.**": "without it the default browsers apply",
    "typesVersions.*": "without it the next range applies",
    workspaces: "it marks the root of a workspace for Vite",
    prettier: "without it a parent folder's config applies",
    eslintConfig: "ESLint needs it to find a config",
    "jest.transform": "it switches transforms off",
  },
} as const satisfies Profile;
