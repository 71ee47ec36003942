import type { TestOutcome } from "../../runtime/events.js";
import type { Recorder } from "../recorder.js";
import { inTest, type RecordedTest } from "./recorded-test.js";

export const MOCHA_MAIN = /[\\/]mocha[\\/]lib[\\/]mocha\.c?js$/;

/** A test or a hook. */
interface Runnable {
  type: string;
  title: string;
  originalTitle?: string;
  file?: string;
  fn?: object;
  titlePath(): string[];
}

interface Runner {
  emit(name: string, ...args: unknown[]): boolean;
  isParallelMode?(): boolean;
}

type Listener = (name: string, subject: Runnable, error: unknown) => void;

export function followMocha({ Runner }: { Runner?: { prototype: Runner } }, recorder: Recorder): void {
  if (!Runner) return;
  const { emit } = Runner.prototype;
  const listener = listenerFor(recorder);
  Runner.prototype.emit = function (name, ...args) {
    // With --parallel, the main process only repeats what its workers have told.
    if (!this.isParallelMode?.()) listener(name, args[0] as Runnable, args[1]);
    return emit.call(this, name, ...args);
  };
}

const isEachHook = (hook: Runnable): boolean => /^"(before|after) each"/.test(hook.originalTitle ?? hook.title);

/** Mocha runs one test at a time, and says that it passed before its `afterEach` hooks, which may still fail it. */
function listenerFor(recorder: Recorder): Listener {
  let open: { test: RecordedTest; outcome: TestOutcome; isRetried?: boolean } | undefined;
  const followed = new WeakSet<Runnable>();
  const recorded = (subject: Runnable): RecordedTest => recorder.test(subject.titlePath(), subject.file, false);
  const close = (): void => {
    open?.test.end(open.outcome);
    open = undefined;
  };
  // Each starts from the callback of the one before, and must not count as its work.
  const follow = (subject: Runnable): void => {
    if (subject.fn && !followed.has(subject)) subject.fn = inTest(subject.fn, () => open?.test);
    followed.add(subject);
  };
  const isOpen = (subject: Runnable): boolean => open?.test.name === subject.titlePath().join(" > ");

  return (name, subject, error) => {
    if (name === "test") {
      if (!open?.isRetried) close();
      open = { test: open?.test ?? recorded(subject).start(), outcome: "skipped" };
      follow(subject);
    } else if (name === "hook") {
      if (!isEachHook(subject)) close();
      follow(subject);
    } else if (name === "suite" || name === "suite end" || name === "end") close();
    else if (name === "retry" && open) open.isRetried = true;
    else if (name === "pass" && open) open.outcome = "passed";
    else if (name === "pending" && !isOpen(subject)) recorded(subject).end("skipped");
    else if (name === "fail") {
      const isOfOpenTest = subject.type === "hook" ? isEachHook(subject) : isOpen(subject);
      // Not later, as the reporters turn what was compared into text.
      (open && isOfOpenTest ? open.test : recorded(subject)).end("failed", error);
    }
  };
}
