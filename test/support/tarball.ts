import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { installed, repository } from "./project.js";

const versionOf = (name) => JSON.parse(readFileSync(installed(`${name}/package.json`), "utf8")).version;

/** Installs the packed build into a project that has a package.json, with other packages at the versions we use. */
export function installTarball(project, packages = [], flags = []) {
  const npm = (args, cwd) => {
    const result = project.run("npm", args, { cwd });
    if (result.status !== 0) throw new Error(`npm ${args.join(" ")} failed:\n${result.stderr}`);
    return result.stdout.trim();
  };
  // Packing in place would run `prepare`, which rebuilds dist under the other tests.
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));
  project.write({ ".pack/package.json": JSON.stringify(manifest) });
  cpSync(join(repository, "dist"), project.path(".pack/dist"), { recursive: true });
  const tarball = `./.pack/${npm(["pack", "--silent"], ".pack")}`;
  const pinned = packages.map((name) => `${name}@${versionOf(name)}`);
  npm(["install", "--save-dev", "--prefer-offline", "--no-audit", "--no-fund", ...flags, tarball, ...pinned], ".");
}
