// `node --import codemod-kit/register app.js` traces the project's own files as they load.
import module from "node:module";
import { pathToFileURL } from "node:url";
import { distFile } from "../engine/dist-file.js";
import { isCodemodError } from "../engine/errors.js";
import { hasSoundHooks } from "../engine/node-version.js";
import { printable } from "../runtime/format.js";
import { printLine } from "../runtime/host.js";
import { runtime } from "../runtime/instance.js";
import { traceRequired } from "./in-memory/commonjs.js";
import { hookImport } from "./in-memory/es-modules.js";
import { registeredSubstitutes } from "./in-memory/registered.js";
import { RECORDER_KEY } from "./settings.js";

function register(root: string): void {
  const substituteFor = registeredSubstitutes(root);
  runtime();
  traceRequired(substituteFor);
  hookImport(substituteFor);
  // Once anything, such as tsx, has started the thread for module hooks, files are read there.
  if (!hasSoundHooks()) module.register(pathToFileURL(distFile("register-hooks.js")), { data: root });
}

try {
  // Under `codemod record`, its choices are the ones in force.
  if (!(Symbol.for(RECORDER_KEY) in process)) register(process.cwd());
} catch (error) {
  if (!isCodemodError(error)) throw error;
  printLine(`codemod-kit: ${printable(error.message)}`);
  process.exit(2);
}
