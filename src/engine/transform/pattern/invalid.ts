import type { ts } from "ts-morph";
import { isCodemodError } from "../../errors.js";
import type { Edit, Range } from "../define.js";
import { applyEdits } from "../edits.js";
import { parseSource } from "../parse.js";
import { typescript } from "../typescript.js";
import { ungrammatical } from "./grammar.js";
import type { FoundMatch } from "./search.js";

/** An edit, with its match if a rewrite made it. */
export type MatchEdit = Edit & { found?: FoundMatch };

/** A rewrite's place in the output, and that of the statement around it. */
interface Placed extends Range {
  found: FoundMatch;
  around: Range;
}

/** The matches whose rewrites are not valid code in their places. Of those that do not parse, it finds the first. */
export function invalidMatches(path: string, text: string, edits: readonly MatchEdit[]): FoundMatch[] {
  const placed = placesOf(edits);
  try {
    const file = parseSource(path, applyEdits(text, edits), { parents: false });
    const starts = ungrammatical(file).map((node) => node.getStart(file));
    return placed.filter(({ start, end }) => starts.some((at) => start <= at && at < end)).map(({ found }) => found);
  } catch (error) {
    const offset = isCodemodError(error) ? error.offset : undefined;
    if (offset === undefined) throw error;
    const near = placed.filter(({ around }) => around.start <= offset && offset <= around.end);
    const culprit = near.findLast(({ start }) => start <= offset) ?? near[0];
    return culprit ? [culprit.found] : [];
  }
}

function placesOf(edits: readonly MatchEdit[]): Placed[] {
  let shift = 0;
  return edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .flatMap(({ found, text, ...old }): Placed[] => {
      const start = old.start + shift;
      const end = start + text.length;
      shift = end - old.end;
      if (!found) return [];
      const statement: ts.Node = typescript().findAncestor(found.node, typescript().isStatement) ?? found.node;
      return [
        { found, start, end, around: { start: start - (old.start - statement.pos), end: statement.end + shift } },
      ];
    });
}
