import { basename, join, resolve } from "node:path";
import { realPath, shownPath } from "../../files/paths.js";
import { isFile } from "../../files/read-json.js";
import { isOn, readGitConfig, userFile, withHome } from "./config.js";
import { trackedPaths } from "./index-file.js";
import { readGitText } from "./read.js";

/**
 * What a repository says about its files. It is read from git's own files, so that it works where git is missing, or
 * refuses a checkout of another user, as in many containers.
 */
export class Repository {
  readonly ignoresCase: boolean;
  /** The ignore files that are not in the tree, the weakest first. */
  readonly excludeFiles: string[];
  readonly #isSparse: boolean;
  readonly #root: string;
  readonly #gitFolder: string;
  readonly #hashSize: number;
  #tracked: Set<string> | undefined;

  /** `root` holds `.git`, which in a linked worktree or a submodule is a file that names the real folder. */
  constructor(root: string) {
    const dotGit = join(root, ".git");
    const named = isFile(dotGit) ? /^gitdir: (.+)/.exec(readGitText(dotGit))?.[1] : undefined;
    this.#root = root;
    this.#gitFolder = named ? resolve(realPath(root), named) : dotGit;
    const common = resolve(this.#gitFolder, readGitText(join(this.#gitFolder, "commondir")).trimEnd());
    const config = readGitConfig(this.#gitFolder, common);
    const usersOwn = withHome(config.get("core.excludesfile") ?? userFile("ignore"));
    this.excludeFiles = [resolve(root, usersOwn), join(common, "info/exclude")];
    this.ignoresCase = isOn(config.get("core.ignorecase"));
    this.#isSparse = isOn(config.get("core.sparsecheckout"));
    this.#hashSize = config.get("extensions.objectformat") === "sha256" ? 32 : 20;
  }

  /** Whether a file is tracked, or a folder is a submodule or holds something tracked. The first call reads the index. */
  tracks(path: string, isFolder: boolean): boolean {
    this.#tracked ??= this.#readTracked();
    const name = this.#key(shownPath(path, this.#root));
    return this.#tracked.has(name) || (isFolder && this.#tracked.has(`${name}/`));
  }

  /** Whether a sparse checkout leaves out a file of such a name, or a folder whose files the index does not list. */
  leavesOut(name: RegExp): boolean {
    if (!this.#isSparse) return false;
    return trackedPaths(this.#gitFolder, this.#hashSize).some(
      (path) => path.endsWith("/") || (name.test(basename(path)) && !isFile(join(this.#root, path))),
    );
  }

  #readTracked(): Set<string> {
    const tracked = new Set<string>();
    for (const path of trackedPaths(this.#gitFolder, this.#hashSize)) {
      const name = this.#key(path);
      for (let end = name.length; end > 0 && !tracked.has(name.slice(0, end)); ) {
        tracked.add(name.slice(0, end));
        end = name.lastIndexOf("/", end - 2) + 1;
      }
    }
    return tracked;
  }

  /** macOS lists an accented name in another form than the index holds. */
  #key(name: string): string {
    const composed = process.platform === "darwin" ? name.normalize() : name;
    return this.ignoresCase ? composed.toLowerCase() : composed;
  }
}
