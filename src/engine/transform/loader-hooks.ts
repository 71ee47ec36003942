import type { LoadHook, ResolveHook } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isMainThread } from "node:worker_threads";
import { compile, redirect } from "./compile-module.js";

/** In front of a specifier, has it resolved as if a file in the working folder imported it. */
export const FROM_WORKING_FOLDER = "codemod-kit-transform:";

/** Module hooks for users' transforms. They work both in `module.register` and in `module.registerHooks`. */
export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier.startsWith(FROM_WORKING_FOLDER)) {
    const parentURL = pathToFileURL(join(process.cwd(), "package.json")).href;
    return next(specifier.slice(FROM_WORKING_FOLDER.length), { ...context, parentURL });
  }
  const url = redirect(specifier, context.parentURL);
  // Without a format, our own entry would be parsed to find it out.
  return url
    ? { url, format: specifier === "codemod-kit" ? "module" : undefined, shortCircuit: true }
    : next(specifier, context);
};

/** See {@link resolve}. */
export const load: LoadHook = (url, context, next) => {
  const compiled = compile(url, context.format);
  if (compiled?.format !== "commonjs" || isMainThread) return compiled ?? next(url, context);
  // Given the source, Node would run it with a `require` that cannot load ES modules. The hooks of `require` take over.
  return { format: "commonjs", shortCircuit: true };
};
