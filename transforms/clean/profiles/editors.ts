import type { Profile } from "./profile.js";

export const devcontainer = {
  name: "devcontainer",
  files: ["devcontainer.json", ".devcontainer.json"],
  inert: [],
  reasons: { "features.*": "it installs the feature", "remoteEnv.*": "it may unset the variable" },
} as const satisfies Profile;

export const vscode = {
  name: "vscode",
  files: [".vscode/*.json", "*.code-workspace"],
  inert: [],
  reasons: {
    "tasks[*].problemMatcher": "without it VS Code prompts on each run",
    "configurations[*].env.*": "it may unset the variable",
    "**": "it may override a default or a user's setting",
  },
} as const satisfies Profile;
