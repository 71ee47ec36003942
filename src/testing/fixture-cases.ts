import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { CodemodError } from "../engine/errors.js";
import { slashed } from "../engine/files/paths.js";

/** The files of one case. Only `input` is sure to exist. */
export interface FixtureCase {
  name: string;
  input: string;
  expected: string;
  options: string;
  error: string;
  /** Where the transform is told that the input lies. */
  path: string;
  /** Whether `input` and `expected` are folders. */
  isFolder?: boolean;
}

/** `input.ts`, or `name.input.ts` where several cases share a folder. */
const PART = /^(?:(.+?)\.)?(input|expected)((?:\..+)?)$/;

/** Every case under a folder, at any depth. An expected file without an input is an error, since nothing would check it. */
export function findCases(root: string, wantsFolders = false): FixtureCase[] {
  if (!existsSync(root)) throw new CodemodError(`There is no fixtures folder at ${root}`);
  const cases = casesIn(root, "", wantsFolders);
  if (cases.length === 0) {
    const form = wantsFolders ? "a folder such as name/input" : "a file such as name/input.ts or name.input.ts";
    throw new CodemodError(`There are no cases in ${root}. A case is ${form}`);
  }
  return cases;
}

function casesIn(root: string, subfolder: string, wantsFolders: boolean): FixtureCase[] {
  const folder = join(root, subfolder);
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  const hasFolder = (name: string): boolean => entries.some((entry) => entry.name === name && entry.isDirectory());
  // For a transform of one file, a folder named `input` by itself may only be a group of cases.
  if (hasFolder("input") && (wantsFolders || hasFolder("expected"))) {
    const [input, expected, options, error] = ["input", "expected", "options.json", "error.txt"].map((name) =>
      join(folder, name),
    ) as [string, string, string, string];
    return [
      { name: slashed(subfolder) || basename(root), input, expected, options, error, path: input, isFolder: true },
    ];
  }
  if (wantsFolders && hasFolder("expected"))
    throw new CodemodError(`${join(folder, "expected")} has no input beside it`);
  return entries.flatMap((entry): FixtureCase[] => {
    if (entry.isDirectory())
      return entry.name === "node_modules" ? [] : casesIn(root, join(subfolder, entry.name), wantsFolders);
    const [, stem, part, ending] = PART.exec(entry.name) ?? [];
    const sibling = (name: string): string => join(folder, stem ? `${stem}.${name}` : name);
    const input = sibling(`input${ending}`);
    if (part === "expected" && !existsSync(input))
      throw new CodemodError(`${join(folder, entry.name)} has no ${basename(input)}`);
    if (part !== "input") return [];
    if (wantsFolders) throw new CodemodError(`${input} is a file, and a project transform takes a folder named input`);
    return [
      {
        name: slashed(stem ? join(subfolder, stem) : subfolder) || entry.name,
        input,
        expected: sibling(`expected${ending}`),
        options: sibling("options.json"),
        error: sibling("error.txt"),
        // `package.input.json` stands for a package.json, for transforms that go by the name.
        path: stem ? join(folder, stem + ending) : input,
      },
    ];
  });
}
