import { basename, dirname } from "node:path";
import { fitsWildcard } from "../../../src/runtime/wildcard.js";
import { openapi, semanticRelease } from "./cautious.js";
import { babel, deno, postcss, swc } from "./compilers.js";
import { devcontainer, vscode } from "./editors.js";
import { jest } from "./jest.js";
import { biome, eslint, prettier, stylelint } from "./linters.js";
import { packageJson } from "./package.js";
import type { Profile } from "./profile.js";
import { renovate, vercel, wrangler } from "./services.js";
import { jsconfig, tsconfig } from "./tsconfig.js";
import { angular, composer, nx, turbo } from "./workspaces.js";

const known = [
  packageJson,
  tsconfig,
  jsconfig,
  eslint,
  babel,
  prettier,
  swc,
  postcss,
  biome,
  deno,
  turbo,
  nx,
  angular,
  wrangler,
  vercel,
  renovate,
  composer,
  devcontainer,
  vscode,
  jest,
  stylelint,
  semanticRelease,
  openapi,
] as const;

/** The name of a kind of file, or `generic` for the plain rule that removes every empty value. */
export type ProfileName = (typeof known)[number]["name"] | "generic";

export const PROFILES: readonly Profile[] = known;
export const PROFILE_NAMES: readonly ProfileName[] = [...known.map((profile) => profile.name), "generic"];

const LOCK_FILES = ["*.lock", "*.lockb", "*-lock.json", "*.lock.json", "*-lock.yaml", "npm-shrinkwrap.json"];

/** The profile that a file's name calls for. */
export function profileOf(path: string): Profile | undefined {
  const isNamed = nameTest(path);
  return PROFILES.find((profile) => profile.files.some(isNamed));
}

export function isLockFile(path: string): boolean {
  return LOCK_FILES.some(nameTest(path));
}

/** Whether the tool that reads this file also takes YAML under the same name. */
export function mayBeYaml(path: string): boolean {
  return profileOf(path)?.yamlFiles?.some(nameTest(path)) ?? false;
}

/** Whether a file is read as JSON5, by its name or by the profile that is forced on it. */
export function isJson5(path: string | undefined, forced: string | undefined): boolean {
  if (PROFILES.some(({ name, json5 }) => json5 && name === forced)) return true;
  return path !== undefined && (/\.json5$/i.test(path) || profileOf(path)?.json5 === true);
}

function nameTest(path: string): (pattern: string) => boolean {
  const name = basename(path).toLowerCase();
  const withFolder = `${basename(dirname(path))}/${name}`;
  return (pattern) => fitsWildcard(pattern, pattern.includes("/") ? withFolder : name);
}
