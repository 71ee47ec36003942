// `node --import codemod-kit/register app.js` traces the project's own classes as they load.
import module, { type LoadFnOutput, type LoadHookContext } from "node:module";
import { pathToFileURL } from "node:url";
import { distFile } from "../engine/dist-file.js";
import { isCodemodError } from "../engine/errors.js";
import { printable } from "../runtime/format.js";
import { printLine } from "../runtime/host.js";
import { runtime } from "../runtime/instance.js";
import { hookRequire } from "./in-memory/commonjs.js";
import { loadedToRun, substitutes } from "./in-memory/sources.js";

type Load = (url: string, context: LoadHookContext & { source?: string }) => LoadFnOutput;

function register(root: string): void {
  const substituteFor = substitutes(root);
  runtime();
  hookRequire(substituteFor);
  // `register` is all that Node 20 has, and later versions warn about it.
  const { registerHooks } = module as { registerHooks?(hooks: object): unknown };
  if (!registerHooks) {
    module.register(pathToFileURL(distFile("register-hooks.js")), { data: root });
    return;
  }
  registerHooks({
    load(url: string, context: LoadHookContext, next: Load): LoadFnOutput {
      const substitute = substituteFor(url);
      if (!substitute) return next(url, context);
      // Node's own loader takes `source` in place of the file, so a compiler between it and us gets the traced text.
      return loadedToRun(next(url, { ...context, source: substitute.traced }), substitute);
    },
  });
}

try {
  register(process.cwd());
} catch (error) {
  if (!isCodemodError(error)) throw error;
  printLine(`codemod-kit: ${printable(error.message)}`);
  process.exit(2);
}
