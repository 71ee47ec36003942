import { basename, isAbsolute, join, resolve } from "node:path";
import { firstOf, followExports, followMap, type Lookup } from "./package-map.js";
import { realPath, upwards } from "./paths.js";
import { isFile, type JsonObject } from "./read-json.js";

type Read = (path: string) => JsonObject | undefined;

const isPath = (specifier: string): boolean => /^\.\.?(?:[\\/]|$)/.test(specifier) || isAbsolute(specifier);

const subpathOf = (rest: string): string => (rest === "" ? "." : `./${rest}`);

/** The package that an `extends` entry names, unless it is a path. */
export function packageName(specifier: string): string | undefined {
  return isPath(specifier) ? undefined : /^(?:@[^\\/]+[\\/])?[^\\/]+/.exec(specifier)?.[0].replace("\\", "/");
}

/**
 * Finds the file that an `extends` entry names, as TypeScript does, without the time that loading it takes.
 * Where the answer depends on TypeScript's version, as under `typesVersions`, there is none.
 */
export function resolveBase(written: string, folder: string, read: Read): string | undefined {
  const specifier = written.replaceAll("\\", "/");
  const search = new ConfigSearch(read, true);
  if (!isPath(specifier)) return search.byName(specifier, folder) ?? undefined;
  const path = resolve(folder, specifier);
  if (specifier === "." || specifier === "..") return search.inFolder(path) ?? undefined;
  return (specifier.endsWith("/") ? [] : path.endsWith(".json") ? [path] : [path, `${path}.json`]).find(isFile);
}

/** The config that the `path` of a project reference names. */
export function resolveReference(written: string, folder: string): string {
  const path = resolve(folder, written.replaceAll("\\", "/"));
  return path.endsWith(".json") ? path : join(path, "tsconfig.json");
}

/** Module resolution for JSON. It `guesses` an ending or a folder's config, except behind an entry of `imports`. */
class ConfigSearch {
  constructor(
    private readonly read: Read,
    private readonly guesses: boolean,
  ) {}

  byName(specifier: string, folder: string): Lookup {
    const name = packageName(specifier);
    const own = this.inOwnPackage(specifier, folder);
    if (own !== undefined || name === undefined || specifier.includes(":")) return own;
    const found = firstOf(upwards(folder), (above) =>
      basename(above) === "node_modules"
        ? undefined
        : this.inPackage(join(above, "node_modules", name), specifier.slice(name.length + 1)),
    );
    return found && realPath(found);
  }

  inFolder(folder: string, manifest = this.read(join(folder, "package.json"))): Lookup {
    if (manifest?.typesVersions || (!this.guesses && manifest?.main)) return null;
    if (!this.guesses) return undefined;
    const field = typeof manifest?.tsconfig === "string" ? manifest.tsconfig.replaceAll("\\", "/") : "";
    const named = resolve(folder, field);
    const asFile = field && !field.endsWith("/") ? this.asFile(named) : undefined;
    return asFile ?? [named, folder].map((one) => join(one, "tsconfig.json")).find(isFile);
  }

  /** Through the `imports` of the package around the folder, or through its `exports` under its own name. */
  private inOwnPackage(specifier: string, folder: string): Lookup {
    const scope = [...upwards(folder)].find((above) => isFile(join(above, "package.json")));
    if (scope === undefined) return undefined;
    const { name, imports, exports } = this.read(join(scope, "package.json")) ?? {};
    if (specifier.startsWith("#")) {
      if (!this.guesses) return null;
      return followMap(imports, specifier, (target) => {
        if (target.startsWith("./")) return this.exactly(join(scope, target));
        return isPath(target) ? undefined : new ConfigSearch(this.read, false).byName(target, scope);
      });
    }
    if (!exports || typeof name !== "string" || !`${specifier}/`.startsWith(`${name}/`)) return undefined;
    const subpath = subpathOf(specifier.slice(name.length + 1).replace(/\/$/, ""));
    // Here TypeScript goes through the targets twice, and takes only the names of scripts the first time.
    return firstOf([false, true], (takesJson) =>
      followExports(exports, subpath, (target) =>
        takesJson || !target.endsWith(".json") ? this.exactly(join(scope, target)) : undefined,
      ),
    );
  }

  private inPackage(root: string, rest: string): Lookup {
    const manifest = this.read(join(root, "package.json")) ?? {};
    const path = join(root, rest);
    if (manifest.exports)
      return followExports(manifest.exports, subpathOf(rest), (target) => this.exactly(join(root, target)));
    const inner = rest === "" || !("exports" in manifest) ? this.read(join(path, "package.json")) : undefined;
    if (manifest.typesVersions && !inner) return null;
    return this.asFile(path) ?? this.inFolder(path, inner ?? {});
  }

  /** The name of a script stands for the JSON file of the same name. */
  private exactly(path: string): string | undefined {
    const json = this.guesses ? path.replace(/\.(?:d\.ts|[jt]s)$/, ".json") : path;
    return json.endsWith(".json") && isFile(json) ? json : undefined;
  }

  private asFile(path: string): string | undefined {
    return this.exactly(path) ?? (this.guesses && isFile(`${path}.json`) ? `${path}.json` : undefined);
  }
}
