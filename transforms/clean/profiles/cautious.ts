// Kinds in which an empty value commonly switches a default off. Nothing in them is known to be inert.
import type { Profile } from "./profile.js";

export const semanticRelease = {
  name: "semantic-release",
  files: [".releaserc", ".releaserc.json"],
  yamlFiles: [".releaserc"],
  inert: [],
  reasons: { "**": "it may override a default or a shared config" },
} as const satisfies Profile;

export const openapi = {
  name: "openapi",
  files: ["openapi.json", "*.openapi.json", "swagger.json"],
  inert: [],
  reasons: { "**.security.**": "it says who may call" },
} as const satisfies Profile;
