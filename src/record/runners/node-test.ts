// node:test has no way to follow tests from outside that every supported Node shares. Its tests, suites and hooks are
// all async resources, though, and each is seen when its constructor sets one of their fields.
import { AsyncResource } from "node:async_hooks";
import { fileURLToPath } from "node:url";
import type { Recorder } from "../recorder.js";
import { currentTest, inTest, type RecordedTest } from "./recorded-test.js";

const TELLTALE_FIELD = "pendingSubtests";

interface Test {
  name: string;
  parent: Test | null;
  fn: object;
  hookType?: string;
  concurrency: number;
  loc?: { file?: string };
  passed: boolean;
  skipped: boolean;
  isTodo: boolean;
  filtered?: boolean;
  error?: { cause?: unknown; failureType?: string } | null;
  run: object;
  addReadySubtest(subtest: Test): void;
}

const namesOf = ({ name, parent }: Test): string[] => (parent ? [...namesOf(parent), name] : []);
const isConcurrent = ({ parent }: Test): boolean => !!parent && (parent.concurrency > 1 || isConcurrent(parent));

/** Not the root, a suite, a hook, or the stand-in for a file that runs in another process. */
const isTest = (test: Test): boolean => test.constructor.name === "Test" && test.parent !== null && !test.filtered;

/** A test that is cancelled because its suite's hook failed gets that hook's error. */
function errorOf({ error, parent }: Test): unknown {
  const isCancelled = error?.failureType === "cancelledByParent" && parent?.error;
  return isCancelled ? errorOf(parent) : (error?.cause ?? error);
}

function pathOf({ loc }: Test): string | undefined {
  return loc?.file?.startsWith("file:") ? fileURLToPath(loc.file) : (loc?.file ?? process.argv[1]);
}

const hide = (target: object, key: string, value: unknown): unknown =>
  Object.defineProperty(target, key, { value, writable: true, configurable: true });

export function followNodeTest(recorder: Recorder): void {
  const tests = new WeakMap<Test, RecordedTest>();
  const recorded = (test: Test): RecordedTest => {
    if (!tests.has(test)) tests.set(test, recorder.test(namesOf(test), pathOf(test), isConcurrent(test)));
    return tests.get(test) as RecordedTest;
  };
  const end = (test: Test): void => {
    const outcome = test.skipped || test.isTodo ? "skipped" : test.passed ? "passed" : "failed";
    recorded(test).end(outcome, errorOf(test));
  };

  const follow = (test: Test): void => {
    // A hook runs for whoever is running. Anything else may start from the end of the test before it.
    if (test.constructor.name !== "TestHook") {
      hide(
        test,
        "run",
        inTest(test.run, () => (isTest(test) ? recorded(test).start() : undefined)),
      );
    }
    // The function is called in the context in which it was declared, but is read in the one that we want.
    let { fn } = test;
    Object.defineProperty(test, "fn", {
      get(): object {
        const owner = currentTest();
        return typeof fn === "function" ? inTest(fn, () => owner) : fn;
      },
      set(value: object): void {
        fn = value;
      },
    });
    const { addReadySubtest } = test;
    hide(test, "addReadySubtest", (subtest: Test): void => {
      if (isTest(subtest)) end(subtest);
      addReadySubtest.call(test, subtest);
    });
  };

  Object.defineProperty(AsyncResource.prototype, TELLTALE_FIELD, {
    configurable: true,
    set(this: Test, value: unknown): void {
      Object.defineProperty(this, TELLTALE_FIELD, { value, writable: true, enumerable: true, configurable: true });
      if (typeof this.addReadySubtest === "function") follow(this);
    },
  });
}
