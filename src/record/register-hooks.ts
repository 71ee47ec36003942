// The module hooks of `codemod-kit/register` on a Node without `registerHooks`. They have a thread of their own.
import { promises } from "node:fs";
import { type InitializeHook, type LoadHook, syncBuiltinESMExports } from "node:module";
import { asRead, loadedToRun, substitutes } from "./in-memory/sources.js";

let substituteFor: ReturnType<typeof substitutes>;

/** Only loaders run in this thread, so every read here can get the traced text, whichever loader comes first. */
export const initialize: InitializeHook<string> = (root) => {
  substituteFor = substitutes(root);
  const { readFile } = promises;
  promises.readFile = (async (...args: Parameters<typeof readFile>) => {
    const substitute = substituteFor(args[0]);
    return substitute ? asRead(substitute, args[1]) : readFile(...args);
  }) as typeof readFile;
  syncBuiltinESMExports();
};

export const load: LoadHook = async (url, context, next) => {
  const loaded = await next(url, context);
  // CommonJS comes with no source, and is traced when `require` reads it.
  const substitute = loaded.source ? substituteFor(url) : undefined;
  return substitute ? loadedToRun(loaded, substitute) : loaded;
};
