import { dirname, join, resolve } from "node:path";
import { isCodemodError } from "../../src/engine/errors.js";
import { upwards } from "../../src/engine/files/paths.js";
import { isFile } from "../../src/engine/files/read-json.js";
import type { FlagSources } from "../../src/engine/find/stored-options.js";
import type { Job, Origin } from "../../src/engine/job.js";
import type { CleanOptions } from "./options.js";
import { optionsFinder } from "./package-options.js";
import { isLockFile, profileOf } from "./profiles/index.js";
import { clean, Run } from "./transform.js";

const JSON_ENDING = /\.(?:\w*json|json[c5]|jsonld|webmanifest|code-snippets|har|ipynb)$/i;

/** The job of `codemod clean`. Throws a `CodemodError` if the working folder's options cannot be used. */
export function cleanJob(sources: FlagSources): Job {
  const optionsFor = optionsFinder(sources);
  const run = new Run(optionsFor, sources.given as CleanOptions);
  run.cleanerFor(resolve("package.json"));
  const forcedOn = (path: string): string | undefined => {
    try {
      return optionsFor(path).profile;
    } catch (error) {
      // The file may yet be ignored. If it is not, it fails with this error.
      if (isCodemodError(error)) return undefined;
      throw error;
    }
  };
  return {
    verb: "cleaned",
    steps: [{ transform: clean, options: run }],
    selects: (path, origin) => selects(path, origin, forcedOn),
    summary: () => run.notes.summary(),
    notes: () => run.unmatched.notes(),
  };
}

function selects(path: string, origin: Origin, forcedOn: (path: string) => string | undefined): boolean {
  if (origin === "path") return true;
  // A lock file is picked only to get its note, and a profile is forced on one only when it is named.
  if (isLockFile(path)) return JSON_ENDING.test(path) && forcedOn(path) === undefined;
  const { name: kind, marker } = profileOf(path) ?? {};
  if (origin === "glob") return kind !== undefined || JSON_ENDING.test(path);
  const isMarked = !marker || [...upwards(dirname(path))].some((folder) => isFile(join(folder, marker)));
  return kind !== undefined && isMarked && [undefined, "generic", kind].includes(forcedOn(path));
}
