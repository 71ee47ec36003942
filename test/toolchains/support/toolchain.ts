import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { inject } from "vitest";
import { project } from "../../support/project.js";
import { installPackages } from "./packages.js";

const NO_TELEMETRY = {
  NEXT_TELEMETRY_DISABLED: "1",
  NG_CLI_ANALYTICS: "false",
  WRANGLER_SEND_METRICS: "false",
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
  npm_config_update_notifier: "false",
};

/** Hard links are as quick as symbolic ones, and no bundler follows them out of the project. */
const link = (from, to) => execFileSync("cp", ["-al", from, to]);

/**
 * A project with other people's pinned packages in node_modules. Its `codemod` runs the packed tarball, which lies
 * outside the project unless `kit` installs it there. `sh` runs a command line with the project's commands, and the
 * chosen `node`, on the path. Pass `create: createProject` for one that outlives a test.
 */
export function toolchain(packages, files, { kit = false, node = process.execPath, create = project } = {}) {
  const created = create(files);
  link(installPackages(packages), created.path("node_modules"));
  const home = kit ? created.path("node_modules/codemod-kit") : inject("kit");
  if (kit) {
    link(inject("kit"), home);
    mkdirSync(created.path("node_modules/.bin"), { recursive: true });
    symlinkSync("../codemod-kit/dist/cli.js", created.path("node_modules/.bin/codemod"));
  }
  const cli = join(home, "dist/cli.js");
  const PATH = [dirname(node), created.path("node_modules/.bin"), process.env.PATH].join(delimiter);
  const env = { ...NO_TELEMETRY, PATH };
  const run = (command, args, options = {}) =>
    created.run(command, args, { ...options, env: { ...env, ...options.env } });
  return {
    ...created,
    cli,
    env,
    run,
    sh: (line, options) => run("sh", ["-c", line], options),
    node: (args, options) => run(node, args, options),
    codemod: (args, options) => run(node, [cli, ...args], options),
  };
}
