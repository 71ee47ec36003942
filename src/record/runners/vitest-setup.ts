// The set-up file that `record` gives Vitest. It imports only the project's `vitest`.
import * as vitest from "vitest";
import type { Recorder } from "../recorder.js";
import { RECORDER_KEY } from "../settings.js";
import type { RecordedTest } from "./recorded-test.js";

type Task = vitest.RunnerTask;
type Test = vitest.RunnerTestCase;

const recorder = Reflect.get(process, Symbol.for(RECORDER_KEY)) as Recorder | undefined;
const tests = new Map<Test, RecordedTest>();
/** Tests whose outcome Vitest settles after their hooks: those that are retried, repeated or meant to fail. */
const unsettled = new Set<Test>();

const namesOf = ({ name, suite }: Task): string[] => (suite ? [...namesOf(suite), name] : [name]);
const isConcurrent = ({ concurrent, suite }: Task): boolean => concurrent === true || (!!suite && isConcurrent(suite));

function recorded(test: Test): RecordedTest {
  const found = tests.get(test) ?? (recorder as Recorder).test(namesOf(test), test.file.filepath, isConcurrent(test));
  tests.set(test, found);
  return found;
}

function end(test: Test): void {
  const { state, errors, pending } = (test.result ?? {}) as Partial<vitest.RunnerTaskResult> & { pending?: boolean };
  const outcome = pending ? "skipped" : state === "fail" ? "failed" : state === "pass" ? "passed" : "skipped";
  unsettled.delete(test);
  recorded(test).end(outcome, errors?.[0] && revived(errors[0]));
}

/** Vitest keeps a failure as plain data, with what was compared as text. */
function revived({ name = "Error", message, actual, expected }: vitest.TestError): Error {
  const Named = Object.defineProperty(class extends Error {}, "name", { value: name });
  const error = new Named(message);
  return actual === undefined || actual === expected ? error : Object.assign(error, { actual, expected });
}

function begin(test: Test): RecordedTest {
  for (const earlier of unsettled) if (earlier.result?.duration !== undefined) end(earlier);
  return recorded(test).start();
}

function afterAttempt(test: Test): void {
  if (test.fails || test.repeats || (test.retry && test.result?.state === "fail")) {
    unsettled.add(test);
    recorded(test).pause();
  } else end(test);
}

/** Also gives an outcome to the tests that never ran, and to a suite whose own hook failed. */
function endAll(task: Task): void {
  if (task.type === "test") end(task);
  else {
    const [error] = task.result?.errors ?? [];
    if (error) recorder?.test(namesOf(task), task.file.filepath, false).end("failed", revived(error));
    for (const inner of task.tasks) endAll(inner);
  }
}

if (recorder) {
  recorder.share(globalThis);
  // Before Vitest 4.1 no hook lies around a test, so the calls of concurrent tests belong to none.
  if ("aroundEach" in vitest) {
    vitest.aroundEach(async (runTest, { task }) => {
      try {
        await begin(task as Test).run(runTest);
      } finally {
        afterAttempt(task as Test);
      }
    });
  } else {
    (vitest as typeof import("vitest")).beforeEach(({ task, onTestFinished }) => {
      begin(task as Test);
      onTestFinished(() => afterAttempt(task as Test));
    });
  }
  // Versions differ in where they pass the file, and Vitest 4.1 takes a declared parameter for a fixture.
  vitest.afterAll(function () {
    // biome-ignore lint/complexity/noArguments: see above
    const file = [...arguments].find((given) => given && "filepath" in given) as Task | undefined;
    if (file) endAll(file);
  });
}
