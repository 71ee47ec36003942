import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { userEnvironment } from "../../support/project.js";

const CACHE = join(tmpdir(), "codemod-kit-toolchains");

/** Pins what the pinned packages depend on: npm takes nothing that was published later. */
const PUBLISHED_BEFORE = "2026-12-20";

/** The node_modules that holds these packages, given as `{ name: version }`. Each set is installed once, and kept. */
export function installPackages(packages, flags = []) {
  const loose = Object.entries(packages).find(([, version]) => !/(^|@)\d+\.\d+\.\d+/.test(version));
  if (loose) throw new Error(`${loose.join("@")} is not an exact version`);
  const key = JSON.stringify([Object.entries(packages).sort(), flags, PUBLISHED_BEFORE]);
  const folder = join(CACHE, createHash("sha256").update(key).digest("hex").slice(0, 16));
  if (!existsSync(folder)) {
    mkdirSync(CACHE, { recursive: true });
    const partial = mkdtempSync(`${folder}-`);
    try {
      mkdirSync(join(partial, "node_modules"));
      writeFileSync(join(partial, "package.json"), JSON.stringify({ dependencies: packages }));
      const quiet = ["--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];
      const args = ["install", "--ignore-scripts", `--before=${PUBLISHED_BEFORE}`, ...quiet, ...flags];
      execFileSync("npm", args, { cwd: partial, env: userEnvironment(), stdio: "pipe" });
      renameSync(partial, folder);
    } catch (error) {
      rmSync(partial, { recursive: true, force: true });
      // Another test file may have installed the same set meanwhile.
      if (!existsSync(folder)) throw error;
    }
  }
  return join(folder, "node_modules");
}

const NODES = { 22.15: "22.15.0", "22.22.0": "22.22.0", "24.11.0": "24.11.0", 24: "24.24.0", 26: "26.15.1" };

/** The binary of a Node version, by a key of `NODES`. For 20 it is the Node that runs the tests. */
export function nodeBinary(version) {
  if (String(version) === "20") return process.execPath;
  const name = `node-linux-${process.arch}`;
  return join(installPackages({ [name]: NODES[version] }), name, "bin/node");
}
