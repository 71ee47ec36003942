import type { Debugger } from "node:inspector";
import type { Frames } from "./frames.js";
import type { Sources } from "./sources.js";

/** How far the user asked to go. `arrive` is the next statement of the program's own code, wherever that is. */
export type Stride = "next" | "step" | "return" | "arrive";

/** The inspector steps by statement and through our own code. This repeats its steps until the user's one is made. */
export class Stepper {
  readonly #stride: Stride;
  readonly #frames: Frames;
  readonly #sources: Sources;
  readonly #visited = new Set<string>();
  #start: { depth: number; line: string } | undefined;

  constructor(stride: Stride, frames: Frames, sources: Sources) {
    this.#stride = stride;
    this.#frames = frames;
    this.#sources = sources;
  }

  /** The inspector's command for the next move from a pause, or `undefined` if the step ends there. */
  async move({ callFrames }: Debugger.PausedEventDataType, threw: boolean): Promise<string | undefined> {
    const own = this.#frames.own(callFrames);
    const [top] = own;
    if (!top) {
      this.#start ??= { depth: Infinity, line: "" };
      return "Debugger.stepInto";
    }
    const { file, line } = await this.#sources.locate(top.location);
    const here = { depth: own.length, line: `${file}:${line}` };
    const first = !this.#start;
    this.#start ??= here;
    const { depth } = this.#start;
    const onward = this.#stride === "step" ? "Debugger.stepInto" : "Debugger.stepOver";
    if (threw && !first) return onward;
    if (top.callFrameId !== callFrames[0]?.callFrameId) return "Debugger.stepOut";
    if (this.#stride === "arrive") return undefined;
    if (this.#stride === "return") return here.depth >= depth && depth < Infinity ? "Debugger.stepOut" : undefined;
    if (this.#stride === "next" && here.depth > depth) return "Debugger.stepOut";
    if (here.depth !== depth || here.line !== this.#start.line) return undefined;
    // A loop on one line would never leave it, so coming round again counts as a step.
    const position = JSON.stringify(top.location);
    if (this.#visited.has(position)) return undefined;
    this.#visited.add(position);
    return onward;
  }
}
