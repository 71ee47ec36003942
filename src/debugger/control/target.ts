import { type Debugger, type Runtime, Session } from "node:inspector";
import type { Probe } from "../program/probe.js";
import { AGENT } from "../protocol.js";

/** The result of running code in the program. */
export type Evaluated = Pick<Runtime.EvaluateReturnType, "result" | "exceptionDetails">;

type Method = {
  [Name in keyof Probe]: Probe[Name] extends (...values: never[]) => unknown ? Name : never;
}[keyof Probe];

/** An expression for the probe, in the program's global scope. */
export const PROBE = `${AGENT}.probe`;

/** The inspector empties this group of references each time the program resumes. */
export const UNTIL_RESUMED = "backtrace";

const NEXT_TURN_MS = 100;

/**
 * The program's thread, as the controller sees it through an inspector session that opens no port. Node hands over
 * messages by interrupting whatever code is running, so each is passed on from a turn of its own.
 */
export class Debuggee {
  readonly #session = new Session();
  #probe: string | undefined;
  #enabled: Promise<unknown> | undefined;

  async connect(listeners: {
    script(script: Debugger.ScriptParsedEventDataType): void;
    paused(pause: Debugger.PausedEventDataType): void;
  }): Promise<void> {
    this.#session.connectToMainThread();
    // Current Node queues each message as a microtask. One queued just as a turn ends waits for the next turn.
    setInterval(() => {}, NEXT_TURN_MS);
    this.#session.on("Debugger.scriptParsed", ({ params }) => listeners.script(params));
    this.#session.on("Debugger.paused", ({ params }) => setImmediate(listeners.paused, params));
    const { result } = await this.post<Evaluated>("Runtime.evaluate", { expression: PROBE });
    this.#probe = result.objectId;
  }

  /** Turns V8's debugger on. That slows every promise down, so it waits until something needs it. */
  enable(): Promise<unknown> {
    // Without a limit, the inspector keeps the text of every script that the program has dropped.
    this.#enabled ??= this.post("Debugger.enable", { maxScriptsCacheSize: 0 }).catch(() => {});
    return this.#enabled;
  }

  post<Result = unknown>(method: string, parameters: object = {}): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#session.post(method, parameters, (error, result) =>
        setImmediate(() => (error ? reject(error) : resolve(result as Result))),
      );
    });
  }

  /** Calls a method of the probe. Its result comes back as JSON. */
  async call<Name extends Method>(name: Name, ...values: Runtime.CallArgument[]): Promise<ReturnType<Probe[Name]>> {
    const { result, exceptionDetails } = await this.post<Evaluated>("Runtime.callFunctionOn", {
      objectId: this.#probe,
      functionDeclaration: `function (...values) { return this.${name}(...values); }`,
      arguments: values,
      objectGroup: UNTIL_RESUMED,
      returnByValue: true,
      silent: true,
    });
    if (exceptionDetails) throw new Error(result.description?.split("\n")[0] ?? String(result.value));
    return result.value;
  }

  /** An array of every object on the program's heap that is of one of Node's classes. */
  async instancesOf(module: string, name: string): Promise<Runtime.CallArgument> {
    const expression = `process.getBuiltinModule("node:${module}").${name}.prototype`;
    const { result } = await this.post<Evaluated>("Runtime.evaluate", { expression, objectGroup: UNTIL_RESUMED });
    const query = { prototypeObjectId: result.objectId, objectGroup: UNTIL_RESUMED };
    return asArgument((await this.post<Runtime.QueryObjectsReturnType>("Runtime.queryObjects", query)).objects);
  }

  /** Settles when any debugger next lets the program go on. */
  resumed(): Promise<unknown> {
    return new Promise((resolve) => this.#session.once("Debugger.resumed", () => setImmediate(resolve)));
  }

  disconnect(): void {
    this.#session.disconnect();
  }
}

/** A value of the program, in the form in which it is passed back in. */
export function asArgument({ objectId, unserializableValue, value }: Runtime.RemoteObject): Runtime.CallArgument {
  if (objectId) return { objectId };
  return unserializableValue ? { unserializableValue } : { value };
}
