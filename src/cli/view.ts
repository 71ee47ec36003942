import type { ArgumentsCamelCase, CommandModule, InferredOptionTypes, Options } from "yargs";
import { CodemodError } from "../engine/errors.js";
import { isWithin, shownPath } from "../engine/files/paths.js";
import { formatNote } from "../engine/report/reporters/text.js";
import type { Filters } from "../view/read/filters.js";
import type { ViewSettings } from "../view/view.js";
import { usesColour } from "./terminal.js";

const text = { type: "string", requiresArg: true } as const;
const filter = { ...text, group: "Filters:" } as const;
const flags = {
  class: { ...filter, array: true, describe: "Only these classes. Takes * and ?, and a leading ! to leave out" },
  member: { ...filter, array: true, describe: "Only these members, as add or Cart.add, with the same wildcards" },
  function: {
    ...filter,
    array: true,
    describe: "Only these functions, as find or orders.find, with the same wildcards",
  },
  test: { ...filter, array: true, describe: "Only these tests or suites, with the same wildcards" },
  failed: { type: "boolean", group: "Filters:", describe: "Only the tests that failed" },
  depth: { ...filter, describe: "How many levels of calls to show" },
  "min-duration": { ...filter, describe: "Only calls that took this long, as 500us, 5ms or 2s" },
  raised: { type: "boolean", group: "Filters:", describe: "Only calls that raised or rejected, and their callers" },
  format: {
    ...text,
    choices: ["tree", "summary", "perfetto", "mermaid", "html"],
    describe: "What to write",
    defaultDescription: "by the ending of --out, or tree",
  },
  out: { ...text, alias: "o", describe: "Write to this file, not to standard output" },
  open: { type: "boolean", describe: "Show the page in the browser" },
  diff: { type: "boolean", describe: "Show where two traces first part, test by test, and exit 1 if they do" },
  fold: {
    type: "boolean",
    default: true,
    describe: "Fold repeated calls and shorten long recordings. --no-fold shows each call",
  },
  wide: { type: "boolean", default: false, describe: "Show long values whole in the tree" },
  values: {
    type: "boolean",
    default: true,
    describe: "Show and compare values. --no-values leaves them out, and source too",
  },
} as const satisfies Record<string, Options>;

type Flags = ArgumentsCamelCase<InferredOptionTypes<typeof flags>>;

const MILLISECONDS: Record<string, number> = { us: 0.001, µs: 0.001, ms: 1, s: 1000 };

export default {
  // The files are read from `_`, because yargs drops `-` from declared positionals.
  command: "view",
  describe: "Show a trace file as a tree, a summary, a diagram or a page",
  builder: (yargs) =>
    yargs
      .usage(
        "$0 view [trace]\n$0 view --diff <good> <bad>\n\nShow a trace file, standard input for -, or else the last recording.",
      )
      .options(flags)
      .strict(false)
      .strictCommands(false)
      .strictOptions()
      .example("$0 view --open", "The last recording, as a page")
      .example("$0 view --test '*adds*'", "Every call of some tests")
      .example("$0 view t.ndjson --raised", "The calls that led to an error")
      .example("$0 view t.ndjson --format summary", "Where the time went")
      .example("$0 view t.ndjson --out t.html", "A page with a timeline")
      .example("$0 view --diff a.ndjson b.ndjson", "Where two runs first part"),
  async handler(argv): Promise<void> {
    const given = argv as unknown as Flags;
    const [named, second] = checkUsage(argv._.slice(1).map(String), given);
    const first = named ?? (await lastRecording());
    const settings: ViewSettings = {
      filters: filtersOf(given),
      out: given.out,
      colour: given.out === undefined && usesColour(process.stdout),
      warn: (message) =>
        process.stderr.write(formatNote({ level: "warning", message }, undefined, usesColour(process.stderr))),
    };
    const { diffTraces, showPage, viewTrace } = await import("../view/view.js");
    if (given.open) process.stdout.write(`${nearPath(await showPage(first, settings))}\n`);
    else if (second === undefined) await viewTrace(first, { ...given, isLast: named === undefined }, settings);
    else if (await diffTraces(first, second, settings)) process.exitCode ||= 1;
  },
} satisfies CommandModule;

/** A cache may lie far from the project, and is then easier to read from the root. */
const nearPath = (path: string): string => (isWithin(process.cwd(), path) ? shownPath(path) : path);

async function lastRecording(): Promise<string> {
  const { lastTrace } = await import("../record/last-trace.js");
  const path = lastTrace();
  if (path !== undefined) return nearPath(path);
  throw new CodemodError("Name a trace file, as nothing has been recorded here", {
    hint: "codemod record -- npm test, or codemod view trace.ndjson",
  });
}

function checkUsage([first, second, ...more]: string[], given: Flags): (string | undefined)[] {
  for (const [name, flag] of Object.entries(flags)) {
    const value: unknown = given[name];
    if (flag.type === "boolean") continue;
    if ([value].flat().includes(false)) throw new CodemodError(`--no-${name} is not a flag`);
    if (Array.isArray(value) && !("array" in flag)) throw new CodemodError(`--${name} is given more than once`);
  }
  if (given.open && (given.diff || (given.format ?? "html") !== "html")) {
    throw new CodemodError(
      `--open shows the page, and cannot go with ${given.diff ? "--diff" : `--format ${given.format}`}`,
    );
  }
  if (given.diff) {
    if (first === undefined || second === undefined || more.length > 0) {
      throw new CodemodError("--diff needs two trace files", { hint: "codemod view --diff good.ndjson bad.ndjson" });
    }
    if ((given.format ?? "tree") !== "tree") throw new CodemodError(`--diff cannot be written as ${given.format}`);
  } else if (second !== undefined) {
    throw new CodemodError("view takes one trace file", { hint: "Add --diff to compare two, or join them with cat." });
  }
  return [first, second];
}

function filtersOf(given: Flags): Filters {
  const { depth, minDuration, raised, failed, values } = given;
  if (depth !== undefined && !/^[1-9]\d*$/.test(depth)) {
    throw new CodemodError(`--depth is "${depth}", not a whole number from 1 up`);
  }
  const [, amount, unit = "ms"] = /^(\d*\.?\d+) ?(us|µs|ms|s)?$/.exec(minDuration ?? "0") ?? [];
  if (amount === undefined) {
    throw new CodemodError(`--min-duration is "${minDuration}", not a time such as 500us, 5ms or 2s`);
  }
  const least = Number(amount) * (MILLISECONDS[unit] ?? 1);
  const names = { classes: given.class, members: given.member, functions: given.function, tests: given.test };
  return { ...names, failed, depth: Number(depth ?? Infinity), minDuration: least, raised, values };
}
