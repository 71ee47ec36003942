import type { Job, Origin } from "../../src/engine/job.js";
import type { CleanOptions } from "./options.js";
import { isLockFile, profileOf } from "./profiles/index.js";
import { clean, runOf } from "./transform.js";

const JSON_ENDING = /\.(?:\w*json|jsonc|jsonld|webmanifest|code-snippets|har|ipynb)$/i;

/** The job of `codemod clean`. Throws a `CodemodError` for options that cannot be used. */
export function cleanJob(options: CleanOptions): Job {
  const { notes } = runOf(options);
  return {
    verb: "cleaned",
    steps: [{ transform: clean, options }],
    selects: (path, origin) => selects(path, origin, options),
    summary: () => notes.summary(),
  };
}

function selects(path: string, origin: Origin, { profile }: CleanOptions): boolean {
  if (origin === "path") return true;
  // A lock file is picked only to get its note, and a profile is forced on one only when it is named.
  if (isLockFile(path)) return profile === undefined && JSON_ENDING.test(path);
  const kind = profileOf(path)?.name;
  if (origin === "glob") return kind !== undefined || JSON_ENDING.test(path);
  return profile === undefined || profile === "generic" ? kind !== undefined : kind === profile;
}
