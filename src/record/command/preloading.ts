import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { distFile } from "../../engine/dist-file.js";
import { realPath } from "../../engine/files/paths.js";
import { shellWord } from "../../engine/find/shell-word.js";

/** The variables that make each Node process of a command load the preload. `folder` is the run's own. */
export function preloadingEnvironment(folder: string): NodeJS.ProcessEnv {
  const { NODE_OPTIONS = "", PATH = "" } = process.env;
  const option = `--require ${JSON.stringify(distFile("record-preload.cjs"))}`;
  const options = NODE_OPTIONS.includes(option) ? NODE_OPTIONS : `${NODE_OPTIONS} ${option}`.trim();
  const node = PATH.split(delimiter)
    .map((entry) => join(entry, "node"))
    .find((path) => existsSync(path));
  // Any other `node` may be a version manager's stand-in, which could find ours on the path in turn.
  if (process.platform === "win32" || !node || realPath(node) !== realPath(process.execPath)) {
    return { NODE_OPTIONS: options };
  }
  const bin = join(folder, "bin");
  mkdirSync(bin);
  writeFileSync(join(bin, "node"), standIn(option), { mode: 0o755 });
  return { NODE_OPTIONS: options, PATH: bin + delimiter + PATH };
}

/** A script such as `NODE_OPTIONS=--experimental-vm-modules jest` drops our option, and this `node` puts it back. */
const standIn = (option: string): string => `#!/bin/sh
option=${shellWord(option)}
case $NODE_OPTIONS in *"$option"*) ;; *) export NODE_OPTIONS="$NODE_OPTIONS $option" ;; esac
exec ${shellWord(process.execPath)} "$@"
`;
