import type { Profile } from "./profile.js";

export const turbo = {
  name: "turbo",
  files: ["turbo.json", "turbo.jsonc"],
  inert: [
    {
      values: ["array"],
      paths: ["tasks.*.outputs"],
      unless: [{ test: "has-field", path: ["extends"], reason: "it overrides the root's task" }],
    },
  ],
  reasons: { "tasks.*": "it declares the task", "tasks.*.*": "it may override an inherited value" },
} as const satisfies Profile;

export const nx = {
  name: "nx",
  files: ["nx.json", "project.json"],
  marker: "nx.json",
  inert: [{ values: ["array"], paths: ["tags"] }],
  reasons: { "targets.*": "it declares the target", "targets.*.**": "it may override targetDefaults" },
} as const satisfies Profile;

export const angular = {
  name: "angular",
  files: ["angular.json", ".angular.json"],
  inert: [{ values: ["object"], paths: ["cli", "schematics", "projects.*.schematics"] }],
  reasons: {
    "**.configurations.*": "it declares the configuration",
    "**.configurations.*.*": "it overrides the target's options",
  },
} as const satisfies Profile;

export const composer = {
  name: "composer",
  files: ["composer.json"],
  inert: [{ values: ["array"], paths: ["keywords", "authors"] }],
  reasons: { require: "it is part of the lock file's hash", "require-dev": "it is part of the lock file's hash" },
} as const satisfies Profile;
