import { homedir } from "node:os";
import { dirname, join, relative } from "node:path";
import { isInstalled, isWithin, repositoryRoot, slashed, upwards } from "../../files/paths.js";
import { isFile, readObject } from "../../files/read-json.js";
import { memoized } from "../../memoized.js";
import { type ProjectConfig, readConfig } from "./config.js";
import { workspacePackages } from "./packages.js";

/** How the code around some files is arranged: its configs, its packages and its workspace. */
export class ProjectLayout {
  /** Reads each config once. */
  readonly config = memoized(readConfig);
  readonly #packagesUnder = memoized(workspacePackages);

  readonly #nearestConfig = memoized((folder: string): ProjectConfig => {
    const own = ["tsconfig.json", "jsconfig.json"].map((name) => join(folder, name)).find(isFile);
    const isTop = folder === this.top || dirname(folder) === folder;
    return own || isTop ? this.config(own) : this.#nearestConfig(dirname(folder));
  });

  /** A config and all that it references, however indirectly. */
  readonly #family = memoized((config: ProjectConfig): ProjectConfig[] => {
    const family = new Set([config]);
    for (const { references } of family) for (const path of references) family.add(this.config(path));
    return [...family];
  });

  /** The folder of the nearest package.json. */
  readonly packageOf = memoized((folder: string): string | undefined =>
    this.#above(folder).find((one) => isFile(join(one, "package.json"))),
  );

  readonly #workspaceOf = memoized((folder: string): string | undefined => {
    const own = this.packageOf(folder);
    const isListed = (root: string): boolean =>
      this.#packagesUnder(root)?.some((one) => root === own || isWithin(one, folder)) ?? false;
    return this.#above(folder).find(isListed);
  });

  /** By their names, the packages that a folder's code may import without their being linked or built. */
  readonly packagesFor = memoized((folder: string): Map<unknown, string> => {
    const root = this.#workspaceOf(folder);
    const referenced = this.#family(this.#nearestConfig(folder)).flatMap(
      ({ path }) => (path && this.packageOf(dirname(path))) ?? [],
    );
    return new Map(
      [...referenced, ...((root && this.#packagesUnder(root)) || [])].map((one) => [this.#nameOf(one), one]),
    );
  });

  readonly #nameOf = memoized((folder: string): unknown => readObject(join(folder, "package.json"))?.name);

  #configOf = (path: string): ProjectConfig => this.#savedConfigOf(path);

  /** Nothing above `top` counts, so that a test's folder is a project by itself. */
  constructor(private readonly top?: string) {}

  /** Notes that a folder has moved in memory, so that the configs in it serve its files at their new place. */
  moved(from: string, to: string): void {
    const earlier = this.#configOf;
    const carried = (path: string): string => join(to, relative(from, path));
    const carry = memoized((config: ProjectConfig): ProjectConfig => {
      const options = { ...config.options };
      for (const key of ["baseUrl", "pathsBasePath"]) {
        const folder = options[key];
        if (typeof folder === "string" && isWithin(from, folder)) options[key] = slashed(carried(folder));
      }
      return { ...config, path: carried(config.path as string), options };
    });
    this.#configOf = (path) => {
      const config = isWithin(to, path) ? earlier(join(from, relative(to, path))) : undefined;
      return config?.path && isWithin(from, config.path) ? carry(config) : earlier(path);
    };
  }

  /** The config that governs a file. */
  configOf(path: string): ProjectConfig {
    return this.#configOf(path);
  }

  /** A config that only lists references, as Vite's templates have, leaves its files to one of those. */
  #savedConfigOf(path: string): ProjectConfig {
    const nearest = this.#nearestConfig(dirname(path));
    if (nearest.fileNames.has(path) || !nearest.path) return nearest;
    const family = this.#family(nearest);
    const listing = family.find(({ fileNames }) => fileNames.has(path));
    if (listing) return listing;
    // A component or a new file is listed nowhere, and goes with its neighbours.
    const folders = this.#above(dirname(path)).filter((folder) => isWithin(dirname(nearest.path as string), folder));
    return folders.flatMap((folder) => family.filter((config) => config.folders.has(folder)))[0] ?? nearest;
  }

  /** The folders that make up the project of these files: all that may use them, and all that they reference. */
  rootsOf(paths: readonly string[], cwd: string): string[] {
    const folders = [...new Set(paths.map((path) => dirname(path)))];
    const roots = new Set(folders.map((folder) => this.#rootOf(folder, cwd)));
    for (const config of new Set(folders.flatMap((folder) => this.#family(this.#nearestConfig(folder)).slice(1)))) {
      roots.add(this.#rootOf(dirname(config.path as string), cwd));
    }
    const all = [...roots].filter((root) => !isInstalled(root) || isInstalled(cwd));
    return all.filter((root) => !all.some((other) => other !== root && isWithin(other, root)));
  }

  #rootOf(folder: string, cwd: string): string {
    const { path } = this.#nearestConfig(folder);
    const repository = repositoryRoot(folder);
    const inRepository = this.#above(folder).filter((one) => repository === undefined || isWithin(repository, one));
    const referencesIt = (one: string): boolean =>
      isFile(join(one, "tsconfig.json")) &&
      this.#family(this.#nearestConfig(one)).some((config) => config.path === path);
    const marks = [this.#workspaceOf(folder), this.packageOf(folder), inRepository.findLast(referencesIt)];
    // Packages that nothing lists are held together by the folder in which the command runs.
    if (cwd !== homedir() && cwd !== dirname(cwd)) marks.push(cwd);
    return inRepository.findLast((one) => marks.includes(one)) ?? folder;
  }

  #above(folder: string): string[] {
    const all = [...upwards(folder)];
    return this.top !== undefined && all.includes(this.top) ? all.slice(0, all.indexOf(this.top) + 1) : all;
  }
}
