import { dirname } from "node:path";
import { ts } from "ts-morph";

/** Leaves out what is unset, and the lists and maps that TypeScript reads the same as unset when they are empty. */
function settled(options = {}) {
  const unsetWhenEmpty = [
    "paths",
    "rootDirs",
    "plugins",
    "customConditions",
    "moduleSuffixes",
    "excludeFiles",
    "excludeDirectories",
  ];
  const isSet = ([name, value]) => value != null && !(unsetWhenEmpty.includes(name) && Object.keys(value).length === 0);
  const set = Object.fromEntries(Object.entries(options).filter(isSet));
  if (!set.paths) delete set.pathsBasePath;
  return set;
}

/** What TypeScript makes of a config: its options, files, references and errors. */
export function resolveConfig(path) {
  const { config, error } = ts.readConfigFile(path, ts.sys.readFile);
  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, dirname(path), undefined, path);
  return {
    options: settled(parsed.options),
    watchOptions: settled(parsed.watchOptions),
    typeAcquisition: parsed.typeAcquisition,
    files: parsed.fileNames,
    references: parsed.projectReferences ?? [],
    errors: [error ?? [], parsed.errors].flat().map(({ code }) => code),
  };
}
