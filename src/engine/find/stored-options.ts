import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type * as JsoncParser from "jsonc-parser";
import type { Options } from "yargs";
import { CodemodError, PlacedError } from "../errors.js";
import { shownPath, slashed, upwards } from "../files/paths.js";
import { readSource } from "../files/read.js";
import { isObject } from "../files/read-json.js";
import { memoized } from "../memoized.js";
import { positionAt } from "../position.js";
import { didYouMean } from "../suggest.js";
import { withSlashes } from "./glob.js";

const KEY = "codemod-kit";

/** A command's own flags, by name. */
export type FlagTable = Readonly<Record<string, Options>>;

type Fields = Record<string, unknown>;

/** What is wrong, at which key or value under {@link KEY}. */
interface Fault {
  at: (string | number)[];
  inKey?: boolean;
  message: string;
  hint?: string | undefined;
}

/** Whether a flag may be given more than once. */
export const repeats = (flag: Options): boolean => flag.array === true || flag.type === "array";

/** What one package.json stores for a command. */
export interface StoredOptions {
  /** By flag name. A flag that repeats has a list. Paths, and `exclude` patterns with a slash, are absolute. */
  values: Fields;
  /** The folder of the package.json. */
  folder: string;
}

/** Where the values of flags come from, for a command whose options differ from folder to folder. */
export interface FlagSources {
  /** The flags of the command line alone, by name. */
  given: Record<string, unknown>;
  /** What is stored for the working folder. */
  stored: StoredOptions;
  /** What each package.json from a folder up to the root of its repository stores, the nearest first. */
  storedAbove(folder: string): StoredOptions[];
}

/** The flags of each command whose section is to be checked. */
export interface Sections {
  flags: ReadonlyMap<string, FlagTable>;
  /** Whether these are only some of the commands, so that any other section is passed over. */
  partial?: boolean;
}

/**
 * The options stored for a command in the nearest package.json that has any, up to the root of the repository.
 * A mistake in them is a `CodemodError` with its place.
 */
export function readStoredOptions(command: string, sections: Sections, cwd: string = process.cwd()): StoredOptions {
  for (const folder of upwards(cwd)) {
    const stored = storedInFolder(command, sections, folder);
    if (stored) return stored;
    if (existsSync(join(folder, ".git"))) break;
  }
  return { values: {}, folder: cwd };
}

/**
 * Gives what is stored for a command in a folder and in each above it, up to the root of the repository, the nearest
 * first. Each package.json is read once, and folders under the same ones get the same list.
 */
export function storedOptionsFinder(command: string, sections: Sections): (folder: string) => StoredOptions[] {
  const none: StoredOptions[] = [];
  const find: (folder: string) => StoredOptions[] = memoized((folder) => {
    const own = storedInFolder(command, sections, folder);
    const above = dirname(folder) === folder || existsSync(join(folder, ".git")) ? none : find(dirname(folder));
    return own && Object.keys(own.values).length > 0 ? [own, ...above] : above;
  });
  return find;
}

function storedInFolder(command: string, sections: Sections, folder: string): StoredOptions | undefined {
  const path = join(folder, "package.json");
  const text = textOf(path);
  const stored = text.includes(`"${KEY}"`) ? storedIn(path, text) : undefined;
  if (stored === undefined) return undefined;
  const [fault] = faultsOf(stored, sections);
  if (fault) throw locate(path, text, fault);
  const flags = sections.flags.get(command) as FlagTable;
  const section = Object.entries((stored as Record<string, Fields>)[command] ?? {});
  const values = Object.fromEntries(section.map(([name, value]) => [name, anchored(name, value, flags, folder)]));
  return { values, folder };
}

const jsoncParser = (): typeof JsoncParser => createRequire(import.meta.url)("jsonc-parser");

function textOf(path: string): string {
  try {
    return existsSync(path) ? readSource(path).text : "";
  } catch (error) {
    throw new CodemodError(`${shownPath(path)}: ${(error as Error).message}`, { cause: error });
  }
}

function storedIn(path: string, text: string): unknown {
  try {
    return (JSON.parse(text) as Fields | null)?.[KEY];
  } catch {
    const { parse, printParseErrorCode } = jsoncParser();
    const errors: JsoncParser.ParseError[] = [];
    const stored = (parse(text, errors, { allowTrailingComma: true }) as Fields | undefined)?.[KEY];
    // A broken file that only depends on this package stores nothing, and is no reason to stop.
    if (!errors[0] || stored === undefined) return stored;
    const cause = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    throw errorAt(path, text, errors[0].offset, `Cannot read the stored options: ${cause}`);
  }
}

function* faultsOf(stored: unknown, { flags: commands, partial }: Sections): Generator<Fault> {
  if (!isObject(stored)) return yield { at: [], message: `"${KEY}" must be an object with a section for each command` };
  for (const [command, section] of Object.entries(stored)) {
    const flags = commands.get(command);
    if (!flags) {
      if (partial) continue;
      const owner = [...commands].find(([, table]) => Object.hasOwn(table, command))?.[0];
      const hint = owner
        ? `Put it in the section of its command, such as "${owner}".`
        : among(command, [...commands.keys()]);
      yield { at: [command], inKey: true, message: `"${KEY}" has no section "${command}"`, hint };
    } else if (!isObject(section)) yield { at: [command], message: `"${command}" must be an object of options` };
    else for (const [name, value] of Object.entries(section)) yield* faultsOfOption(command, name, value, flags);
  }
}

function* faultsOfOption(command: string, name: string, value: unknown, flags: FlagTable): Generator<Fault> {
  const flag = Object.hasOwn(flags, name) ? flags[name] : undefined;
  if (!flag) {
    const message = `"${name}" is not an option that can be stored for ${command}`;
    return yield { at: [command, name], inKey: true, message, hint: among(name, Object.keys(flags)) };
  }
  const type = flag.type === "boolean" || flag.type === "number" ? flag.type : "string";
  const isList = repeats(flag) && Array.isArray(value);
  for (const [index, item] of (isList ? value : [value]).entries()) {
    const at = isList ? [command, name, index] : [command, name];
    if (typeof item !== type) {
      const wanted = type === "boolean" ? "true or false" : `a ${type}${repeats(flag) ? ` or a list of ${type}s` : ""}`;
      yield { at, message: `"${name}" must be ${wanted}` };
    } else if (flag.choices && !flag.choices.includes(item)) {
      yield { at, message: `"${name}" cannot be "${item}"`, hint: among(String(item), flag.choices.map(String)) };
    }
  }
}

const among = (name: string, known: string[]): string | undefined =>
  didYouMean(name, known) ?? (known.length > 0 ? `Choose from: ${known.join(", ")}.` : undefined);

/** A stored path means the same wherever the command is run. */
function anchored(name: string, value: unknown, flags: FlagTable, folder: string): unknown {
  const flag = flags[name] as Options;
  const anchor = (item: unknown): unknown => {
    if (typeof item !== "string") return item;
    if (name === "exclude") return /[\\/]./.test(item) ? slashed(resolve(folder, withSlashes(item))) : item;
    return flag.normalize ? resolve(folder, item) : item;
  };
  return repeats(flag) ? [value].flat().map(anchor) : anchor(value);
}

function locate(path: string, text: string, { at, inKey, message, hint }: Fault): CodemodError {
  const { findNodeAtLocation, parseTree } = jsoncParser();
  const root = parseTree(text);
  const node = root && findNodeAtLocation(root, [KEY, ...at]);
  return errorAt(path, text, (inKey ? node?.parent : node)?.offset ?? 0, message, hint);
}

function errorAt(path: string, text: string, offset: number, message: string, hint?: string): CodemodError {
  return new PlacedError({ path: shownPath(path), ...positionAt(text, offset) }, message, hint);
}
