import { UNSET_WHEN_EMPTY } from "../tsconfig/tests.js";
import type { Inert, Profile } from "./profile.js";

const overrides = { test: "overrides" } as const;

const inert: Inert[] = [
  { values: ["object", "null"], paths: ["compilerOptions"] },
  { values: ["object"], paths: ["watchOptions", "typeAcquisition"] },
  { values: ["array", "object"], paths: UNSET_WHEN_EMPTY, unless: [overrides] },
  { values: ["array"], paths: ["extends"], unless: [{ test: "lists-no-files" }] },
  { values: ["array"], paths: ["references"], unless: [{ test: "no-inputs" }] },
  { values: ["array"], paths: ["include"], unless: [overrides, { test: "default-include" }] },
  { values: ["array"], paths: ["exclude"], unless: [overrides, { test: "default-exclude" }] },
];

const reasons = {
  "compilerOptions.types": "it keeps @types packages from loading up to TypeScript 5.9, and overrides any base",
  "compilerOptions.typeRoots": "it leaves no folder to load @types packages from",
  "compilerOptions.lib": "without it the default libs load",
  "compilerOptions.paths.*": "removing it would hide an error",
  files: "without it the whole folder may be compiled",
};

export const tsconfig = {
  name: "tsconfig",
  files: ["tsconfig.json", "tsconfig.*.json", "tsconfig-*.json", "*.tsconfig.json"],
  inert: [
    ...inert,
    { values: ["null"], paths: ["compilerOptions.*", "watchOptions.*", "include", "exclude"], unless: [overrides] },
    { values: ["null"], paths: ["files"], unless: [overrides, { test: "no-inputs" }] },
  ],
  reasons,
} as const satisfies Profile;

export const jsconfig = {
  name: "jsconfig",
  files: ["jsconfig.json", "jsconfig.*.json"],
  inert,
  reasons: { ...reasons, "compilerOptions.*": "it may switch off a default of jsconfig.json" },
} as const satisfies Profile;
