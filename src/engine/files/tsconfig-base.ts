import { createRequire } from "node:module";
import { isAbsolute, join, resolve } from "node:path";
import { realPath, upwards } from "./paths.js";
import { isFile, type JsonObject } from "./read-json.js";

/** The package that an `extends` entry names, unless it is a path. */
export function packageName(specifier: string): string | undefined {
  if (/^\.\.?(?:[\\/]|$)/.test(specifier) || isAbsolute(specifier)) return undefined;
  return /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0];
}

/** Finds the file that an `extends` entry names, as TypeScript does, without the time that loading it takes. */
export function resolveBase(
  specifier: string,
  folder: string,
  read: (path: string) => JsonObject | undefined,
): string | undefined {
  const name = packageName(specifier);
  if (name === undefined) {
    const path = resolve(folder, specifier.replaceAll("\\", "/"));
    return [path, `${path}.json`].find(isFile);
  }
  for (const above of upwards(folder)) {
    const modules = join(above, "node_modules");
    const found = read(join(modules, name, "package.json"))?.exports
      ? resolveExport(specifier, above)
      : resolveInPackage(join(modules, specifier), read);
    if (found) return realPath(found);
  }
  return undefined;
}

function resolveInPackage(path: string, read: (path: string) => JsonObject | undefined): string | undefined {
  const field = read(join(path, "package.json"))?.tsconfig;
  const candidates = (target: string): string[] => [target.endsWith(".json") ? target : `${target}.json`];
  const named = typeof field === "string" ? [...candidates(join(path, field)), join(path, field, "tsconfig.json")] : [];
  return [...candidates(path), ...named, join(path, "tsconfig.json")].find(isFile);
}

function resolveExport(specifier: string, folder: string): string | undefined {
  try {
    const path = createRequire(join(folder, "tsconfig.json")).resolve(specifier);
    return path.endsWith(".json") ? path : undefined;
  } catch {
    return undefined;
  }
}
