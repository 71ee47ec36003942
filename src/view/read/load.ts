import { didYouMean } from "../../engine/suggest.js";
import { selector } from "../../runtime/wildcard.js";
import { type Calls, counted, type ViewedMember, type Warn } from "../calls.js";
import { arrange } from "./arrange.js";
import { sourceName } from "./lines.js";
import { readEvents } from "./records.js";
import { Rows } from "./rows.js";

/** What to show of a trace. A call must pass every filter that is given. */
export interface Filters {
  /** Names or wildcards; a leading `!` leaves out. */
  classes?: string[];
  /** The same, for `add` or `Cart.add`. */
  members?: string[];
  /** How many levels to show. */
  depth?: number;
  /** In milliseconds. */
  minDuration?: number;
  /** Only the calls that raised, and their callers. */
  raised?: boolean;
  /** False to leave out arguments, results and errors. */
  values?: boolean;
}

const classNames = (member: ViewedMember): string[] => [member.class];
const memberNames = (member: ViewedMember): string[] => [member.member, `${member.class}.${member.member}`];

/** Reads a trace in one pass, and keeps a few numbers for each call and the distinct values that may be shown. */
export async function loadCalls(path: string, filters: Filters, warn: Warn): Promise<Calls> {
  const { classes = [], members = [], depth = Infinity, minDuration = 0, raised = false, values = true } = filters;
  const fitsClass = selector(classes);
  const fitsMember = selector(members);
  const fits = (member: ViewedMember): boolean =>
    fitsClass(...classNames(member)) && fitsMember(...memberNames(member));

  const rows = new Rows((member) => values && fits(member));
  await readEvents(path, (event) => rows.add(event), warn);
  const name = sourceName(path);
  const selection = { members: rows.members.map(fits), depth, minDuration: Math.round(minDuration * 1000), raised };
  const calls = arrange(rows, selection, name);

  const warnOfUnused = (flag: string, patterns: string[], namesOf: (member: ViewedMember) => string[]): void => {
    for (const pattern of patterns.filter((text) => !text.startsWith("!"))) {
      const fitsPattern = selector([pattern]);
      if (rows.members.some((member) => fitsPattern(...namesOf(member)))) continue;
      const hint = didYouMean(pattern, rows.members.flatMap(namesOf)) ?? "--format summary lists what is there.";
      warn(`${flag} ${pattern} matches nothing in ${name}. ${hint}`);
    }
  };
  warnOfUnused("--class", classes, classNames);
  warnOfUnused("--member", members, memberNames);
  if (calls.count === 0 && rows.count > 0)
    warn(`The filters leave none of the ${counted(rows.count, "call")} in ${name}.`);
  return calls;
}
