import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { CodemodError } from "../engine/errors.js";
import { encode } from "../engine/files/encoding.js";
import { shownPath } from "../engine/files/paths.js";
import { readSource } from "../engine/files/read.js";
import { applyTransform } from "../engine/transform/apply.js";
import type { Transform } from "../engine/transform/define.js";
import { isProjectTransform, type ProjectTransform } from "../engine/transform/project/define.js";
import { type FixtureCase, findCases } from "./fixture-cases.js";
import { checkFolders, checkInlineFolders, type FolderTrial } from "./folder-trial.js";
import { checkErrorFile, describeErrors, failure, isUpdating, showLineEnds } from "./verdicts.js";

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

/** A case of several files that is written in the test file. */
export interface InlineProjectCase<Options = Record<string, unknown>>
  extends Pick<InlineCase<Options>, "error" | "options"> {
  /** The name of the test. Default: the paths of the input. */
  name?: string;
  /** The text of each file, by its path. */
  input: Record<string, string>;
  /** The files that differ afterwards. `null` stands for one that is gone. All others must stay as they are. */
  expected?: Record<string, string | null>;
}

type AnyCase<Options> = InlineCase<Options> | InlineProjectCase<Options>;

/** What holds for every case of one {@link testTransform}. */
export interface TestTransformSettings<Options = Record<string, unknown>> {
  /** Options that a case's own are laid over. */
  options?: Partial<Options>;
  /** `false` allows a second run to change the output again. */
  idempotent?: boolean;
}

/** Loading types can take longer than the five seconds that Vitest allows by default. */
const FOLDER_TIMEOUT = 120_000;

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
 * @param cases A folder of `input` and `expected` files or folders, or inline cases. `vitest -u` rewrites the expected files.
 */
export function testTransform<Options>(
  transform: Transform<Options> | ProjectTransform<Options>,
  cases: string | URL | AnyCase<Options> | readonly AnyCase<Options>[],
  { options: shared, idempotent = true }: TestTransformSettings<Options> = {},
): void {
  const trial = (path: string, own: object | undefined): Trial<Options> => ({
    transform: transform as Transform<Options>,
    path,
    options: { ...shared, ...own } as Options,
    idempotent,
  });
  const isWhole = isProjectTransform(transform);
  const folderTrial = (own: object | undefined): FolderTrial => ({
    transform,
    options: { ...shared, ...own },
    idempotent,
  });
  if (typeof cases === "string" || cases instanceof URL) {
    for (const fixture of findCases(folderOf(cases), isWhole)) {
      test(
        fixture.name,
        () => {
          const options = readOptions(fixture.options);
          return fixture.isFolder
            ? checkFolders(folderTrial(options), fixture)
            : checkFixture(trial(fixture.path, options), fixture);
        },
        fixture.isFolder ? FOLDER_TIMEOUT : undefined,
      );
    }
    return;
  }
  const inline = [cases].flat() as AnyCase<Options>[];
  if (inline.length === 0) throw new CodemodError("testTransform was given no cases");
  for (const one of inline) {
    if (typeof one.input !== "string") {
      const files = one as InlineProjectCase<Options>;
      const name = files.name ?? Object.keys(files.input).join(", ");
      test(name, () => checkInlineFolders(folderTrial(files.options), files), FOLDER_TIMEOUT);
      continue;
    }
    if (isWhole)
      throw new CodemodError('The input of a project transform is files by their paths, as in { "a.ts": "…" }');
    const { name, input, expected = input, error, options, path = "input.ts" } = one as InlineCase<Options>;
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
  if (existsSync(fixture.error)) return checkErrorFile(fixture.error, await failureOf(trial, text));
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
  throw failure(lead, applied.notes);
}

async function failureOf<Options>({ transform, path, options }: Trial<Options>, text: string): Promise<string> {
  const applied = await applyTransform(transform, { path, text }, options, { foreign: true });
  if (!applied.failed) throw new Error("The transform was expected to fail, but did not");
  return describeErrors(applied.notes);
}
