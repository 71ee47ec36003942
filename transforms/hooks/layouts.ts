import { existsSync, readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readObject } from "../../src/engine/files/read-json.js";
import { resolveBase } from "../../src/engine/files/tsconfig-base.js";
import { fieldsOf, readJsonFile, stringsIn } from "./json-file.js";

/** Where a tsconfig puts what it compiles. */
export interface BuildLayout {
  outDir: string;
  /** The folder that `outDir` mirrors. With no `rootDir` it depends on the compiler's version, so there may be several. */
  roots: string[];
}

interface Settings {
  outDir?: string;
  rootDir?: string;
  noEmit?: boolean;
  emitDeclarationOnly?: boolean;
  /** The folders that `include` and `files` start in. */
  inputs?: string[];
}

/** The layouts of the tsconfig files at a package's root. They are read as plain JSON, which spares loading the compiler. */
export function readLayouts(root: string, complain: (message: string) => void): BuildLayout[] {
  const names = existsSync(root) ? readdirSync(root).filter((name) => /^tsconfig([.-].+)?\.json$/.test(name)) : [];
  return names.sort().flatMap((name) => {
    const settings = readSettings(join(root, name), root, [], complain);
    const { outDir, rootDir, inputs = [join(root, "src")] } = settings;
    if (!outDir || settings.noEmit || settings.emitDeclarationOnly) return [];
    return { outDir, roots: rootDir ? [rootDir] : [...new Set([...inputs, root])] };
  });
}

function readSettings(path: string, root: string, above: string[], complain: (message: string) => void): Settings {
  if (above.includes(path)) return {};
  const config = readJsonFile(path, complain);
  const settings: Settings = {};
  for (const name of stringsIn(config.extends)) {
    const base = resolveBase(name, dirname(path), readObject);
    if (base) Object.assign(settings, readSettings(base, root, [...above, path], complain));
  }
  const anchor = (value: string): string =>
    resolve(
      dirname(path),
      value.replace(/^\$\{configDir\}/, () => root),
    );
  const options = fieldsOf(config.compilerOptions);
  for (const key of ["outDir", "rootDir"] as const)
    if (typeof options[key] === "string") settings[key] = anchor(options[key]);
  for (const key of ["noEmit", "emitDeclarationOnly"] as const)
    if (key in options) settings[key] = options[key] === true;
  const inputs = stringsIn([config.include, config.files]);
  if (inputs.length > 0)
    settings.inputs = inputs.map((input) => anchor(input.replace(/[^/]*\*.*$|[^/]*\.[cm]?[jt]sx?$/, "")));
  return settings;
}
