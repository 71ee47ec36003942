// `codemod-kit/vitest`. Importing it adds the matchers and the snapshot format of a recording.
import { expect } from "vitest";
import type { CallPattern, CountedCallDetails } from "./recording/expected-call.js";
import { toHaveTraced, toHaveTracedInOrder, toHaveTracedWithin } from "./recording/matchers.js";
import { recordedIn } from "./recording/recording.js";
import { followTests } from "./recording/running-tests.js";

export type { CallDetails, CallPattern, CountedCallDetails } from "./recording/expected-call.js";
export { type Recording, recordTrace } from "./recording/recording.js";
export {
  type InlineCase,
  type InlineProjectCase,
  type TestTransformSettings,
  testTransform,
} from "./test-transform.js";

declare module "vitest" {
  // With no type parameters, this merges with those of any version of Vitest.
  interface Matchers {
    /**
     * The recording has such a call. A name is `Cart.add`, `Cart.#charge`, `new Cart`, `get Cart.total`,
     * `set Cart.total` or a function's, and may have wildcards.
     */
    toHaveTraced(name: string, details?: CountedCallDetails): void;
    /** These calls began in this order. Others may lie between them. */
    toHaveTracedInOrder(calls: readonly CallPattern[]): void;
    /** The first call was made while the second ran, by it or by anything that it called. */
    toHaveTracedWithin(call: CallPattern<CountedCallDetails>, caller: CallPattern): void;
  }
}

expect.extend({ toHaveTraced, toHaveTracedInOrder, toHaveTracedWithin });

expect.addSnapshotSerializer({
  test: (value: unknown): boolean => recordedIn(value) !== undefined,
  serialize: (recording: object, _: unknown, indentation: string): string =>
    String(recording).replaceAll("\n", `\n${indentation}`),
});

try {
  followTests();
} catch {
  // Imported outside a test file, as by a config. There are no tests to follow, and `recordTrace` says so.
}
