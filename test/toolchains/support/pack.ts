import { createProject } from "../../support/project.js";
import { installTarball } from "../../support/tarball.js";

/** Packs and installs the build once for the run, with its dependencies inside its own folder. */
export default function setup({ provide }) {
  const home = createProject({ "package.json": "{}" });
  installTarball(home, [], ["--install-strategy=shallow"]);
  provide("kit", home.path("node_modules/codemod-kit"));
  return home.remove;
}
