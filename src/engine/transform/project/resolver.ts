import { basename, dirname, extname, join, resolve } from "node:path";
import type { ResolutionHostFactory, ts } from "ts-morph";
import { isInstalled, realLocation, realPath, slashed } from "../../files/paths.js";
import { packageName } from "../../files/tsconfig-base.js";
import type { UnsavedDisk } from "../../files/unsaved-disk.js";
import { memoized } from "../../memoized.js";
import { isScript } from "../parse.js";
import { typescript } from "../typescript.js";
import type { ProjectConfig } from "./config.js";
import type { ProjectLayout } from "./layout.js";
import { Outputs } from "./outputs.js";

/** A module as the compiler finds it, but with a project's own packages as their source. */
type Resolved = ts.ResolvedModuleFull | undefined;

/** What `require` and bundlers add to a path, and the compiler does not. */
export const IMPLIED_ENDINGS: readonly string[] = [".json", ".node", ".vue", ".svelte"];

/** Resolves imports by each file's own config, and never to a built file that has a source. */
export class Resolver {
  readonly outputs: Outputs;
  readonly #resolved = new Map<string, Resolved>();
  readonly #realFolder = memoized(realLocation);
  readonly #configOf = memoized((path: string): ProjectConfig => this.layout.configOf(path));
  readonly #caches = new Map<ProjectConfig, ts.ModuleResolutionCache>();
  /** For each installed file, the config of the code that first led to it. */
  readonly #inherited = new Map<string, ProjectConfig>();

  /** `isInMemory` tells of the files that only ts-morph has yet. */
  constructor(
    readonly layout: ProjectLayout,
    private readonly disk: UnsavedDisk,
    private readonly isInMemory: (path: string) => boolean = () => false,
  ) {
    this.outputs = new Outputs(layout, (path) => this.#exists(path));
  }

  /** For ts-morph. */
  readonly host: ResolutionHostFactory = () => ({
    resolveModuleNames: (names, from) => names.map((name) => this.#module(name, resolve(from))),
  });

  /** The file that a specifier names, which may also be a component, a style sheet or an image. */
  target(specifier: string, from: string): string | undefined {
    const ending = extname(specifier);
    const asset = ending && !isScript(specifier) ? this.#cached(specifier, from, ending) : undefined;
    const found = (asset ?? this.#module(specifier, from))?.resolvedFileName;
    if (!found) {
      const endings = /^(?:node:|[\w-]+$)/.test(specifier) ? [] : IMPLIED_ENDINGS;
      const [implied] = endings.flatMap((one) => this.#cached(specifier + one, from, one) ?? []);
      return implied && resolve(implied.resolvedFileName);
    }
    // The compiler prefers a script's declarations, but it is the script that must load.
    const script = found.replace(/\.d\.([cm]?)ts$/, ".$1js");
    return resolve(!isInstalled(found) && this.#exists(resolve(script)) ? script : found);
  }

  /** Drops what may have changed, now that these files have come or gone. */
  forget(paths: readonly string[]): void {
    const stem = (path: string): string => slashed(path).replace(/(?:\/index)?(?:\.d)?\.\w+$/, "");
    const stems = new Set(paths.map(stem));
    for (const [key, found] of this.#resolved) {
      if (!found || stems.has(stem(found.resolvedFileName))) this.#resolved.delete(key);
    }
    this.#caches.clear();
  }

  #module(specifier: string, from: string): Resolved {
    return specifier.startsWith("node:") ? undefined : this.#cached(specifier, from, undefined);
  }

  #cached(specifier: string, from: string, asset: string | undefined): Resolved {
    const config =
      this.#inherited.get(from) ?? (isInstalled(from) ? this.layout.config(undefined) : this.#configOf(from));
    const key = [specifier, dirname(from), extname(from), config.path, asset].join("\0");
    if (!this.#resolved.has(key)) this.#resolved.set(key, this.#resolve(specifier, slashed(from), config, asset));
    const found = this.#resolved.get(key);
    if (found?.isExternalLibraryImport) this.#inherited.set(resolve(found.resolvedFileName), config);
    return found;
  }

  #resolve(specifier: string, from: string, config: ProjectConfig, asset: string | undefined): Resolved {
    const ts = typescript();
    const options = { ...config.options, allowJs: true };
    const cache = this.#caches.get(config) ?? ts.createModuleResolutionCache(process.cwd(), (name) => name, options);
    this.#caches.set(config, cache);
    const attempt = (place: (path: string) => string, own: ts.ModuleResolutionCache | undefined): Resolved => {
      const fileAt = (path: string): string | undefined => this.#fileAt(place(path), asset);
      const host: ts.ModuleResolutionHost = {
        fileExists: (path) => fileAt(path) !== undefined,
        readFile: (path) => (this.disk.isFile(place(path)) ? this.disk.read(place(path)) : undefined),
        // A folder of ours may be one that a build would make.
        directoryExists: (path) =>
          place(path) !== path ||
          this.disk.isFolder(path) ||
          !isInstalled(this.#realFolder(path)) ||
          (!own && /node_modules(?:\/@[^/]+)?\/?$/.test(path)),
      };
      for (const mode of modesOf(from, options, cache)) {
        const found = ts.resolveModuleName(specifier, from, options, host, own, undefined, mode).resolvedModule;
        const path = found && fileAt(found.resolvedFileName);
        if (path) return described(found, path);
      }
      return undefined;
    };
    const linked = attempt((path) => path, asset ? undefined : cache);
    if (linked || isInstalled(from) || ts.isExternalModuleNameRelative(specifier)) return linked;
    // The package may be one of the project's that has not been linked yet.
    const name = packageName(specifier);
    const folder = this.layout.packagesFor(resolve(dirname(from))).get(name);
    const link = `${dirname(from)}/node_modules/${name}`;
    if (!folder) return undefined;
    return attempt((path) => (`${path}/`.startsWith(`${link}/`) ? folder + path.slice(link.length) : path), undefined);
  }

  /** The real file that stands for one which the compiler looks for. For `a.css`, it looks for `a.css.ts`. */
  #fileAt(path: string, asset: string | undefined): string | undefined {
    const real = join(this.#realFolder(dirname(path)), basename(path));
    if (asset && !path.endsWith("/package.json")) {
      const file = real.replace(new RegExp(`\\.d(?=\\${asset}\\.ts$)`), "").replace(/\.ts$/, "");
      return file.endsWith(asset) && this.#exists(file) ? file : undefined;
    }
    const found = this.outputs.sourceOf(real) ?? (this.#exists(real) ? real : undefined);
    // One file must have one name, also through a link or in another case.
    return found && (this.disk.files.has(found) || this.isInMemory(slashed(found)) ? found : realPath(found));
  }

  #exists(path: string): boolean {
    return this.isInMemory(slashed(path)) || this.disk.isFile(path);
  }
}

/** As the importing file would ask first, and then the other way, since a file can hold both kinds of import. */
function modesOf(from: string, options: ts.CompilerOptions, cache: ts.ModuleResolutionCache): ts.ResolutionMode[] {
  const ts = typescript();
  const { ESNext, CommonJS } = ts.ModuleKind;
  if ((options.moduleResolution ?? Infinity) < ts.ModuleResolutionKind.Node16) return [undefined];
  const format = ts.getImpliedNodeFormatForFile(from, cache.getPackageJsonInfoCache(), ts.sys, options);
  return format === CommonJS ? [CommonJS, ESNext] : [ESNext, CommonJS];
}

function described(found: ts.ResolvedModuleFull, path: string): ts.ResolvedModuleFull {
  const resolvedFileName = slashed(path);
  if (isInstalled(path)) return { ...found, resolvedFileName, isExternalLibraryImport: true };
  return {
    resolvedFileName,
    extension: /(?:\.d)?\.[cm]?ts$/.exec(path)?.[0] ?? extname(path),
    isExternalLibraryImport: false,
  };
}
