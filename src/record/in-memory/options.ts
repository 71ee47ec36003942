import { existsSync } from "node:fs";
import { join } from "node:path";
import { hookFlags } from "../../../transforms/hooks/flags.js";
import type { TraceOptions } from "../../../transforms/trace/options.js";
import { CodemodError } from "../../engine/errors.js";
import { shownPath, upwards } from "../../engine/files/paths.js";
import { readSource } from "../../engine/files/read.js";
import { didYouMean } from "../../engine/suggest.js";

/** The choices of `codemod trace`, and the files to apply them to. */
export interface InMemoryOptions extends TraceOptions {
  /** Files, folders or globs to trace. Default: the project's own files, which leaves out node_modules. */
  include?: string | readonly string[];
}

const STORED = ["class", "member", "exclude", "events", "label"];

/** Refuses what the types would have refused. `source` says where the options come from. */
export function checkOptions(options: unknown, source: string, names: string[] = [...STORED, "include"]): void {
  const fail = (message: string): never => {
    throw new CodemodError(`${source}: ${message}`);
  };
  if (typeof options !== "object" || options === null || Array.isArray(options)) fail("the options must be an object");
  for (const [name, value] of Object.entries(options as object)) {
    if (!names.includes(name)) {
      fail(`there is no option "${name}". ${didYouMean(name, names) ?? `Choose from: ${names.join(", ")}.`}`);
    }
    const items: unknown[] = name === "label" ? [value] : [value].flat();
    if (value !== undefined && items.some((item) => typeof item !== "string")) {
      fail(`"${name}" must be a string${name === "label" ? "" : " or a list of strings"}`);
    }
  }
}

/** The trace options in the nearest package.json that stores any, up to the root of the repository, and its folder. */
export function storedTraceOptions(from: string): { options: TraceOptions; folder: string } {
  for (const folder of upwards(from)) {
    const path = join(folder, "package.json");
    const stored = storedIn(path);
    if (stored !== undefined) {
      const { trace = {} } = stored ?? {};
      // Debugger hooks are the command's alone.
      const isForUs = ([name]: [string, unknown]): boolean => name !== "hooks" && !Object.hasOwn(hookFlags, name);
      const options = trace?.constructor === Object ? Object.fromEntries(Object.entries(trace).filter(isForUs)) : trace;
      checkOptions(options, `${shownPath(path)}, "codemod-kit"."trace"`, STORED);
      return { options, folder };
    }
    if (existsSync(join(folder, ".git"))) break;
  }
  return { options: {}, folder: from };
}

function storedIn(path: string): { trace?: TraceOptions } | null | undefined {
  try {
    const text = existsSync(path) ? readSource(path).text : "";
    return text.includes('"codemod-kit"') ? JSON.parse(text)["codemod-kit"] : undefined;
  } catch (error) {
    throw new CodemodError(`${shownPath(path)}: cannot read the stored options: ${(error as Error).message}`);
  }
}
