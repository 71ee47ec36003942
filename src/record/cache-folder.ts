import { accessSync, constants, existsSync, lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join } from "node:path";
import { digest } from "./digest.js";
import { readText, stampOf } from "./files.js";
import { projectTop } from "./project-top.js";

/** Holds the path of the project that a cache folder is for, and is written anew whenever the folder is opened. */
const OWNER_FILE = "project";
const KEPT_MILLISECONDS = 14 * 24 * 60 * 60 * 1000;

function userCache(): string {
  const { XDG_CACHE_HOME = "", LOCALAPPDATA } = process.env;
  if (isAbsolute(XDG_CACHE_HOME)) return XDG_CACHE_HOME;
  if (process.platform === "win32" && LOCALAPPDATA) return LOCALAPPDATA;
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

/** Code is run from the cache and traces hold the program's values, so it must be this user's alone. */
function privateFolder(locate: () => string): string | undefined {
  try {
    const folder = locate();
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return !process.getuid || lstatSync(folder).uid === process.getuid() ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** The folder, outside the project, for its traced code and its last trace. `undefined` if none can be written. */
export function cacheFolder(root: string): string | undefined {
  const home =
    privateFolder(() => join(userCache(), "codemod-kit")) ??
    privateFolder(() => join(tmpdir(), `codemod-kit-cache-${process.getuid?.() ?? "user"}`));
  const top = projectTop(root);
  const name = `${basename(top).replace(/\W/g, "-").slice(0, 32)}-${digest(top).slice(0, 8)}`;
  const folder = home && privateFolder(() => join(home, name));
  if (!folder) return undefined;
  try {
    const isNew = !existsSync(join(folder, OWNER_FILE));
    writeFileSync(join(folder, OWNER_FILE), top);
    if (isNew) removeUnused(dirname(folder));
  } catch {
    // Housekeeping is no reason to stop.
  }
  return folder;
}

/** Removes the caches of projects that are gone or long unused. */
function removeUnused(home: string): void {
  for (const name of readdirSync(home)) {
    const file = join(home, name, OWNER_FILE);
    const owner = readText(file);
    if (owner && (!existsSync(owner) || Date.now() - stampOf(file) > KEPT_MILLISECONDS)) {
      rmSync(join(home, name), { recursive: true, force: true });
    }
  }
}
