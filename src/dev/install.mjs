// Installs the dependencies unless they are there. Plain JavaScript, because it runs before anything is installed.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

/** @type {{ dependencies: object, devDependencies: object }} */
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const names = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });

if (!names.every((name) => existsSync(`node_modules/${name}/package.json`))) {
  // npm hands its own flags down to scripts, and those of `install --global` or `pack --dry-run` would misdirect this.
  const flags = "--ignore-scripts --include=dev --global=false --location=project --dry-run=false --prefix=.";
  execSync(`npm ci ${flags}`, { stdio: ["ignore", process.stderr, process.stderr] });
}
