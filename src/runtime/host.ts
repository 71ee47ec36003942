// Everything here may be missing: the runtime also loads in browsers, where a static `node:` import would not bundle.
import type * as Fs from "node:fs";
import type * as Path from "node:path";
import type * as PerfHooks from "node:perf_hooks";
import type * as Util from "node:util";
import type * as V8 from "node:v8";
import type * as WorkerThreads from "node:worker_threads";

interface Builtins {
  fs: typeof Fs;
  path: typeof Path;
  perf_hooks: typeof PerfHooks;
  util: typeof Util;
  v8: typeof V8;
  worker_threads: typeof WorkerThreads;
}

/** One of Node's own modules, or `undefined` where there are none. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as Builtins[Name] | undefined;
}

/** An environment variable, or the global of that name, which is how a browser sets one. */
export function setting(name: string): string | undefined {
  const value = globalThis.process?.env?.[name] ?? (globalThis as Record<string, unknown>)[name];
  return value === undefined || value === "" ? undefined : String(value);
}

/** Whether a setting is switched on. */
export function isOn(name: string): boolean {
  return /^(1|on|true|yes)$/i.test(setting(name) ?? "");
}

// Taken from the module, and bound now, so that fake timers neither stop this clock nor count its reads.
const clock = builtin("perf_hooks")?.performance ?? globalThis.performance;

// In Node this getter is the clock itself, without the check of its receiver that `now` makes.
const elapsed = Object.getOwnPropertyDescriptor(builtin("perf_hooks")?.performance.nodeTiming ?? {}, "duration")?.get;

/** Milliseconds since {@link timeOrigin}. */
export const now: () => number = elapsed?.name === "now" ? elapsed : clock ? clock.now.bind(clock) : Date.now;
export const timeOrigin: number = clock?.timeOrigin ?? 0;

const writeSync = builtin("fs")?.writeSync;

/** Writes every byte to a file descriptor, waiting while a pipe is full. */
export function writeAll(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; writeSync && done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Prints a line at once, past any spy on the console. A closed stderr is not the traced program's fault. */
export function printLine(line: string): void {
  try {
    if (writeSync) writeAll(2, `${line}\n`);
    else console.log("%s", line);
  } catch {}
}

const warned = new Set<string>();

/** Prints a warning the first time that its topic comes up. */
export function warnOnce(topic: string, message: string): void {
  if (warned.has(topic)) return;
  warned.add(topic);
  printLine(`codemod-kit: ${message}`);
}
