// The module hooks of `codemod-kit/register` on a Node without a sound `registerHooks`. They have a thread of their own.
import type { InitializeHook, LoadHook } from "node:module";
import { hookLoaderThread } from "./in-memory/es-modules.js";
import { registeredSubstitutes } from "./in-memory/registered.js";
import { loadedToRun, type SubstituteFor } from "./in-memory/sources.js";

let substituteFor: SubstituteFor;

export const initialize: InitializeHook<string> = (root) => {
  substituteFor = registeredSubstitutes(root);
  hookLoaderThread(substituteFor);
};

export const load: LoadHook = async (url, context, next) => {
  const loaded = await next(url, context);
  // CommonJS comes with no source, and is traced when `require` reads it.
  const substitute = loaded.source ? substituteFor(url) : undefined;
  return substitute ? loadedToRun(loaded, substitute) : loaded;
};
