import type { Recorder } from "../recorder.js";
import { currentTest, inTest, type RecordedTest } from "./recorded-test.js";

interface Block {
  name: string;
  parent?: Block;
  children: (Block | Test)[];
  hooks: { type: string; fn: object }[];
}

interface Test {
  name: string;
  parent: Block;
  fn?: object;
  concurrent?: boolean;
  invocations: number;
  /** Each is what was thrown, alone or with an error that was made where the test is declared. */
  errors: unknown[];
}

export type CircusHandler = (
  event: { name: string; test?: Test; describeBlock?: Block; hook?: { type: string }; error?: unknown },
  state: { currentDescribeBlock: Block },
) => unknown;

const RETRY_TIMES = Symbol.for("RETRY_TIMES");

/** The outermost block is the file itself. */
const namesOf = ({ name, parent }: Block | Test): string[] => (parent ? [...namesOf(parent), name] : []);

/** Follows the tests of one file through the events of Jest's runner. */
export function circusHandler(recorder: Recorder, path: string, context: object): CircusHandler {
  const open = new Map<Test, RecordedTest>();
  const started = (test: Test): RecordedTest => {
    const recorded = open.get(test) ?? recorder.test(namesOf(test), path, test.concurrent === true);
    open.set(test, recorded);
    return recorded.start();
  };
  const end = (test: Test, isSkipped = false): void => {
    const [first] = test.errors;
    const error = Array.isArray(first) ? (first[0] ?? first[1]) : first;
    started(test).end(isSkipped ? "skipped" : test.errors.length > 0 ? "failed" : "passed", error);
    open.delete(test);
  };

  return ({ name, test, describeBlock, hook: failedHook, error }, { currentDescribeBlock: block }) => {
    if (name === "add_test") {
      const added = block.children.at(-1) as Test | undefined;
      if (typeof added?.fn === "function") added.fn = inTest(added.fn, () => started(added));
    } else if (name === "add_hook") {
      const hook = block.hooks.at(-1);
      // Jest runs these only around a test that runs alone.
      if (hook?.type.endsWith("Each")) hook.fn = inTest(hook.fn, currentTest);
    } else if (name === "hook_failure" && describeBlock && failedHook?.type === "afterAll") {
      recorder.test([...namesOf(describeBlock), "afterAll"], path, false).end("failed", error);
    } else if (name === "run_finish") {
      for (const left of open.keys()) end(left);
    } else if (test && name === "test_start") started(test);
    else if (test && (name === "test_skip" || name === "test_todo")) end(test, true);
    else if (test && name === "test_done") {
      const willRetry = test.errors.length > 0 && test.invocations <= Number(Reflect.get(context, RETRY_TIMES));
      if (willRetry) started(test).pause();
      else end(test);
    }
  };
}
