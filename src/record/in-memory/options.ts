import { traceFlags } from "../../../transforms/trace/flags.js";
import { readChoices, type TraceOptions } from "../../../transforms/trace/options.js";
import { CodemodError, isCodemodError } from "../../engine/errors.js";
import { isObject } from "../../engine/files/read-json.js";
import { readStoredOptions } from "../../engine/find/stored-options.js";
import { didYouMean } from "../../engine/suggest.js";

/** The choices of `codemod trace`, and the files to apply them to. */
export interface InMemoryOptions extends TraceOptions {
  /** Files, folders or globs to trace. Default: the project's own files, which leaves out node_modules. */
  include?: string | readonly string[];
}

const LIST = "a string or a list of strings";

const KINDS = {
  class: LIST,
  member: LIST,
  functions: "true or false",
  function: LIST,
  exclude: LIST,
  events: LIST,
  label: "a string",
  lines: LIST,
  include: LIST,
} as const satisfies Record<keyof InMemoryOptions, string>;

const NAMES = Object.keys(KINDS);

/** Refuses what the types would have refused. `source` says where the options come from. */
export function checkOptions(options: unknown, source: string): void {
  const fail = (message: string): never => {
    throw new CodemodError(`${source}: ${message}`);
  };
  if (!isObject(options)) fail("the options must be an object");
  for (const [name, value] of Object.entries(options as object)) {
    if (!NAMES.includes(name)) {
      fail(`there is no option "${name}". ${didYouMean(name, NAMES) ?? `Choose from: ${NAMES.join(", ")}.`}`);
    }
    const kind = KINDS[name as keyof InMemoryOptions];
    const items: unknown[] = kind === LIST ? [value].flat() : [value];
    const fits = (item: unknown): boolean => typeof item === (name === "functions" ? "boolean" : "string");
    if (value !== undefined && !items.every(fits)) fail(`"${name}" must be ${kind}`);
  }
}

/** Those of some values that are options here, and are set. Debugger hooks, for one, are not. */
export const optionsAmong = (values: object): InMemoryOptions =>
  Object.fromEntries(Object.entries(values).filter(([name, value]) => NAMES.includes(name) && value !== undefined));

/** The options in force in a folder: each given one takes the place of the one that is stored in package.json. */
export function withStoredOptions(root: string, given: InMemoryOptions): InMemoryOptions {
  const { values } = readStoredOptions("trace", { flags: new Map([["trace", traceFlags]]), partial: true }, root);
  const options = { ...optionsAmong(values), ...optionsAmong(given) };
  readChoices(options);
  return options;
}

/** Runs a function for Node or Vite, neither of which prints an error's hint. */
export function withHintInMessage<Result>(run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    throw isCodemodError(error) && error.hint
      ? new CodemodError(`${error.message.replace(/\.?$/, ".")} ${error.hint}`)
      : error;
  }
}
