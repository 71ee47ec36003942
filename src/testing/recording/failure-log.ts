import type { TestError } from "vitest";
import type { PromiseAwareEvent } from "../../runtime/events.js";
import { isOutcome } from "../../runtime/tracer.js";
import { counted } from "../../view/calls.js";
import { addEvent, type CallsById, callersOf } from "./calls.js";
import { markedTree, TREE_HEADING } from "./print.js";
import type { RunningTest } from "./running-tests.js";

/** How many of its last calls a failing test shows. Their callers come on top, up to as many again. */
const LAST_CALLS = 50;

/** Keeps the last calls of a test, and adds them to its error if it fails. */
export function logUntilFailure(test: RunningTest): void {
  const errors = (): TestError[] => test.task.result?.errors ?? [];
  // A retry finds the errors of the attempts before it.
  const earlierErrors = errors().length;
  let calls: CallsById = new Map();
  let total = 0;
  const log = (event: PromiseAwareEvent): void => {
    // What cleans up after the failure did not lead to it.
    if (errors().length > earlierErrors) return;
    if (event.event !== "return" && event.event !== "raise" && !isOutcome(event)) total++;
    addEvent(calls, event);
    if (calls.size >= 10 * LAST_CALLS) calls = latest(calls);
  };
  test.listen(log, { promises: true, shortForms: true });
  test.task.context.onTestFailed(() => {
    const error = errors()[earlierErrors];
    if (!error || calls.size === 0 || String(error.message).includes(TREE_HEADING)) return;
    const last = latest(calls);
    const left = total > last.size ? `  … ${counted(total - last.size, "earlier call")}\n` : "";
    addToError(error, `Calls that led to the failure:\n${left}${markedTree(last, [], 2 * LAST_CALLS)}\n`);
  });
}

function latest(calls: CallsById): CallsById {
  const last = [...calls.values()].slice(-LAST_CALLS);
  const kept = new Set(last);
  for (const call of last.toReversed()) {
    for (const caller of callersOf(calls, call)) {
      if (kept.has(caller) || kept.size >= 2 * LAST_CALLS) break;
      kept.add(caller);
    }
  }
  return new Map([...calls].filter(([, call]) => kept.has(call)));
}

/** In the error, the calls reach every reporter, and go when a retry or `test.fails` makes the test pass. */
function addToError(error: TestError, text: string): void {
  const before = String(error.message ?? "");
  error.message = `${before}\n\n${text}`;
  // Some reporters print the stack alone, and the default one shows only one of the errors that share a stack.
  if (before) error.stack &&= error.stack.replace(before, () => error.message);
}
