import type { Profile } from "./profile.js";

export const babel = {
  name: "babel",
  files: [".babelrc", ".babelrc.json", "babel.config.json"],
  json5: true,
  inert: [
    { values: ["array"], paths: ["presets", "plugins"] },
    {
      values: ["object"],
      paths: ["presets[*][1]", "plugins[*][1]"],
      unless: [{ test: "not-last", reason: "the name after it would take its place" }],
    },
  ],
  reasons: { only: "without it every file is compiled" },
} as const satisfies Profile;

export const swc = {
  name: "swc",
  files: ["*.swcrc"],
  inert: [
    { values: ["object"], paths: ["jsc.paths", "jsc.transform", "jsc.experimental"] },
    { values: ["array"], paths: ["exclude", "jsc.experimental.plugins"] },
  ],
  reasons: { env: "without it the output is ES5", "jsc.minify.*": "it switches minification on" },
} as const satisfies Profile;

export const postcss = {
  name: "postcss",
  files: [".postcssrc", ".postcssrc.json"],
  yamlFiles: [".postcssrc"],
  inert: [{ values: ["null"], paths: ["parser", "syntax", "stringifier"] }],
  reasons: { plugins: "Next.js refuses a config without it", "plugins.*": "it switches the plugin on" },
} as const satisfies Profile;

export const deno = {
  name: "deno",
  files: ["deno.json", "deno.jsonc"],
  inert: [
    { values: ["object"], paths: ["tasks"] },
    { values: ["array"], paths: ["exclude"] },
    {
      values: ["object"],
      paths: ["imports"],
      unless: [{ test: "has-field", path: ["importMap"], reason: "it may take precedence over importMap" }],
    },
  ],
  reasons: {
    "lint.rules.tags": "it switches the recommended rules off",
    "*.include": "without it every file is included",
  },
} as const satisfies Profile;
