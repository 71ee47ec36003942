import type { Debugger, Runtime } from "node:inspector";
import type { FrameOutline } from "../protocol.js";
import type { Place, Sources } from "./sources.js";
import { asArgument, type Debuggee, type Evaluated, PROBE, UNTIL_RESUMED } from "./target.js";

/** One call on the program's stack, whether it is running or was kept from a throw. */
export interface Frame {
  name: string;
  place(): Promise<Place>;
  /** Each of the frame's own variables as `name = value`, with secrets hidden. */
  locals(): Promise<string[]>;
  /** The value of an expression, or what it threw. */
  print(expression: string): Promise<string>;
}

/** The functions that tracing and hooks add to a file. */
export const ADDED_FUNCTION = /^(\w+\.)?__(trace|hooks)\d*$/;

// What tracing, the hooks, CommonJS and the compilers declare beside the user's variables.
const ADDED_NAME =
  /^(__t(race|[crvbea])\d*(_\w+)?|__hooks\d*|arguments|exports|require|module|__(file|dir)name|(import_)?arm_?[cm]js_\d|import_arm\d*|__(name|create|def(Normal)?Prop|getOwnProp(Desc|Names)|getProtoOf|hasOwnProp|export|copyProps|toESM|toCommonJS|publicField|import(Default|Star)|createBinding|setModuleDefault|awaiter))$/;

const EVALUATION = { objectGroup: UNTIL_RESUMED, silent: true, timeout: 5000 };

/** Makes frames from what the inspector reports. */
export class Frames {
  readonly #target: Debuggee;
  readonly #sources: Sources;

  constructor(target: Debuggee, sources: Sources) {
    this.#target = target;
    this.#sources = sources;
  }

  /** The frames that run the program's code, not Node's or ours. */
  own(callFrames: Debugger.CallFrame[]): Debugger.CallFrame[] {
    const frames: Debugger.CallFrame[] = [];
    for (const [index, frame] of callFrames.entries()) {
      if (this.#sources.fileOf(frame.location) === undefined || ADDED_FUNCTION.test(frame.functionName)) continue;
      const callee = frames.at(-1);
      // tsx puts a file's code in a function, which is the top level as the user knows it.
      if (
        callee &&
        isTopLevel(frame) &&
        this.#sources.isWrappedByTsx(frame.location, callFrames.slice(index, index + 4))
      ) {
        frames[frames.length - 1] = { ...callee, functionLocation: frame.functionLocation };
      } else frames.push(frame);
    }
    return frames;
  }

  /** Has the program's thread keep its frames at a throw. The call is sent at once, so a resume can follow it. */
  async keep({ callFrames, data }: Debugger.PausedEventDataType, limit: number): Promise<void> {
    const frames = this.own(callFrames).slice(0, limit);
    if (frames.length === 0 || !data) return;
    const values = frames.flatMap((frame) => [frame.this, ...scopesOf(frame).map(({ object }) => object)]);
    const thrown = asArgument(data as Debugger.CallFrame["this"]);
    await this.#target.call("keep", thrown, { value: frames.map(outline) }, ...values.map(asArgument));
  }

  /** The program's frames at a pause, innermost first. */
  live(callFrames: Debugger.CallFrame[]): Frame[] {
    return this.own(callFrames).map((frame) => {
      const shape = outline(frame);
      const scopes = scopesOf(frame).slice(0, shape.ownScopes);
      return this.#frame(
        shape,
        () => this.#target.call("names", ...scopes.map(({ object }) => asArgument(object))),
        (expression) => this.#evaluate(expression, frame),
      );
    });
  }

  /** The frames of a crash. Expressions run inside copies of their scopes. */
  kept(outlines: FrameOutline[]): Frame[] {
    return outlines.map((shape, index) => {
      const kept = `${PROBE}.frames[${index}]`;
      const scopes = Array.from({ length: shape.scopes }, (_, at) => `with (${kept}.scopes[${at}])`).reverse();
      const evaluate = (expression: string): Promise<Evaluated> =>
        this.#evaluate(
          `with (${PROBE}.held) ${scopes.join(" ")} (function () { "use strict"; return ${expression}; }).call(${kept}.self)`,
        );
      return this.#frame(
        shape,
        () => this.#target.call("keptNames", { value: index }),
        async (expression) => evaluate(await this.#withPrivateValues(expression, evaluate)),
      );
    });
  }

  /** Outside its class `this.#cash` does not compile, so the inspector reads it and its value stands in for it. */
  async #withPrivateValues(expression: string, evaluate: (text: string) => Promise<Evaluated>): Promise<string> {
    const [path, owner = "", name] = /(?<![\w$.])([\w$]+(?:\.[\w$]+)*)\.(#[\w$]+)/.exec(expression) ?? [];
    const objectId = path && (await evaluate(owner)).result.objectId;
    if (!path || !objectId) return expression;
    const { privateProperties = [] } = await this.#target.post<{ privateProperties?: Runtime.PropertyDescriptor[] }>(
      "Runtime.getProperties",
      { objectId, ownProperties: true },
    );
    const value = privateProperties.find((property) => property.name === name)?.value;
    if (!value) return expression;
    const held = await this.#target.call("hold", asArgument(value));
    return this.#withPrivateValues(expression.replace(path, held), evaluate);
  }

  /** Prints an expression when no frame is left to run it in. */
  printGlobally(expression: string): Promise<string> {
    return this.#print((text) => this.#evaluate(text), expression);
  }

  #evaluate(expression: string, frame?: Debugger.CallFrame): Promise<Evaluated> {
    const method = frame ? "Debugger.evaluateOnCallFrame" : "Runtime.evaluate";
    return this.#target.post(method, { ...EVALUATION, expression, callFrameId: frame?.callFrameId });
  }

  async #print(evaluate: (expression: string) => Promise<Evaluated>, expression: string): Promise<string> {
    // Brackets make `{ a }` an object, and the line end closes a comment.
    const { result, exceptionDetails } = await evaluate(`(${expression.replace(/;+$/, "")}\n)`);
    const shown = await this.#target.call(exceptionDetails ? "failure" : "full", asArgument(result));
    const assigned = exceptionDetails ? undefined : /^([\w$]+)\s*[-+*/]?=(?![=>])[^,;]*;?$/.exec(expression)?.[1];
    if (!assigned || shown === (await this.#print(evaluate, assigned))) return shown;
    return `${assigned} did not change: the frame runs optimised code. Step into this frame, then assign again.`;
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
    catching: scopes.some(({ type }) => type === "catch"),
    ownScopes: own < 0 ? scopes.length : own + (scopes[own]?.type === "closure" ? 0 : 1),
  };
}

function isTopLevel({ functionName, functionLocation }: Debugger.CallFrame): boolean {
  return !functionName && !functionLocation?.lineNumber && !functionLocation?.columnNumber;
}

function nameOf(frame: Debugger.CallFrame): string {
  const { functionName, this: self } = frame;
  if (!functionName) return isTopLevel(frame) ? "<module>" : "<anonymous>";
  const owner =
    self.type === "function" ? /^class\s+(?!extends\b)([\w$]+)/.exec(self.description ?? "")?.[1] : self.className;
  if (owner === functionName) return `new ${owner}`;
  return owner && owner !== "global" ? `${owner}.${functionName}` : functionName;
}
