import type { Profile } from "./profile.js";

export const eslint = {
  name: "eslint",
  files: [".eslintrc", ".eslintrc.json", ".eslintrc.*.json"],
  yamlFiles: [".eslintrc"],
  inert: [
    { values: ["object"], paths: ["rules", "env", "globals", "settings", "parserOptions", "overrides[*].rules"] },
    { values: ["array"], paths: ["plugins", "overrides", "ignorePatterns"] },
  ],
  reasons: {
    "**.rules.*.*.**": "it replaces the rule's default or inherited options",
    "**.parserOptions.*": "it may override a config that this one extends",
  },
} as const satisfies Profile;

export const prettier = {
  name: "prettier",
  files: [".prettierrc", ".prettierrc.json", ".prettierrc.json5"],
  yamlFiles: [".prettierrc"],
  inert: [
    { values: ["array"], paths: ["overrides", "plugins"] },
    { values: ["object"], paths: ["overrides[*].options"] },
  ],
  reasons: { "overrides[*].files": "Prettier requires it" },
} as const satisfies Profile;

export const biome = {
  name: "biome",
  files: ["biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc"],
  inert: [
    { values: ["array"], paths: ["extends", "overrides", "plugins"] },
    {
      values: ["object"],
      paths: ["files", "vcs", "formatter", "linter", "linter.rules", "javascript", "javascript.formatter"],
    },
  ],
  reasons: { "**.includes": "without it every file is checked" },
} as const satisfies Profile;

export const stylelint = {
  name: "stylelint",
  files: [".stylelintrc", ".stylelintrc.json"],
  yamlFiles: [".stylelintrc"],
  inert: [{ values: ["array"], paths: ["extends", "plugins", "overrides"] }],
  reasons: { rules: "stylelint refuses a config with no rules", "**.rules.*": "null turns a rule off" },
} as const satisfies Profile;
