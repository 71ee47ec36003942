// The lines of a trace file that are no events.
import { capture, errorClass } from "./capture.js";
import type { NewRecord, TestOutcome, TestStartRecord } from "./events.js";
import { listenForExit } from "./exit.js";
import { now, timeOrigin } from "./host.js";
import { parseJson, stringify } from "./json.js";
import type { LineEvent } from "./lines.js";
import { formatLineEvent } from "./lines-format.js";
import { withoutSecrets } from "./lines-source.js";
import { type Scope, state } from "./tracer.js";
import { SHORT, showsValues } from "./values/style.js";

/** A runner's message holds the whole comparison that failed. */
const TEST_ERROR = { ...SHORT, characters: Math.max(SHORT.characters, 2000) };

const openTests = new Map<string, Omit<TestStartRecord, "v" | "event">>();

/** Sets the function that is asked, whenever a call begins, for the id of the test that it belongs to. */
export function followTests(currentTest: () => string | undefined): void {
  state.currentTest = currentTest;
  // Not in the middle of a test, which may be spying on `process`.
  listenForExit();
}

/** Writes that an attempt at a test begins, and gives its id. */
export function startTest(test: { name: string; file?: string }): string {
  const number = ++state.lastId;
  const { file } = state;
  if (!file) return String(number);
  const start = { id: file.id(number), name: test.name, file: test.file, time: timeOrigin + now(), ...file.writer };
  openTests.set(start.id, start);
  file.write({ event: "test", ...start });
  return start.id;
}

/** Writes a test's outcome, once. `thrown` is the program's own value. */
export function endTest(id: string, outcome: TestOutcome, thrown?: unknown): void {
  const start = openTests.get(id);
  if (!start) return;
  openTests.delete(id);
  const time = timeOrigin + now();
  const error =
    thrown === undefined ? undefined : showsValues ? capture(thrown, false, TEST_ERROR) : errorClass(thrown);
  // A runner gives what it compared as text, in which no key tells a secret.
  const hidden =
    error && parseJson(stringify(error), (_, item) => (typeof item === "string" ? withoutSecrets(item) : item));
  state.file?.write({ event: "test-end", ...start, time, duration: time - start.time, outcome, error: hidden });
}

/** Writes the text of a file, under the name that its events give it. */
export function writeSource(file: string, text: string): void {
  if (showsValues) state.file?.write({ event: "source", file, text: withoutSecrets(text) });
}

/** Writes, or prints in the tree, what a line of source did in a call. */
export function writeLine(line: LineEvent, id: number, call: Scope): void {
  if (line.event === "locals" && !showsValues) return;
  const { event, ...rest } = line;
  if (state.file) state.file.write({ event, id: state.file.id(id), ...rest } as NewRecord);
  else if (state.prints) state.tree?.text(call.site, call.depthBelow, formatLineEvent(line));
}
