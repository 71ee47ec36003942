import { homedir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { realPath, slashed } from "../../files/paths.js";
import { matcher } from "../glob.js";
import { readGitText } from "./read.js";

/** The last value of each setting, by its name in lower case, as in `core.ignorecase`. */
export type GitConfig = Map<string, string>;

const DEEPEST_INCLUDE = 10;

/** A section's header, a setting with its value, or a comment. A value goes on after a backslash. */
const ENTRY =
  /\[([\w.-]+)(?:\s+"((?:[^"\\\n]|\\.)*)")?\]|([a-z][\w-]*)[ \t]*(?:=[ \t]*((?:"(?:[^"\\\n]|\\[\s\S])*"|\\[\s\S]|[^"\\\n#;])*))?|[#;].*/gi;
const ESCAPES: Record<string, string> = { "\n": "", n: "\n", t: "\t", b: "\b" };

const home = (): string => process.env.HOME || homedir();

/** A file of the user's own git folder, such as ~/.config/git/ignore. */
export const userFile = (name: string): string =>
  join(process.env.XDG_CONFIG_HOME || join(home(), ".config"), "git", name);

/** A path of a setting, which may start at `~`. */
export const withHome = (path: string): string => path.replace(/^~(?=\/)/, () => slashed(home()));

/** Whether a setting is there, and is not one of git's words for false. */
export const isOn = (value: string | undefined): boolean => !/^(?:false|no|off|0|)$/i.test(value ?? "");

/** The settings of the system, the user, the repository, its worktree and the environment, in git's order. */
export function readGitConfig(gitFolder: string, commonFolder: string): GitConfig {
  const { env } = process;
  const config: GitConfig = new Map();
  const read = (path: string, depth = 0): void => {
    for (const [name, condition, value] of settingsIn(readGitText(path))) {
      if (name === "include.path" || (name === "includeif.path" && holds(condition ?? "", path, gitFolder))) {
        if (depth < DEEPEST_INCLUDE) read(resolve(dirname(path), withHome(value)), depth + 1);
      } else if (condition === undefined) config.set(name, value);
    }
  };
  if (!isOn(env.GIT_CONFIG_NOSYSTEM)) read(env.GIT_CONFIG_SYSTEM ?? "/etc/gitconfig");
  const own = env.GIT_CONFIG_GLOBAL === undefined ? [userFile("config"), join(home(), ".gitconfig")] : [];
  for (const path of [...own, env.GIT_CONFIG_GLOBAL, join(commonFolder, "config")]) if (path) read(path);
  if (isOn(config.get("extensions.worktreeconfig"))) read(join(gitFolder, "config.worktree"));
  for (let index = 0; index < Number(env.GIT_CONFIG_COUNT) && env[`GIT_CONFIG_KEY_${index}`]; index++) {
    config.set(String(env[`GIT_CONFIG_KEY_${index}`]).toLowerCase(), env[`GIT_CONFIG_VALUE_${index}`] ?? "");
  }
  return config;
}

function* settingsIn(text: string): Generator<[name: string, subsection: string | undefined, value: string]> {
  let section = "";
  let subsection: string | undefined;
  for (const [, header, quoted, key, value = "true"] of text.replaceAll("\r\n", "\n").matchAll(ENTRY)) {
    if (header) [section, subsection] = [header, quoted?.replace(/\\(.)/g, "$1")];
    else if (key) {
      const plain = value.trimEnd().replace(/\\([\s\S])|"/g, (_, char = "") => ESCAPES[char] ?? char);
      yield [`${section}.${key}`.toLowerCase(), subsection, plain];
    }
  }
}

/** The conditions of `includeIf` on the repository's place and on its branch. */
function holds(condition: string, configPath: string, gitFolder: string): boolean {
  const [, kind, written = ""] = /^(gitdir|gitdir\/i|onbranch):(.+)$/.exec(condition) ?? [];
  if (!kind) return false;
  const pattern = written.replace(/\/$/, "/**");
  if (kind === "onbranch") {
    const branch = /^ref: refs\/heads\/(.+)/.exec(readGitText(join(gitFolder, "HEAD")))?.[1];
    return branch !== undefined && matcher(pattern)(branch);
  }
  const anchored = withHome(pattern).replace(/^\.(?=\/)/, () => slashed(dirname(realPath(configPath))));
  const fold = (text: string): string => (kind === "gitdir" ? text : text.toLowerCase());
  const fits = matcher(fold(isAbsolute(anchored) ? anchored : `**/${anchored}`));
  return [gitFolder, realPath(gitFolder)].some((path) => fits(fold(slashed(path))));
}
