import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { WORKER_FILE } from "../../src/debugger/protocol.js";
import { distFile } from "../../src/engine/dist-file.js";
import type { SupportFile } from "../../src/engine/job.js";
import { SUPPORT_FOLDER, supportScript } from "../support-folder.js";
import { toolchainOf } from "../toolchain.js";

/** The file that a hooked program loads. */
export const HOOKS_FILE = "hooks.cjs";

/** Source that was hooked in format 1 imports one of these, which in turn loads {@link HOOKS_FILE}. */
const FORMAT_1_FILES = ["arm.cjs", "arm.mjs", "arm.d.cts", "arm.d.mts"];

/** Whether a text may hold hooks, of either format. It needs no parsing. */
export const isHooked = (text: string): boolean =>
  /\.codemod-kit\/(arm\.|hooks\.cjs)|__hooks\d*\(\s*["'`]codemod hooks/.test(text);

/** What a package with hooked files needs in its support folder. */
export function hookSupportFiles(root: string): SupportFile[] {
  return [HOOKS_FILE, WORKER_FILE].map((name) => ({
    path: join(root, SUPPORT_FOLDER, name),
    text: supportScript(name, readFileSync(distFile(name), "utf8")),
  }));
}

/** A linter that uses types fails on a file that belongs to no project. `trace` writes a config of its own for that. */
export function lintProject(root: string): SupportFile[] {
  const path = join(root, SUPPORT_FOLDER, "tsconfig.json");
  const { eslint, hasCompiler } = toolchainOf(root);
  const text = '{ "compilerOptions": { "allowJs": true, "noEmit": true, "strict": true } }\n';
  return eslint && hasCompiler && !existsSync(path) ? [{ path, text }] : [];
}

/** The files for hooks that a package's support folder holds now. */
export function presentHookFiles(root: string): string[] {
  const paths = [HOOKS_FILE, WORKER_FILE, ...FORMAT_1_FILES].map((name) => join(root, SUPPORT_FOLDER, name));
  return paths.filter(existsSync);
}
