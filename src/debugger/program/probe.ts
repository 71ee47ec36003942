import type { Worker } from "node:worker_threads";
import { capture } from "../../runtime/capture.js";
import { formatValue } from "../../runtime/format.js";
import { isSecretName } from "../../runtime/secrets.js";
import type { Crash, FrameOutline, Halt } from "../protocol.js";
import { keepAlive } from "./keep-alive.js";
import { type KeptFrame, Throws } from "./throws.js";

/** The methods that the controller calls on the program's thread while it is paused. */
export class Probe {
  /** Why the thread is pausing itself. */
  halt: Halt = { kind: "start" };
  /** The frames of the crash that is being looked at. Expressions typed at the console reach into them. */
  frames: KeptFrame[] = [];
  /** Values that those expressions cannot name themselves. */
  held: Record<string, unknown> = Object.create(null);
  readonly #throws = new Throws();

  /** Takes up a crash: finds its frames, and gives what the controller needs to show it. */
  crash(error: unknown): Crash {
    const { value, frames } = this.#throws.find(error);
    this.frames = frames;
    return { kind: "crash", ...describeThrown(value), frames: frames.map(({ outline }) => outline) };
  }

  reason(): Halt {
    return this.halt;
  }

  keep(value: unknown, outlines: FrameOutline[], ...values: unknown[]): void {
    this.#throws.keep(value, outlines, values);
  }

  /** Gives the name by which an expression can reach a value. */
  hold(value: unknown): string {
    const name = `__held${Object.keys(this.held).length}`;
    this.held[name] = value;
    return name;
  }

  /** Lets go of a crash that the program has survived. */
  forget(): void {
    this.frames = [];
    this.held = Object.create(null);
  }

  /** The variables of some scopes, outermost first, so that parameters lead. */
  names(...scopes: object[]): string[] {
    return [...new Set(scopes.toReversed().flatMap((scope) => Object.keys(scope)))];
  }

  keptNames(index: number): string[] {
    const frame = this.frames[index];
    return frame ? this.names(...frame.scopes.slice(0, frame.outline.ownScopes)) : [];
  }

  /** A variable on one line, in bounded size, with secrets hidden and none of the program's code run. */
  brief(name: string, value: unknown): string {
    return formatValue(capture(value, isSecretName(name)));
  }

  /** A value that the user asked for, in full. */
  full(value: unknown): string {
    return process.getBuiltinModule("node:util").inspect(value, { depth: 4, breakLength: 100 });
  }

  /** What an expression threw, without the stack of the console's own call. */
  failure(error: unknown): string {
    return describeThrown(error).headline;
  }

  keepAlive(workers: Worker[], servers: object[]): string[] {
    return keepAlive(workers, servers);
  }

  /** Opens Node's inspector on loopback, on its usual port if that is free, and gives its address. */
  listen(): string | undefined {
    const inspector = process.getBuiltinModule("node:inspector");
    for (const port of [process.debugPort, 0]) if (!inspector.url()) inspector.open(port, "127.0.0.1");
    return inspector.url();
  }

  /** Whether another debugger can connect. */
  inspected(): boolean {
    return process.getBuiltinModule("node:inspector").url() !== undefined;
  }
}

function describeThrown(value: unknown): Pick<Crash, "headline" | "stack"> {
  try {
    if (value instanceof Error || process.getBuiltinModule("node:util").types.isNativeError(value)) {
      const stack = String(value.stack)
        .split("\n")
        .filter((line) => line.startsWith("    at "));
      return { headline: Error.prototype.toString.call(value), stack };
    }
  } catch {
    // A getter of the error threw, so it is shown as plain data.
  }
  return { headline: formatValue(capture(value)), stack: [] };
}
