import { didYouMean } from "../../engine/suggest.js";
import { shownName } from "../../runtime/format.js";
import { functionAliases } from "../../runtime/function-names.js";
import { selector } from "../../runtime/wildcard.js";
import type { ViewedMember, Warn } from "../calls.js";

/** What to show of a trace. A call must pass every filter that is given. */
export interface Filters {
  /** Names or wildcards; a leading `!` leaves out. */
  classes?: string[];
  /** The same, for `add` or `Cart.add`. */
  members?: string[];
  /** The same, for `find` or `orders.find`. These are shown beside the classes and members that are named. */
  functions?: string[];
  /** The same, for the name of a test, with or without its suites, or of a suite. */
  tests?: string[];
  /** Only the tests that failed or never ended. */
  failed?: boolean;
  /** How many levels to show. */
  depth?: number;
  /** In milliseconds. */
  minDuration?: number;
  /** Only the calls that raised or rejected, and their callers. */
  raised?: boolean;
  /** False to leave out arguments, results, errors, locals and source. */
  values?: boolean;
}

type Named = Pick<ViewedMember, "class" | "member" | "kind">;

const SUITE_MARK = " > ";

const isFunction = (member: Named): boolean => member.class === "" && member.kind !== "test";

/** The names by which each flag knows a member. */
const NAMES = {
  classes: (member: Named): string[] => (member.class ? [member.class] : []),
  members: (member: Named): string[] => (member.class ? [member.member, shownName(member)] : NAMES.functions(member)),
  functions: (member: Named): string[] => (isFunction(member) ? functionAliases(member.member) : []),
  tests: (member: Named): string[] => (member.kind === "test" ? testNames(member.member) : []),
};

/** `a > b > c` is known by every run of its parts, and as Jest and Mocha write it. */
function testNames(name: string): string[] {
  const parts = name.split(SUITE_MARK).slice(0, 20);
  const runs = parts.flatMap((_, from) => parts.slice(from).map((_, more) => parts.slice(from, from + more + 1)));
  return [name, parts.join(" "), parts.join(" › "), ...runs.map((run) => run.join(SUITE_MARK))];
}

const wanted = (patterns: string[] = []): string[] => patterns.filter((pattern) => !pattern.startsWith("!"));

/** A test of whether a member, a function or a test has a name that the filters ask for. */
export function nameTest(filters: Filters): (member: Named) => boolean {
  const fitting = (key: keyof typeof NAMES): ((member: Named) => boolean) => {
    const fits = selector(filters[key] ?? []);
    return (member) => !filters[key]?.length || fits(...NAMES[key](member));
  };
  const [fitsClass, fitsMember, fitsFunction] = [fitting("classes"), fitting("members"), fitting("functions")];
  const fitsTest = fitting("tests");
  const namesFunctions = wanted(filters.functions).length > 0;
  const namesClasses = wanted(filters.classes).length + wanted(filters.members).length > 0;
  return (member) => {
    if (member.kind === "test") return fitsTest(member);
    const fitsOthers = fitsClass(member) && fitsMember(member);
    if (isFunction(member)) return fitsFunction(member) && (namesFunctions || fitsOthers);
    return fitsOthers && (namesClasses || !namesFunctions);
  };
}

/** Whether the filters choose among the calls of a test. */
export const filtersCalls = (filters: Filters): boolean =>
  [filters.classes, filters.members, filters.functions].some((patterns) => patterns?.length) ||
  Boolean(filters.raised || filters.minDuration);

/** Whether the filters ask for some tests, and so for no call outside of them. */
export const choosesTests = (filters: Filters): boolean => Boolean(filters.failed || wanted(filters.tests).length);

const FLAGS = { classes: "--class", members: "--member", functions: "--function", tests: "--test" } as const;

/** Warns of each pattern that fits nothing in the trace. */
export function warnOfUnused(filters: Filters, members: Named[], trace: string, warn: Warn): void {
  for (const key of Object.keys(FLAGS) as (keyof typeof FLAGS)[]) {
    for (const pattern of wanted(filters[key])) {
      const fits = selector([pattern]);
      const names = members.flatMap(NAMES[key]);
      if (names.some((name) => fits(name))) continue;
      const isPart = key === "tests" && names.some((name) => name.includes(pattern));
      const fallback = key === "tests" ? "Without it, view lists the tests." : "--format summary lists what is there.";
      const hint = isPart ? `For a part of a name, write '*${pattern}*'.` : (didYouMean(pattern, names) ?? fallback);
      warn(`${FLAGS[key]} ${pattern} matches nothing in ${trace}. ${hint}`);
    }
  }
}
