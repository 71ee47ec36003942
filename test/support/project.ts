import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const cli = join(repository, "dist/cli.js");

/** This Node, and the current one when CODEMOD_TEST_NODE names its binary. */
export const nodes = [process.execPath, process.env.CODEMOD_TEST_NODE ?? ""].filter(Boolean);

/** The path of an installed package, or of a file in it. */
export const installed = (path) => join(repository, "node_modules", path);

/** The environment of a user's shell: without what npm and Vitest add to ours, and with a cache of its own. */
export function userEnvironment(extra = {}) {
  const kept = Object.entries(process.env).filter(([name]) => !/^(npm_|VITEST|NODE_ENV$|FORCE_COLOR$)/.test(name));
  return { ...Object.fromEntries(kept), NO_COLOR: "1", XDG_CACHE_HOME: join(tmpdir(), "codemod-kit-cache"), ...extra };
}

/** A folder outside the repository that holds these files. The caller removes it. */
export function createProject(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "codemod-kit-")));
  const path = (name) => join(root, name);
  const run = (command, args, { env = {}, cwd = ".", input = undefined } = {}) => {
    const options = { cwd: path(cwd), env: userEnvironment(env), input, maxBuffer: 2 ** 30 };
    const { status, signal, stdout, stderr, error } = spawnSync(command, args, { ...options, encoding: "utf8" });
    if (error) throw error;
    return { status, signal, stdout, stderr };
  };
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    }
  };
  write(files);
  return {
    root,
    path,
    run,
    write,
    read: (name) => readFileSync(path(name), "utf8"),
    node: (args, options) => run(process.execPath, args, options),
    codemod: (args, options) => run(process.execPath, [cli, ...args], options),
    /** Every file under a folder with its exact bytes, and every folder, for comparing before and after. */
    snapshot(folder = ".") {
      const entries = readdirSync(path(folder), { recursive: true, withFileTypes: true }).map((entry) => {
        const file = join(entry.parentPath, entry.name);
        return [relative(path(folder), file), entry.isFile() ? readFileSync(file, "latin1") : null];
      });
      return Object.fromEntries(entries);
    },
    remove: () => rmSync(root, { recursive: true, force: true }),
  };
}

/** A project that is removed when the running test ends. */
export function project(files = {}) {
  const created = createProject(files);
  onTestFinished(created.remove);
  return created;
}
