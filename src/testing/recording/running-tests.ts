import { AsyncLocalStorage } from "node:async_hooks";
import type { RunnerTask, RunnerTestCase } from "vitest";
import * as vitest from "vitest";
import type { PromiseAwareEvent } from "../../runtime/events.js";
import { type SubscribeOptions, subscribe } from "../../runtime/index.js";
import { isOutcome } from "../../runtime/tracer.js";

/** One attempt at a test, from before its `beforeEach` hooks until after its `afterEach` hooks. */
export class RunningTest {
  readonly task: RunnerTestCase;
  readonly #isAlone: boolean;
  readonly #subscriptions: (() => void)[] = [];

  constructor(task: RunnerTestCase) {
    this.task = task;
    this.#isAlone = !isConcurrent(task);
    task.context.onTestFinished(() => this.end());
  }

  /** Calls a hook with each of this test's events, until the test ends. */
  listen(hook: (event: PromiseAwareEvent) => void, options: SubscribeOptions): void {
    this.#subscriptions.push(subscribe(this.#ownOnly(hook), options));
  }

  /** As {@link listen}, with the program's own values and the outcomes of promises. */
  listenLive(hook: (event: PromiseAwareEvent<unknown>) => void): void {
    this.#subscriptions.push(subscribe(this.#ownOnly(hook), { live: true, promises: true }));
  }

  /** An outcome belongs to the test that made the call, whoever settles the promise. */
  #ownOnly<Value>(hook: (event: PromiseAwareEvent<Value>) => void): (event: PromiseAwareEvent<Value>) => void {
    const pending = new Set<number>();
    return (event) => {
      if (!(isOutcome(event) ? pending.delete(event.id) : this.#ownsEvent())) return;
      if ("promise" in event) pending.add(event.id);
      hook(event);
    };
  }

  end(): void {
    for (const unsubscribe of this.#subscriptions.splice(0)) unsubscribe();
    if (running.get(this.task) === this) running.delete(this.task);
  }

  /** Work that no test started, such as a server from `beforeAll`, belongs to a test that runs alone. */
  #ownsEvent(): boolean {
    const starter = starters.getStore();
    return !isPaused && (starter ? starter === this : this.#isAlone);
  }
}

/** The test that started the running code. `run` keeps it from leaking to other tests, as `enterWith` does not. */
const starters = new AsyncLocalStorage<RunningTest>();
const running = new WeakMap<RunnerTestCase, RunningTest>();
let isPaused = false;

const isConcurrent = (task: RunnerTask | undefined): boolean =>
  task !== undefined && (task.concurrent === true || isConcurrent(task.suite));

function runningTest(task: RunnerTestCase): RunningTest {
  const test = running.get(task) ?? new RunningTest(task);
  running.set(task, test);
  return test;
}

/** The package installs beside any Vitest, as most of it needs none. */
function checkVitest(): void {
  if (!("aroundEach" in vitest)) throw new Error("recordTrace() and codemod-kit/vitest/setup need Vitest 4.1 or later");
}

/** Gives each test of the file that Vitest is collecting an async context of its own. */
export function followTests(onStart?: (test: RunningTest) => void): void {
  checkVitest();
  vitest.aroundEach(async (runTest, { task }) => {
    const test = runningTest(task as RunnerTestCase);
    onStart?.(test);
    try {
      await starters.run(test, runTest);
    } finally {
      test.end();
    }
  });
}

/** The test that the caller runs in. */
export function currentTest(): RunningTest {
  checkVitest();
  const starter = starters.getStore();
  if (starter && running.get(starter.task) === starter) return starter;
  if (starter) throw new Error(`recordTrace() was called after its test, "${starter.task.name}", had ended`);
  // With `isolate: false` this module loads once, and so follows the tests of one file only.
  const task = vitest.TestRunner.getCurrentTest<RunnerTestCase | undefined>();
  if (!task) throw new Error("recordTrace() must be called in a test, a beforeEach hook or a fixture");
  if (!isConcurrent(task)) return runningTest(task);
  throw new Error(
    "recordTrace() cannot tell which concurrent test called it. Call it in the test or in beforeEach, " +
      'and with isolate: false add "codemod-kit/vitest/setup" to setupFiles',
  );
}

/** Runs code whose events no test gets. Comparing values may run traced getters. */
export function unrecorded<Result>(run: () => Result): Result {
  const before = isPaused;
  isPaused = true;
  try {
    return run();
  } finally {
    isPaused = before;
  }
}
