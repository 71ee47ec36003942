import { createProject } from "../support/project.js";

const PEERS = {
  "@apm-js-collab/code-transformer": "0.19.0",
  "@ast-grep/cli": "0.51.3",
  "appmap-node": "2.27.0",
  "clean-deep": "3.4.0",
  jscodeshift: "17.4.1",
  njstrace: "3.0.0",
  yaml: "2.8.1",
};

/** A temporary project with the peers installed. Some of them depend on Babel, which must stay out of this package. */
export function installPeers() {
  const project = createProject({ "package.json": JSON.stringify({ dependencies: PEERS }) });
  const { status, stderr } = project.run("npm", ["install", "--prefer-offline", "--ignore-scripts"]);
  if (status !== 0) throw new Error(`The peers could not be installed:\n${stderr}`);
  return project;
}
