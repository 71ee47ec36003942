import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { CodemodError } from "../engine/errors.js";
import { encode } from "../engine/files/encoding.js";
import { shownPath } from "../engine/files/paths.js";
import { readSource } from "../engine/files/read.js";
import type { Note } from "../engine/report/note.js";
import { applyTransform } from "../engine/transform/apply.js";
import type { Transform } from "../engine/transform/define.js";
import { type FixtureCase, findCases } from "./fixture-cases.js";

/** A case that is written in the test file. */
export interface InlineCase<Options = Record<string, unknown>> {
  /** The name of the test. Default: the first line of the input. */
  name?: string;
  input: string;
  /** The exact output. Without it, and without `error`, the input must stay as it is. */
  expected?: string;
  /** The transform must fail with a message that holds or matches this. */
  error?: string | RegExp;
  options?: Partial<Options>;
  /** The path that the input stands for. Default: `input.ts`. */
  path?: string;
}

/** What holds for every case of one {@link testTransform}. */
export interface TestTransformSettings<Options = Record<string, unknown>> {
  /** Options that a case's own are laid over. */
  options?: Partial<Options>;
  /** `false` allows a second run to change the output again. */
  idempotent?: boolean;
}

/** One case, ready to run. */
interface Trial<Options> {
  transform: Transform<Options>;
  path: string;
  options: Options;
  idempotent: boolean;
}

/**
 * Makes one Vitest test for each case, which compares exact output and checks that a second run changes nothing.
 *
 * @param cases A folder of `input.*` and `expected.*` files, or inline cases. `vitest -u` rewrites the expected files.
 */
export function testTransform<Options>(
  transform: Transform<Options>,
  cases: string | URL | InlineCase<Options> | readonly InlineCase<Options>[],
  { options: shared, idempotent = true }: TestTransformSettings<Options> = {},
): void {
  const trial = (path: string, own: object | undefined): Trial<Options> => ({
    transform,
    path,
    options: { ...shared, ...own } as Options,
    idempotent,
  });
  if (typeof cases === "string" || cases instanceof URL) {
    for (const fixture of findCases(folderOf(cases))) {
      test(fixture.name, () => checkFixture(trial(fixture.path, readOptions(fixture.options)), fixture));
    }
    return;
  }
  const inline = [cases].flat() as InlineCase<Options>[];
  if (inline.length === 0) throw new CodemodError("testTransform was given no cases");
  for (const { name, input, expected = input, error, options, path = "input.ts" } of inline) {
    test(name ?? (input.trim().split("\n")[0] || "empty input"), async () => {
      const prepared = trial(resolve(path), options);
      if (error === undefined) expect(await outputOf(prepared, input)).toBe(expected);
      else expect(await failureOf(prepared, input)).toMatch(error);
    });
  }
}

/** A relative path starts from the test file if it exists there, and otherwise from the working folder. */
function folderOf(folder: string | URL): string {
  if (typeof folder !== "string") return fileURLToPath(folder);
  const beside = resolve(dirname(expect.getState().testPath ?? "."), folder);
  return existsSync(beside) ? beside : resolve(folder);
}

function readOptions(path: string): object | undefined {
  try {
    return existsSync(path) ? JSON.parse(readSource(path).text) : undefined;
  } catch (error) {
    throw new CodemodError(`${shownPath(path)}: ${(error as Error).message}`);
  }
}

async function checkFixture<Options>(trial: Trial<Options>, fixture: FixtureCase): Promise<void> {
  const { text, encoding } = readSource(fixture.input);
  if (existsSync(fixture.error)) {
    const failure = await failureOf(trial, text);
    const wanted = readSource(fixture.error).text.trim();
    if (isUpdating() && !(wanted && failure.includes(wanted))) return writeFileSync(fixture.error, `${failure}\n`);
    if (!wanted) throw new CodemodError(`${shownPath(fixture.error)} is empty. Run vitest -u to write: ${failure}`);
    return expect(failure).toContain(wanted);
  }
  const output = await outputOf(trial, text);
  const bytes = encode(output, encoding);
  const exists = existsSync(fixture.expected);
  if (isUpdating() && !(exists && bytes.equals(readFileSync(fixture.expected)))) writeFileSync(fixture.expected, bytes);
  else if (!exists) throw new CodemodError(`${shownPath(fixture.expected)} is missing. Run vitest -u to write it`);
  const expected = readSource(fixture.expected);
  // Texts first, since their difference is the one that can be read.
  expect(showLineEnds(output), shownPath(fixture.expected)).toBe(showLineEnds(expected.text));
  expect(bytes.equals(expected.bytes), `${shownPath(fixture.expected)} has the input's encoding and BOM`).toBe(true);
}

const showLineEnds = (text: string): string => text.replaceAll("\r", "␍");

function isUpdating(): boolean {
  const state = expect.getState().snapshotState as unknown as { snapshotUpdateState?: string } | undefined;
  return state?.snapshotUpdateState === "all";
}

async function outputOf<Options>(trial: Trial<Options>, input: string): Promise<string> {
  const output = await succeed(trial, input, "The transform failed");
  if (trial.idempotent && output !== input) {
    expect(await succeed(trial, output, "A second run failed"), "A second run changes nothing").toBe(output);
  }
  return output;
}

async function succeed<Options>(
  { transform, path, options }: Trial<Options>,
  text: string,
  lead: string,
): Promise<string> {
  const applied = await applyTransform(transform, { path, text }, options, { foreign: true });
  if (!applied.failed) return applied.text;
  const error = new Error(`${lead}: ${describeErrors(applied.notes)}`);
  // With the transform's own frames, Vitest shows the line that threw.
  const frames = applied.notes.find((note) => note.stack)?.stack;
  if (frames) error.stack = `Error: ${error.message}\n${frames}`;
  throw error;
}

async function failureOf<Options>({ transform, path, options }: Trial<Options>, text: string): Promise<string> {
  const applied = await applyTransform(transform, { path, text }, options, { foreign: true });
  if (!applied.failed) throw new Error("The transform was expected to fail, but did not");
  return describeErrors(applied.notes);
}

function describeErrors(notes: Note[]): string {
  return notes
    .filter(({ level }) => level === "error")
    .map(({ line, column, message }) => (line === undefined ? message : `${line}:${column}: ${message}`))
    .join("\n");
}
