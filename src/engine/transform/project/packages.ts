import { dirname, join } from "node:path";
import { readSource } from "../../files/read.js";
import { isFile, isObject, readObject } from "../../files/read-json.js";
import { findFiles } from "../../find/find.js";

/** The folders of the packages of a workspace, or `undefined` if this folder is not the root of one. */
export function workspacePackages(root: string): string[] | undefined {
  const globs = pnpmGlobs(join(root, "pnpm-workspace.yaml")) ?? npmGlobs(join(root, "package.json"));
  if (!globs) return undefined;
  const patterns = globs.map((glob) => `${glob.replace(/\/$/, "")}/package.json`);
  return findFiles(patterns, { cwd: root }).files.map((path) => dirname(path));
}

function npmGlobs(path: string): string[] | undefined {
  const workspaces = readObject(path)?.workspaces;
  const globs = isObject(workspaces) ? workspaces.packages : workspaces;
  return Array.isArray(globs) ? globs.filter((glob) => typeof glob === "string") : undefined;
}

/** The one list that matters here, in block or in flow form, is not worth a YAML parser. */
function pnpmGlobs(path: string): string[] | undefined {
  if (!isFile(path)) return undefined;
  const text = readSource(path).text.replace(/(?:^|\s)#.*/gm, "");
  const [, flow, block] = /^["']?packages["']?:\s*?(?:\[([^\]]*)\]|((?:\r?\n(?:[ \t-].*)?)*))/m.exec(text) ?? [];
  const items = flow?.match(/"[^"]*"|'[^']*'|[^\s,]+/g) ?? block?.match(/(?<=^\s*-\s+)\S.*/gm);
  return items?.map((item) => item.trim().replace(/^(["'])(.*)\1$/, "$2"));
}
