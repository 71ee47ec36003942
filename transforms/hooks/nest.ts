import { type Fields, fieldsOf, stringsIn } from "./json-file.js";

/** The files that `nest start` runs, without their endings. `config` is nest-cli.json, which a project may lack. */
export function nestEntries(manifest: Fields, config: Fields | undefined): string[] {
  if (!config && !stringsIn(manifest.scripts).some((script) => /\bnest start\b/.test(script))) return [];
  const projects = [config ?? {}, ...Object.values(fieldsOf(config?.projects)).map(fieldsOf)];
  return projects
    .filter(({ type }) => type !== "library")
    .map(({ sourceRoot = "src", entryFile = "main" }) => `${sourceRoot}/${entryFile}`);
}
