import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { realPath } from "../../src/engine/files/paths.js";
import { type Document, NONE, ROOT } from "./jsonc/document.js";
import type { CleanOptions } from "./options.js";
import { PROFILES, profileOf } from "./profiles/index.js";
import type { Profile } from "./profiles/profile.js";
import { tsconfig } from "./profiles/tsconfig.js";
import type { Configs } from "./tsconfig/configs.js";

const TSCONFIG_KEYS = ["compilerOptions", "watchOptions", "extends", "files", "include", "exclude", "references"];

/** What a document is cleaned by. With no profile, the plain rule applies. */
export interface Rules {
  profile: Profile | undefined;
  /** The file that the document's `$schema` names. */
  ownSchema?: string;
  /** Whether `$schema` names something that cannot be read here. */
  hasRemoteSchema?: boolean;
}

/** Picks the profile by the option, the file's name or its use, and finds the schema that the file names. */
export function chooseRules(
  document: Document,
  path: string | undefined,
  options: CleanOptions,
  configs: Configs,
): Rules {
  if (options.profile === "generic") return { profile: undefined };
  const profile = PROFILES.find(({ name }) => name === options.profile) ?? detect(document, path, configs);
  const member = options.schema === undefined ? document.member(ROOT, "$schema") : NONE;
  const address = member === NONE ? undefined : document.shallowValue(member);
  if (typeof address !== "string" || address === "") return { profile };
  const ownSchema = localPath(address.replace(/#$/, ""), path);
  return ownSchema === undefined ? { profile, hasRemoteSchema: true } : { profile, ownSchema };
}

function detect(document: Document, path: string | undefined, configs: Configs): Profile | undefined {
  if (path === undefined) return undefined;
  const named = profileOf(path) ?? profileOf(realPath(path));
  if (named || TSCONFIG_KEYS.every((key) => document.member(ROOT, key) === NONE)) return named;
  // A shared base often has a name of its own, such as base.json.
  return configs.mayBeConfig(path) ? tsconfig : undefined;
}

function localPath(address: string, from: string | undefined): string | undefined {
  if (/^file:\/\/\//i.test(address)) return fileURLToPath(address);
  // A scheme has two letters or more, which tells it from a drive. Two slashes start the name of another machine.
  if (/^(?:[a-z][a-z\d+.-]+:|[\\/]{2})/i.test(address)) return undefined;
  return resolve(from === undefined ? "." : dirname(from), address);
}
