import { readChoices } from "../../../transforms/trace/options.js";
import { chosenNames } from "../in-memory/chosen-names.js";
import type { InMemoryOptions } from "../in-memory/options.js";
import type { LogEntry } from "../run-log.js";

const MOST_WARNINGS = 5;

/** What the processes of the command warned of, each once. */
export function warningsOf(log: readonly LogEntry[], verbose: boolean): string[] {
  const all = [...new Set(log.flatMap((entry) => (entry.kind === "warning" ? [entry.message] : [])))];
  if (verbose || all.length <= MOST_WARNINGS) return all;
  return [...all.slice(0, MOST_WARNINGS - 1), `${all.length - MOST_WARNINGS + 1} more; --verbose lists them all`];
}

/** A warning for each name on the command line that nothing had. Only the files that loaded were seen. */
export function unmatchedNames(log: readonly LogEntry[], options: InMemoryOptions): string[] {
  const matched = new Set(log.flatMap((entry) => (entry.kind === "traced" ? entry.matched : [])));
  const unmatched = chosenNames(readChoices(options)).filter((name) => !matched.has(name));
  return unmatched.map((name) => `${name} matched nothing in the files that ran`);
}

/** Why a run recorded no call, and what to do. */
export function whyNothing(log: readonly LogEntry[], options: InMemoryOptions, rewrite: boolean): string[] {
  const has = (kind: LogEntry["kind"]): boolean => log.some((entry) => entry.kind === kind);
  const { CODEMOD_TRACE } = process.env;
  if (CODEMOD_TRACE && !/^(1|on|true|yes)$/i.test(CODEMOD_TRACE)) {
    return [`CODEMOD_TRACE is set to "${CODEMOD_TRACE}", which left every call out.`, "Unset it."];
  }
  const narrowing = (["class", "member", "function", "exclude", "include", "events"] as const)
    .filter((name) => options[name] !== undefined)
    .map((name) => `--${name}`);
  const widen = narrowing.length > 0 ? [`Check ${narrowing.join(" and ")}, also among the stored options.`] : [];
  if (has("traced")) {
    const elsewhere = rewrite ? ["Code that runs in a browser prints its calls in the console there."] : [];
    return ["Files were traced, but none of their traced code ran.", ...widen, ...elsewhere];
  }
  if (rewrite) return ["No file under this folder holds anything to trace.", ...widen];
  if (!has("started")) {
    return [
      "The command started no Node process that took NODE_OPTIONS.",
      "For Bun, Deno, or a tool that clears the environment, add --rewrite.",
    ];
  }
  return [
    "Node loaded no file of this project that holds anything to trace.",
    ...widen,
    "For code that a framework or a bundler compiles, add --rewrite. For an installed package, add --include NAME.",
    "A task runner that replays a cached result runs nothing.",
  ];
}
