// `codemod-kit/vitest/setup`, for Vitest's `setupFiles`: a failing test shows its last calls, and nothing else prints.
import { subscribe } from "../runtime/index.js";
import { logUntilFailure } from "./recording/failure-log.js";
import { followTests } from "./recording/running-tests.js";

// Any hook turns off the tree on stderr, also for what runs between tests. This file runs once for each test file.
const QUIET = Symbol.for("codemod-kit.quiet");
if (!(QUIET in globalThis)) Object.defineProperty(globalThis, QUIET, { value: subscribe(() => {}) });

followTests(logUntilFailure);
