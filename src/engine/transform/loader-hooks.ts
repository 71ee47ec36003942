import type { LoadHook, ResolveHook } from "node:module";
import { compile, redirect } from "./compile-module.js";

/** Module hooks for users' transforms. They work both in `module.register` and in `module.registerHooks`. */
export const resolve: ResolveHook = (specifier, context, next) => {
  const url = redirect(specifier, context.parentURL);
  // Without a format, our own entry would be parsed to find it out.
  return url
    ? { url, format: specifier === "codemod-kit" ? "module" : undefined, shortCircuit: true }
    : next(specifier, context);
};

/** See {@link resolve}. */
export const load: LoadHook = (url, context, next) => compile(url, context.format) ?? next(url, context);
