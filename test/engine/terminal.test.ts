import { expect, onTestFinished, test, vi } from "vitest";
import { progressLine } from "../../src/cli/terminal.js";

test.each([
  [true, ["\r2/3\x1b[K", "\r\x1b[K"]],
  [false, []],
])("progress shows only once a run is slow, and then is wiped (terminal: %s)", (isTTY, expected) => {
  vi.useFakeTimers().stubEnv("TERM", "xterm");
  onTestFinished(() => vi.useRealTimers().unstubAllEnvs());
  const written = [];
  const progress = progressLine({ isTTY, write: (text) => written.push(text) });
  progress.update(1, 3);
  vi.advanceTimersByTime(300);
  progress.update(2, 3);
  progress.update(3, 3);
  progress.clear();
  expect(written).toEqual(expected);
});
