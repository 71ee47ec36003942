import { AsyncLocalStorage } from "node:async_hooks";
import type { TestOutcome } from "../../runtime/events.js";
import { runtime } from "../../runtime/instance.js";

/** The test that started the running code. `run` keeps it from leaking to other tests, as `enterWith` does not. */
const starters = new AsyncLocalStorage<RecordedTest | undefined>();

/** In the order in which they began. */
const running: RecordedTest[] = [];

/** Work that no test started, such as a server from a `beforeAll` hook, belongs to a test that runs alone. */
export function currentTest(): RecordedTest | undefined {
  const starter = starters.getStore();
  if (starter) return starter;
  const latest = running.at(-1);
  return latest?.isConcurrent ? undefined : latest;
}

const currentId = (): string | undefined => currentTest()?.id;

/**
 * A function that runs as part of a test, with all the work that it starts. It has the same length and kind, which
 * runners look at, and only native functions lie between, so no stack trace gains a frame of ours.
 */
export function inTest<Fn extends object>(fn: Fn, testOf: () => RecordedTest | undefined): Fn {
  const run = starters.run as (test: RecordedTest | undefined, ...rest: unknown[]) => unknown;
  return new Proxy<Fn>(fn, {
    get apply() {
      return run.bind(starters, testOf(), Reflect.apply);
    },
  });
}

/** One test, through all attempts at it. */
export class RecordedTest {
  readonly name: string;
  readonly isConcurrent: boolean;
  readonly #file: string | undefined;
  #id: string | undefined;
  #hasEnded = false;

  constructor(name: string, file: string | undefined, isConcurrent: boolean) {
    this.name = name;
    this.#file = file;
    this.isConcurrent = isConcurrent;
  }

  /** What the trace calls it, once it has started. */
  get id(): string | undefined {
    return this.#id;
  }

  /** Begins an attempt. */
  start(): this {
    if (this.#id === undefined) {
      runtime().followTests(currentId);
      this.#id = runtime().startTest({ name: this.name, file: this.#file });
    }
    if (!this.#hasEnded && !running.includes(this)) running.push(this);
    return this;
  }

  /** Ends an attempt that may not be the last. */
  pause(): void {
    if (running.includes(this)) running.splice(running.indexOf(this), 1);
  }

  /** Only the first outcome counts. */
  end(outcome: TestOutcome, error?: unknown): void {
    if (this.#hasEnded) return;
    this.start().pause();
    this.#hasEnded = true;
    runtime().endTest(this.#id as string, outcome, outcome === "failed" ? error : undefined);
  }

  /** Runs a function as part of this test. */
  run<Result>(fn: () => Result): Result {
    return starters.run(this, fn);
  }
}
