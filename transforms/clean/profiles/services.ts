import type { Profile } from "./profile.js";

export const wrangler = {
  name: "wrangler",
  files: ["wrangler.json", "wrangler.jsonc", "wrangler.*.json", "wrangler.*.jsonc"],
  inert: [
    { values: ["object"], paths: ["vars", "define"] },
    {
      values: ["array"],
      paths: ["compatibility_flags", "kv_namespaces", "r2_buckets", "d1_databases", "services", "migrations"],
    },
  ],
  reasons: {
    "triggers.crons": "it clears the deployed schedules",
    "env.*": "it declares the environment",
    "env.*.**": "without it the environment may inherit the top-level value",
  },
} as const satisfies Profile;

export const vercel = {
  name: "vercel",
  files: ["vercel.json"],
  inert: [],
  reasons: { framework: "without it the dashboard's preset applies" },
} as const satisfies Profile;

export const renovate = {
  name: "renovate",
  files: [
    "renovate.json",
    "renovate.jsonc",
    "renovate.json5",
    ".renovaterc",
    ".renovaterc.json",
    ".renovaterc.jsonc",
    ".renovaterc.json5",
  ],
  json5: true,
  inert: [],
  reasons: { "**": "it may override a default or a preset" },
} as const satisfies Profile;
