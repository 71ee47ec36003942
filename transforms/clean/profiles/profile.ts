import type { EmptyKind } from "../../../src/data/empty-kinds.js";
import type { TsconfigTest } from "../tsconfig/tests.js";

/** Something that makes an otherwise inert value matter. */
export type Condition =
  /** The file has a field at this path. */
  | { test: "has-field"; path: readonly string[]; reason: string }
  /** A file of this name is in the same folder. */
  | { test: "has-file"; name: string; reason: string }
  /** Another item follows in the array. */
  | { test: "not-last"; reason: string }
  /** npm's lock file has a copy of the field, and so would change at the next install. */
  | { test: "in-lock-file" }
  | { test: TsconfigTest };

/** Values that mean the same as their absence. */
export interface Inert {
  values: readonly EmptyKind[];
  /** Patterns as for `--keep`, but each matches only the value that it names. */
  paths: readonly string[];
  unless?: readonly Condition[];
}

/** What is known about one kind of file. Every empty value that `inert` does not list is kept. */
export interface Profile {
  name: string;
  /** File names in lower case, with wildcards, and with one folder before them if that matters. */
  files: readonly string[];
  /** Those of `files` that may also be written in YAML. */
  yamlFiles?: readonly string[];
  /** A file that must lie beside or above one of `files` for a search of folders to take it, as the name alone is common. */
  marker?: string;
  /** Whether its tool reads JSON5 under any name. Every file that ends in .json5 is read so. */
  json5?: true;
  inert: readonly Inert[];
  /** Why a value matters, by path pattern. The first that matches is reported. */
  reasons: Readonly<Record<string, string>>;
}
