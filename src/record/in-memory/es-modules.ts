import fs from "node:fs";
import module, { type LoadFnOutput, type LoadHookContext } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasSoundHooks } from "../../engine/node-version.js";
import { asRead, loadedToRun, type SubstituteFor } from "./sources.js";

type Load = (url: string, context: LoadHookContext & { source?: string }) => LoadFnOutput;

const { openSync, unlinkSync, writeSync } = fs;

/** Traces the ES modules that this thread's loader reads. */
export function hookImport(substituteFor: SubstituteFor): void {
  if (!hasSoundHooks()) {
    hookLoaderReads(substituteFor);
    return;
  }
  (module as unknown as { registerHooks(hooks: object): unknown }).registerHooks({
    load(url: string, context: LoadHookContext, next: Load): LoadFnOutput {
      const substitute = substituteFor(url);
      if (!substitute) return next(url, context);
      // Node's own loader takes `source` in place of the file, so a compiler between it and us gets the traced text.
      return loadedToRun(next(url, { ...context, source: substitute.traced }), substitute);
    },
  });
}

/** Only loaders run in the thread for module hooks, so a compiler there that reads a file itself gets traced text too. */
export function hookLoaderThread(substituteFor: SubstituteFor): void {
  hookLoaderReads(substituteFor);
  hookPromisedReads(substituteFor);
  module.syncBuiltinESMExports();
}

/**
 * Answers the reads of Node's own loader. Unlike `module.register`, this starts no thread, and it sees what an ES
 * module imports when `require` loads it. The loader holds on to `readFileSync`, but that opens the file through `fs`.
 */
function hookLoaderReads(substituteFor: SubstituteFor): void {
  const substituteInLoader: SubstituteFor = (file) =>
    file instanceof URL && isLoaderCalling() ? substituteFor(file) : undefined;
  hookPromisedReads(substituteInLoader);
  fs.openSync = new Proxy(fs.openSync, {
    apply(open, self, args) {
      const substitute = substituteInLoader(args[0]);
      return substitute ? descriptorOf(substitute.traced) : Reflect.apply(open, self, args);
    },
  });
}

function hookPromisedReads(substituteFor: SubstituteFor): void {
  fs.promises.readFile = new Proxy(fs.promises.readFile, {
    apply(read, self, args) {
      const substitute = substituteFor(args[0]);
      return substitute ? Promise.resolve(asRead(substitute, args[1])) : Reflect.apply(read, self, args);
    },
  });
}

/** A program that reads its own source must get what is on disk. */
function isLoaderCalling(): boolean {
  const { prepareStackTrace, stackTraceLimit } = Error;
  // They cannot be set under --frozen-intrinsics.
  if (!Reflect.set(Error, "stackTraceLimit", 6)) return false;
  Error.prepareStackTrace = (_, frames) => frames;
  const frames = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return frames.some((frame) => frame.getFileName() === "node:internal/modules/esm/load");
}

/** An open file that holds a text, and is gone once it is closed. */
function descriptorOf(text: string): number {
  const path = join(tmpdir(), `codemod-kit-${process.getBuiltinModule("crypto").randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done, bytes.length - done, done);
  return descriptor;
}
