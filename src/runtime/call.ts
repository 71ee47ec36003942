import { withPlainMessage } from "./engine-message.js";
import type { EventName, TraceEvent } from "./events.js";
import { admits, meetsCondition } from "./filter.js";
import { type Guard, IDLE } from "./guard.js";
import { instanceNumber } from "./instance-number.js";
import { type LineEvent, LineLog, type LineProbe } from "./lines.js";
import { isWatchable, watchPromise } from "./promise-outcomes.js";
import { writeLine } from "./records.js";
import type { Site } from "./site.js";
import { stepwise } from "./stepwise.js";
import { createEvent, emit, type LiveEvent, type Scope, state } from "./tracer.js";
import { types } from "./values/reflect.js";

/** How the calls of one member are recorded. */
export interface Plan {
  site: Site;
  opening: "call" | "get" | "set";
  opens: boolean;
  returns: boolean;
  raises: boolean;
  /** For a derived constructor, whose `this` is not there at first: the guard passes `() => this`. */
  lateSelf: boolean;
  /** Looks for changed data fields, whenever control enters or leaves the body. */
  sweep: ((self: unknown) => void) | undefined;
  hook: ((event: TraceEvent) => void) | undefined;
}

/** The plan for a member, given the events that were asked for. */
export function planFor(site: Site, opening: Plan["opening"], events: readonly EventName[]): Plan {
  const opens = events.includes(opening);
  const closes = opens || opening === "call";
  const returns = closes && events.includes("return");
  const raises = closes && events.includes("raise");
  return { site, opening, opens, returns, raises, lateSelf: false, sweep: undefined, hook: undefined };
}

/** Starts a call, unless a filter leaves it out. */
export function begin(plan: Plan, self: unknown, args: ArrayLike<unknown>): Guard {
  const { site, opening } = plan;
  if (state.busy) return IDLE;
  if (!plan.lateSelf) plan.sweep?.(self);
  if (!admits(site)) return IDLE;
  const instance = plan.lateSelf || site.static ? null : instanceNumber(self);
  const event = createEvent(opening, site, ++state.lastId, state.scope, instance);
  if (opening === "call") event.args = toArray(args);
  else if (opening === "set") event.value = args[0];
  if (!meetsCondition(event)) return IDLE;
  const call = new Call(plan, self, event);
  if (plan.opens && !waitsForValue(plan)) {
    if (plan.returns) event.open = true;
    emit(event, site, plan.hook, call.test);
  }
  state.scope = call;
  return call;
}

/** With no `return` to carry a getter's value, its `get` comes last and carries it. */
const waitsForValue = (plan: Plan): boolean => plan.opening === "get" && !plan.returns;

const wantsOutcome = (plan: Plan): boolean =>
  (state.wantsPromises || (state.prints && !plan.hook)) && (plan.returns || plan.raises);

function toArray(args: ArrayLike<unknown>): unknown[] {
  // A literal is made several times faster than an array of unknown length.
  if (args.length === 0) return [];
  if (args.length === 1) return [args[0]];
  if (args.length === 2) return [args[0], args[1]];
  const array = new Array<unknown>(args.length);
  for (let i = 0; i < array.length; i++) array[i] = args[i];
  return array;
}

class Call implements Guard, Scope {
  // Declared, not defined, because plain assignments make the quickest constructor.
  declare readonly id: number | null;
  declare readonly depthBelow: number;
  declare readonly site: Site;
  declare readonly test: string | undefined;
  declare private readonly plan: Plan;
  declare private readonly opening: LiveEvent;
  declare private self: unknown;
  /** The scope to go back to when the body next stops running. */
  declare private outer: Scope | undefined;
  declare private running: boolean;
  declare private raised: boolean;
  declare private result: unknown;
  /** Tells the tree that the body, which has awaited a promise, did get to its end. */
  declare private settled: (() => void) | undefined;
  declare private lines: LineLog | undefined;

  constructor(plan: Plan, self: unknown, opening: LiveEvent) {
    const recorded = plan.opens || plan.returns || plan.raises;
    this.id = recorded ? opening.id : opening.parent;
    this.depthBelow = recorded ? opening.depth + 1 : opening.depth;
    this.site = plan.site;
    this.test = state.currentTest?.();
    this.plan = plan;
    this.opening = opening;
    this.self = self;
    this.outer = state.scope;
    this.running = true;
    this.raised = false;
    this.result = undefined;
    this.settled = undefined;
    this.lines = undefined;
  }

  ret<T>(value: T): T {
    this.result = value;
    return value;
  }

  retAwaited<T>(value: T): T {
    return this.ret(value);
  }

  pass<T>(value: T): T {
    return this.ret(value);
  }

  raise<T>(error: T): T {
    this.raised = true;
    this.result = error;
    return withPlainMessage(error);
  }

  end(value?: unknown): void {
    const { plan, opening, raised } = this;
    const result = raised || value === undefined ? this.result : value;
    try {
      if (plan.lateSelf) this.self = selfIfBuilt(this.self as () => unknown);
      if (plan.sweep) this.back(plan.sweep)(this.self);
      this.settled?.();
      this.lines?.close();
      const late = plan.opens && waitsForValue(plan) && !raised;
      const watches = !raised && !late && wantsOutcome(plan) && isWatchable(result);
      if (late || (raised ? plan.raises : plan.returns)) {
        const instance = plan.lateSelf ? instanceNumber(this.self) : opening.instance;
        this.close(late ? "get" : raised ? "raise" : "return", instance, result, watches);
      }
      if (watches) this.watch(result);
    } catch {
      // The stack is full. This runs in the body's `finally`, where a throw would replace its outcome.
    } finally {
      if (this.running) state.scope = this.outer;
      // Promises made in the body keep this scope alive, and must not keep more.
      this.running = false;
      this.outer = this.self = this.result = undefined;
    }
  }

  private close(name: LiveEvent["event"], instance: number | null, result: unknown, isWatched: boolean): void {
    const { plan, opening } = this;
    const event = createEvent(name, plan.site, opening.id, undefined, instance);
    event.parent = opening.parent;
    event.depth = opening.depth;
    event.duration = event.time - opening.time;
    if (name === "raise" || name === "reject") event.error = result;
    else event.value = result;
    emit(event, plan.site, plan.hook, this.test, isWatched);
  }

  private watch(promise: object): void {
    const { plan, opening } = this;
    const settled = plan.returns && state.prints ? state.tree?.awaits(plan.site) : undefined;
    watchPromise(promise, ({ rejected, value }) => {
      settled?.();
      if (rejected || plan.returns) this.close(rejected ? "reject" : "resolve", opening.instance, value, false);
    });
  }

  line(...probe: LineProbe): void {
    this.lines ??= new LineLog((event: LineEvent) => writeLine(event, this.opening.id, this));
    this.lines.step(...probe);
  }

  endExpression(value?: unknown): void {
    this.end(value);
  }

  away<T>(value: T): T {
    if (this.running) {
      this.plan.sweep?.(this.self);
      state.scope = this.outer;
      this.outer = undefined;
      this.running = false;
      if (state.prints && this.plan.returns && !this.settled && types?.isPromise(value)) {
        this.settled = state.tree?.awaits(this.site);
      }
    }
    return value;
  }

  back<T>(value: T): T {
    if (!this.running) {
      this.plan.sweep?.(this.self);
      this.outer = state.scope;
      state.scope = this;
      this.running = true;
    }
    return value;
  }

  woke(value?: unknown): unknown {
    return this.back(value);
  }

  each<T>(iterable: T): T {
    return stepwise(iterable, this);
  }
}

function selfIfBuilt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return null;
  }
}
