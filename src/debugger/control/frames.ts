import type { Debugger } from "node:inspector";
import type { FrameOutline } from "../protocol.js";
import type { Place, Sources } from "./sources.js";
import { asArgument, type Evaluated, PROBE, type Target, UNTIL_RESUMED } from "./target.js";

/** One call on the program's stack, whether it is running or was kept from a throw. */
export interface Frame {
  name: string;
  place(): Promise<Place>;
  /** Each of the frame's own variables as `name = value`, with secrets hidden. */
  locals(): Promise<string[]>;
  /** The value of an expression, or what it threw. */
  print(expression: string): Promise<string>;
}

/** The function that tracing adds to a file, and the one that hooks add to a bundle. */
export const ADDED_FUNCTION = /^(\w+\.)?__(trace\d*|hooks)$/;

// What tracing, the hooks, CommonJS and the compilers declare beside the user's variables.
const ADDED_NAME =
  /^(__t(c|r|e|race)\d*|__hooks\d*|exports|require|module|__(file|dir)name|(import_)?arm_?[cm]js_\d|import_arm\d*|__(name|create|def(Normal)?Prop|getOwnProp(Desc|Names)|getProtoOf|hasOwnProp|export|copyProps|toESM|toCommonJS|publicField|import(Default|Star)|createBinding|setModuleDefault|awaiter))$/;

const EVALUATION = { objectGroup: UNTIL_RESUMED, silent: true, timeout: 5000 };

/** Makes frames from what the inspector reports. */
export class Frames {
  readonly #target: Target;
  readonly #sources: Sources;

  constructor(target: Target, sources: Sources) {
    this.#target = target;
    this.#sources = sources;
  }

  /** Whether a frame runs the program's code, not Node's or ours. */
  isOwn(frame: Debugger.CallFrame): boolean {
    return this.#sources.fileOf(frame.location) !== undefined && !ADDED_FUNCTION.test(frame.functionName);
  }

  /** Has the program's thread keep its frames at a throw. The call is sent at once, so a resume can follow it. */
  async keep({ callFrames, data }: Debugger.PausedEventDataType, limit: number): Promise<void> {
    const frames = callFrames.filter((frame) => this.isOwn(frame)).slice(0, limit);
    if (frames.length === 0 || !data) return;
    const values = frames.flatMap((frame) => [frame.this, ...scopesOf(frame).map(({ object }) => object)]);
    const thrown = asArgument(data as Debugger.CallFrame["this"]);
    await this.#target.call("keep", thrown, { value: frames.map(outline) }, ...values.map(asArgument));
  }

  /** The program's frames at a pause, innermost first. */
  live(callFrames: Debugger.CallFrame[]): Frame[] {
    return callFrames
      .filter((frame) => this.isOwn(frame))
      .map((frame) => {
        const shape = outline(frame);
        const scopes = scopesOf(frame).slice(0, shape.ownScopes);
        return this.#frame(
          shape,
          () => this.#target.call("names", ...scopes.map(({ object }) => asArgument(object))),
          (expression) =>
            this.#target.post("Debugger.evaluateOnCallFrame", {
              ...EVALUATION,
              callFrameId: frame.callFrameId,
              expression,
            }),
        );
      });
  }

  /** The frames of a crash. Expressions run inside copies of their scopes. */
  kept(outlines: FrameOutline[]): Frame[] {
    return outlines.map((shape, index) => {
      const kept = `${PROBE}.frames[${index}]`;
      const scopes = Array.from({ length: shape.scopes }, (_, at) => `with (${kept}.scopes[${at}])`).reverse();
      return this.#frame(
        shape,
        () => this.#target.call("keptNames", { value: index }),
        (expression) =>
          this.#evaluate(`(function () { "use strict"; return ${expression}; }).call(${kept}.self)`, scopes.join(" ")),
      );
    });
  }

  /** Prints an expression when no frame is left to run it in. */
  printGlobally(expression: string): Promise<string> {
    return this.#print((text) => this.#evaluate(text), expression);
  }

  #evaluate(expression: string, scopes: string = ""): Promise<Evaluated> {
    return this.#target.post("Runtime.evaluate", { ...EVALUATION, expression: `${scopes} ${expression}` });
  }

  async #print(evaluate: (expression: string) => Promise<Evaluated>, expression: string): Promise<string> {
    // Brackets make `{ a }` an object, and the line end closes a comment.
    const { result, exceptionDetails } = await evaluate(`(${expression.replace(/;+$/, "")}\n)`);
    return this.#target.call(exceptionDetails ? "failure" : "full", asArgument(result));
  }

  #frame(
    { name, position }: FrameOutline,
    names: () => Promise<string[]>,
    evaluate: (expression: string) => Promise<Evaluated>,
  ): Frame {
    const local = async (variable: string): Promise<string[]> => {
      const { result, exceptionDetails } = await evaluate(variable);
      // A variable that is not initialised yet throws. `this` is only worth a line in a method.
      if (exceptionDetails || (variable === "this" && !/\.|^new /.test(name))) return [];
      return [`${variable} = ${await this.#target.call("brief", { value: variable }, asArgument(result))}`];
    };
    return {
      name,
      place: () => this.#sources.locate(position),
      print: (expression) => this.#print(evaluate, expression),
      async locals(): Promise<string[]> {
        const variables = (await names()).filter((variable) => !ADDED_NAME.test(variable));
        return (await Promise.all([...variables, "this"].map(local))).flat();
      },
    };
  }
}

const scopesOf = (frame: Debugger.CallFrame): Debugger.Scope[] =>
  frame.scopeChain.filter(({ type }) => type !== "global");

function outline(frame: Debugger.CallFrame): FrameOutline {
  const scopes = scopesOf(frame);
  // Blocks come first, then the scope of the function or, at the top level, of the module.
  const own = scopes.findIndex(({ type }) => !["block", "catch", "with"].includes(type));
  return {
    name: nameOf(frame),
    position: frame.location,
    scopes: scopes.length,
    ownScopes: own < 0 ? scopes.length : own + (scopes[own]?.type === "closure" ? 0 : 1),
  };
}

function nameOf({ functionName, functionLocation, this: self }: Debugger.CallFrame): string {
  if (!functionName) return functionLocation?.lineNumber || functionLocation?.columnNumber ? "<anonymous>" : "<module>";
  const owner =
    self.type === "function" ? /^class\s+(?!extends\b)([\w$]+)/.exec(self.description ?? "")?.[1] : self.className;
  if (owner === functionName) return `new ${owner}`;
  return owner && owner !== "global" ? `${owner}.${functionName}` : functionName;
}
