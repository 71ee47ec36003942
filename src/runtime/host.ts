// Everything here may be missing, or may throw. A static `node:` import would not bundle for a browser, and the build
// of an edge function refuses code that names Node's globals, so no file of the runtime names one.

import type * as Buffers from "node:buffer";
import type * as Fs from "node:fs";
import type * as Path from "node:path";
import type * as PerfHooks from "node:perf_hooks";
import type * as Util from "node:util";
import type * as V8 from "node:v8";
import type * as Vm from "node:vm";
import type * as WorkerThreads from "node:worker_threads";
import { stringify } from "./json.js";

interface Builtins {
  buffer: typeof Buffers;
  fs: typeof Fs;
  path: typeof Path;
  perf_hooks: typeof PerfHooks;
  util: typeof Util;
  v8: typeof V8;
  vm: typeof Vm;
  worker_threads: typeof WorkerThreads;
}

/** What some work gives, or `undefined` if it throws. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** A global that the host may lack. */
export function hostGlobal<Value>(name: string, global: object = globalThis): Value | undefined {
  return attempt(() => Reflect.get(global, name));
}

const ownProcess = hostGlobal<NodeJS.Process>("process");
// There, each function of `process` logs an error before it throws.
const isEdge = typeof hostGlobal("EdgeRuntime") === "string";

/** One of Node's own modules, or `undefined` where there are none. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return isEdge ? undefined : attempt(() => ownProcess?.getBuiltinModule?.(name) as Builtins[Name] | undefined);
}

const fs = builtin("fs");
const writeSync = fs?.writeSync;
const NodeBuffer = builtin("buffer")?.Buffer;

/** The thread's first global object. It is not ours in a sandbox such as Jest's. */
export const outerGlobal: typeof globalThis =
  (writeSync && !(writeSync instanceof Function) && attempt(() => builtin("vm")?.runInThisContext("globalThis"))) ||
  globalThis;

/** The real process, where there is one. A sandbox has a copy, which never exits and whose ticks may be fake. */
export const hostProcess: NodeJS.Process | undefined = fs && (hostGlobal("process", outerGlobal) ?? ownProcess);

type Permission = { name: "env"; variable: string } | { name: "write"; path: string };

/** Whether Deno would refuse this, or would stop the program to ask. */
export function isDenied(permission: Permission): boolean {
  const deno = hostGlobal<{ permissions: { querySync(permission: Permission): { state: string } } }>("Deno");
  return (attempt(() => deno?.permissions.querySync(permission).state) ?? "granted") !== "granted";
}

/** An environment variable, or the global of that name, which is how a browser sets one. */
export function setting(name: string): string | undefined {
  return attempt(() => {
    const variable = isDenied({ name: "env", variable: name }) ? undefined : attempt(() => ownProcess?.env?.[name]);
    const value = variable ?? hostGlobal(name);
    return value === undefined || value === "" ? undefined : String(value);
  });
}

/** Whether a setting is switched on. */
export const isOn = (name: string): boolean => /^(1|on|true|yes)$/i.test(setting(name) ?? "");

/** Whether a setting is switched off. One that is not set is neither on nor off. */
export const isOff = (name: string): boolean => /^(0|off|false|no)$/i.test(setting(name) ?? "");

/** A setting that is a whole number. Anything else gets a warning. */
export function numberSetting(name: string): number | undefined {
  const given = setting(name);
  if (given === undefined) return undefined;
  if (/^\d+$/.test(given)) return Number(given);
  warnOnce(name, `${name} is ${stringify(given)}, not a whole number; ignoring it`);
  return undefined;
}

/** Writes every byte to a file descriptor, waiting while a pipe is full. */
export function writeAll(descriptor: number, data: string | Uint8Array): void {
  if (!writeSync || !NodeBuffer) return;
  const bytes = typeof data === "string" ? NodeBuffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    try {
      const written = writeSync(descriptor, bytes, done);
      if (!(written > 0)) throw new Error("nothing was written");
      done += written;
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
  } catch (error) {
    // A host that imitates Node may have a `writeSync` that only throws.
    const isReal = error instanceof RangeError || attempt(() => (error as NodeJS.ErrnoException).syscall);
    if (writeSync && !isReal) attempt(() => console.error("%s", line));
  }
}

let isTerminal: boolean | undefined;

/** The width of the terminal that {@link printLine} writes to, if it writes to one. */
export function terminalWidth(): number | undefined {
  // Node sets up `stderr` when it is first read, and that changes how a pipe is written to.
  isTerminal ??= attempt(() => fs?.fstatSync(2).isCharacterDevice()) ?? false;
  return isTerminal ? attempt(() => hostProcess?.stderr.columns) || undefined : undefined;
}

const warned = new Set<string>();

/** Prints a warning the first time that its topic comes up. */
export function warnOnce(topic: string, message: string): void {
  if (warned.has(topic)) return;
  warned.add(topic);
  printLine(`codemod-kit: ${message}`);
}

function findClock(): { now: () => number; origin: number } | undefined {
  // Taken from the module, and bound now, so that fake timers neither stop this clock nor count its reads.
  const clock = builtin("perf_hooks")?.performance ?? hostGlobal<typeof performance>("performance");
  if (!clock) return undefined;
  // In Node this getter is the clock itself, without the check of its receiver that `now` makes.
  const elapsed = attempt(() => Object.getOwnPropertyDescriptor(clock.nodeTiming, "duration")?.get);
  const now: () => number = elapsed?.name === "now" ? elapsed : clock.now.bind(clock);
  const first = now();
  return { now, origin: clock.timeOrigin ?? Date.now() - first };
}

const clock = attempt(findClock) ?? { now: Date.now, origin: 0 };

/** Milliseconds since {@link timeOrigin}. It never runs backwards, and stands still while the machine sleeps. */
export const now: () => number = clock.now;
export const timeOrigin: number = clock.origin;
