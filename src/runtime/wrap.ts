import { begin, planFor } from "./call.js";
import { EVENT_NAMES, type EventName, type TraceEvent } from "./events.js";
import { type FieldEvent, recordField } from "./field-event.js";
import { instanceNumber } from "./instance-number.js";
import { stringify } from "./json.js";
import { mirror } from "./mirror.js";
import { followPromises } from "./promise-scopes.js";
import { Site, type SiteSource } from "./site.js";
import { shielded } from "./tracer.js";
import { className } from "./values/reflect.js";

/** What the hook of `wrapTrace` gets beside a `raise` event. */
export interface Raised {
  /** The value that was thrown, itself. */
  readonly error: unknown;
  /** Makes the operation give this value and not throw. It counts only while the hook runs. */
  recover(value?: unknown): void;
}

export interface WrapOptions {
  /** Gets each event. Default: they are printed, or written to the trace file. */
  hook?: (event: TraceEvent, raised?: Raised) => void;
  /** The members to record: a name, a list of names, or a test on a name and its value. Default: all. */
  which?: PropertyKey | readonly PropertyKey[] | ((name: string | symbol, value: unknown) => boolean);
  /** Default: all six. */
  events?: EventName | "all" | readonly EventName[];
  /** Names the object in events. Default: its class and number, as in `Cart#1`. */
  label?: string;
}

type Key = string | symbol;
type Method = (...args: unknown[]) => unknown;

export function wrap<T extends object>(object: T, options: WrapOptions): T {
  if (Object(object) !== object) throw new TypeError(`wrapTrace needs an object, not ${String(object)}`);
  followPromises();
  return new Wrapper(object, options).proxy as T;
}

class Wrapper {
  readonly proxy: object;
  readonly #object: object;
  readonly #class: string;
  readonly #source: SiteSource;
  readonly #hook: WrapOptions["hook"];
  readonly #wants: (key: Key, value: unknown) => boolean;
  /** One stand-in for each method under each name, so that `wrapped.add === wrapped.add`. */
  readonly #methods = new WeakMap<Method, Map<Key, Method>>();

  constructor(object: object, options: WrapOptions) {
    this.#object = object;
    this.#class = className(object);
    this.#source = {
      events: eventList(options.events),
      label: options.label ?? `${this.#class}#${instanceNumber(object)}`,
    };
    this.#hook = options.hook;
    this.#wants = memberTest(options.which);
    const set = (key: Key, value: unknown, receiver: unknown): boolean =>
      this.#change("set", key, value, () => Reflect.set(object, key, value, this.#unwrap(receiver)));
    this.proxy = mirror(object, {
      present: (key, value) => this.#present(key, value),
      get: (key, receiver) => this.#get(key, this.#unwrap(receiver)),
      set,
      delete: (key) => this.#change("del", key, undefined, () => Reflect.deleteProperty(object, key)),
    });
  }

  /** Members run on the object itself, because a proxy has neither its `#private` members nor its internal slots. */
  #unwrap(receiver: unknown): unknown {
    return receiver === this.proxy ? this.#object : receiver;
  }

  #get(key: Key, receiver: unknown): unknown {
    let value: unknown;
    try {
      value = Reflect.get(this.#object, key, receiver);
    } catch (error) {
      return this.#fail(key, error);
    }
    if (typeof value !== "function") this.#recordField("get", key, value);
    return this.#present(key, value);
  }

  #change(event: "set" | "del", key: Key, value: unknown, run: () => boolean): boolean {
    try {
      if (!run()) return false;
    } catch (error) {
      this.#fail(key, error);
      return true;
    }
    this.#recordField(event, key, value);
    return true;
  }

  #recordField(event: FieldEvent, key: Key, value: unknown): void {
    if (!this.#source.events.includes(event) || !this.#wants(key, value)) return;
    const hook = this.#hook;
    recordField(event, this.#site(key, "field"), this.#object, value, { hook });
  }

  /** Records the raise of a getter or setter, and throws it on unless the hook recovers. */
  #fail(key: Key, error: unknown): unknown {
    if (!this.#wants(key, undefined)) throw error;
    const events = this.#source.events.filter((event) => event === "raise");
    return this.#call(this.#site(key, "accessor"), events, [], () => {
      throw error;
    });
  }

  #present(key: Key, value: unknown): unknown {
    if (typeof value !== "function" || key === "constructor") return value;
    const method = value as Method;
    const byKey = this.#methods.get(method) ?? new Map<Key, Method>();
    this.#methods.set(method, byKey);
    if (!byKey.has(key)) byKey.set(key, this.#standIn(key, method));
    return byKey.get(key);
  }

  #standIn(key: Key, method: Method): Method {
    const site = this.#site(key, "method", parameterNames(method));
    return new Proxy(method, {
      apply: (_, self: unknown, args: unknown[]) => {
        const run = (): unknown => Reflect.apply(method, this.#unwrap(self), args);
        const result = this.#wants(key, method) ? this.#call(site, this.#source.events, args, run) : run();
        // Keeps a chain of calls on the stand-in.
        return result === this.#object && self === this.proxy ? self : result;
      },
    });
  }

  #call(site: Site, events: readonly EventName[], args: unknown[], run: () => unknown): unknown {
    const plan = planFor(site, "call", events);
    const hook = this.#hook;
    let raised: Raised | undefined;
    let recovery: { value: unknown } | undefined;
    plan.hook = hook && ((event) => (raised ? hook(event, raised) : hook(event)));
    const guard = begin(plan, this.#object, args);
    try {
      return guard.ret(run());
    } catch (error) {
      const recover = (value: unknown): void => {
        recovery = { value };
      };
      raised = { error: guard.raise(error), recover };
    } finally {
      guard.end();
    }
    if (recovery) return recovery.value;
    throw raised.error;
  }

  #site(key: Key, kind: Site["kind"], parameters?: string[]): Site {
    const member = typeof key === "symbol" ? `[${key.description ?? ""}]` : key;
    return new Site(this.#source, { class: this.#class, member, kind, parameters });
  }
}

function eventList(events: WrapOptions["events"] = "all"): readonly EventName[] {
  const list = events === "all" ? EVENT_NAMES : [events].flat();
  const unknown = list.find((name) => !EVENT_NAMES.includes(name));
  if (unknown === undefined) return list;
  throw new TypeError(`wrapTrace knows no event ${stringify(unknown)}; choose from ${EVENT_NAMES.join(", ")}`);
}

function memberTest(which: WrapOptions["which"]): (key: Key, value: unknown) => boolean {
  if (which === undefined) return () => true;
  if (typeof which === "function") return (key, value) => Boolean(shielded(() => which(key, value), undefined));
  const keys = [which].flat().map((key) => (typeof key === "number" ? String(key) : key));
  return (key) => keys.includes(key);
}

/** Good enough to spot secrets by: the text between the commas of the first pair of parentheses. */
function parameterNames(method: Method): string[] {
  const list = /^[^(=]*\(([^)]*)|^(?:async )?([\w$]+) *=>/.exec(Function.prototype.toString.call(method));
  return (list?.[1] ?? list?.[2] ?? "").split(",").map((name) => name.trim());
}
