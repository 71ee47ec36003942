import type { Profile } from "./profile.js";

const overridesPreset = { test: "has-field", path: ["preset"], reason: "it may override the preset" } as const;

export const jest = {
  name: "jest",
  files: ["jest.config.json", "jest-*.json"],
  inert: [
    // Jest merges these with a preset's, and puts the others in their place.
    { values: ["object"], paths: ["moduleNameMapper", "globals"] },
    { values: ["array"], paths: ["setupFiles", "setupFilesAfterEnv", "modulePathIgnorePatterns"] },
    { values: ["object"], paths: ["testEnvironmentOptions"], unless: [overridesPreset] },
    { values: ["array"], paths: ["snapshotSerializers", "watchPathIgnorePatterns"], unless: [overridesPreset] },
  ],
  reasons: { transform: "it turns Jest's transforms off", "**": "it may override a default or a preset" },
} as const satisfies Profile;
