import fs from "node:fs";
import Module from "node:module";
import { asRead, pathOf, type Substitute, type SubstituteFor, textToRun } from "./sources.js";

interface Loading {
  load(filename: string): void;
  _compile?(text: string, ...rest: unknown[]): unknown;
}

/**
 * Traces what `require` loads. A compiler such as tsx reads the file itself and asks no other hook, so the read is
 * answered with the traced text. That ends before the module's own code runs.
 */
export function traceRequired(substituteFor: SubstituteFor): void {
  const prototype = Module.prototype as unknown as Required<Loading>;
  const { load } = prototype;
  prototype.load = function (this: Required<Loading>, filename: string): void {
    const substitute = substituteFor(filename);
    if (substitute) intercept(this, substitute, () => load.call(this, filename));
    else load.call(this, filename);
  };
}

function intercept(module: Required<Loading>, substitute: Substitute, load: () => void): void {
  const { readFileSync } = fs;
  const compile = module._compile;
  const answer = (...args: Parameters<typeof readFileSync>): string | Buffer =>
    pathOf(args[0]) === substitute.path ? asRead(substitute, args[1]) : readFileSync(...args);
  const restore = (): void => {
    if (fs.readFileSync === answer) fs.readFileSync = readFileSync;
    delete (module as Loading)._compile;
  };
  fs.readFileSync = answer as typeof readFileSync;
  module._compile = (text, ...rest) => {
    restore();
    return compile.call(module, textToRun(text, substitute), ...rest);
  };
  try {
    load();
  } finally {
    restore();
  }
}
