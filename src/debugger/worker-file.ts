import { WORKER_FILE } from "./protocol.js";

/** The helper threads' file in the installed package. Not `distFile`, whose static import would break a browser bundle. */
export const packageWorkerFile = (): string =>
  process
    .getBuiltinModule("node:module")
    .createRequire(import.meta.url)
    .resolve(`#dist/${WORKER_FILE}`);
