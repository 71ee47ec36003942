import type { Range } from "../../../src/engine/transform/define.js";
import type { Document, Node } from "./document.js";
import { type Gap, isBlank, type Line, readGap } from "./gap.js";

/** Neighbouring items that go. It spans from the item or bracket before them to the one after. */
export interface RemovedRun extends Range {
  items: Node[];
  container: Node;
  /** Whether the run follows the opening bracket. */
  isFirst: boolean;
  /** Whether the closing bracket follows the run. */
  isLast: boolean;
}

/** What all the runs of a document share. */
export interface GapLayout {
  document: Document;
  /** The starts of the comments that go too. */
  dropped: ReadonlySet<number>;
  /** The line end and the step of indentation, for where the text nearby gives no hint. */
  eol: string;
  indentStep: string;
}

const LONGEST_LOOK_BACK = 500;

/** The text that takes the place of a run. */
export function closeGap(run: RemovedRun, layout: GapLayout): string {
  const { document } = layout;
  const { text } = document;
  const { isFirst, isLast } = run;
  const { items, gaps } = readRun(run, document);
  const before = gaps[0] as Gap;
  const after = gaps.at(-1) as Gap;

  // What stays of the line before the run, and of the line after it. The rest of a shared line is the run's own.
  const head = before.length > 1 ? before[0] : upToComma(before[0]);
  const tail = after.length > 1 ? (after.at(-1) as Line) : pastItem(text, after[0], isLast);
  const needsComma = !isFirst && (!isLast || after.some((line) => line.comma >= 0));
  const commaLeads = needsComma && head.comma < 0 && tail.comma >= 0;
  let left = needsComma && head.comma >= 0 ? slice(text, head) : withoutComma(text, head);
  if (needsComma && head.comma < 0 && !commaLeads) left = `,${left}`;
  const right = commaLeads || tail.comma < 0 ? slice(text, tail) : blankComma(text, tail);

  const eol = gaps.find((gap) => gap.length > 1)?.[0].eol;
  const lines = linesBetween({ ...run, items }, gaps, layout, eol ?? layout.eol);
  if (!lines.some((line) => line.trim() !== "")) {
    const hasComments = head.comments.length + tail.comments.length > 0;
    if (isFirst && isLast && !hasComments) return "";
    // An item that shared a line with a bracket hands that place to its neighbour.
    if (isFirst && before.length === 1) return leadingSpace(text, before[0]) + right.trimStart();
    if (eol === undefined || (isLast && after.length === 1 && !hasComments)) return left + right;
  }
  const lastLine = after.length > 1 ? right : indentAfter(run, layout) + right.trimStart();
  return left + (eol ?? layout.eol) + lines.join("") + lastLine;
}

/** The gaps before, between and after the items. An item that only repeats the spacing before it is passed over. */
function readRun(run: RemovedRun, document: Document): { items: Node[]; gaps: Gap[] } {
  const { text } = document;
  const items: Node[] = [];
  const gaps: Gap[] = [];
  let start = run.start;
  let lastSpacing = "";
  for (const item of run.items) {
    const spacing = text.slice(start, document.start(item));
    const isPlain = document.comments.length === 0 || !text.slice(start, document.valueStart(item)).includes("/");
    if (items.length < 2 || spacing !== lastSpacing || !isPlain) {
      items.push(item);
      gaps.push(readGap(document, start, document.start(item)));
    }
    lastSpacing = spacing;
    start = document.end(item);
  }
  gaps.push(readGap(document, start, run.end));
  return { items, gaps };
}

/** The whole lines that stay: comments, with one line for each that lost its item, and one stretch of blank lines. */
function linesBetween(run: RemovedRun, gaps: Gap[], layout: GapLayout, eol: string): string[] {
  const { document, dropped } = layout;
  const lines: string[] = [];
  /** The gap that the blank lines at the end of `lines` came from. Those that only set off a removed item go. */
  let blanksFrom: Gap | undefined = run.isFirst ? gaps[0] : undefined;
  const stays = (comment: Range): boolean => !dropped.has(comment.start);
  const orphan = (comments: readonly Range[], item: Node): void => {
    for (const comment of comments) {
      if (!stays(comment)) continue;
      lines.push(indentOfItem(item, layout) + slice(document.text, comment) + eol);
      blanksFrom = undefined;
    }
  };

  for (const [index, gap] of gaps.entries()) {
    const [previous, next] = [run.items[index - 1], run.items[index]];
    const first = gap[0];
    if (gap.length === 1 && first.comments.length > 0) {
      const isOwn = (comment: Range): boolean =>
        comment.start < first.comma ? previous !== undefined : next !== undefined || run.isLast;
      orphan(first.comments.filter(isOwn), (next ?? previous) as Node);
    } else if (gap.length > 1) {
      if (previous !== undefined) orphan(first.comments, previous);
      for (let row = 1; row < gap.length - 1; row++) {
        const line = gap[row] as Line;
        if (isBlank(line) ? (blanksFrom ?? gap) !== gap : !line.comments.some(stays)) continue;
        lines.push((line.comma < 0 ? slice(document.text, line) : blankComma(document.text, line)) + line.eol);
        blanksFrom = isBlank(line) ? gap : undefined;
      }
      if (next !== undefined) orphan((gap.at(-1) as Line).comments, next);
    }
    if (next !== undefined && document.comments.length > 0) {
      for (const line of readGap(document, document.keyEnd(next), document.valueStart(next))) {
        orphan(line.comments, next);
      }
    }
  }
  if (run.isLast && blanksFrom !== gaps.at(-1)) while (lines.at(-1)?.trim() === "") lines.pop();
  return lines;
}

function upToComma(line: Line): Line {
  const end = Math.max(line.start, line.comma + 1);
  return { ...line, end, comments: line.comments.filter((comment) => comment.start < end) };
}

/** The end of a line that starts with a removed item, from where it is no longer about that item. */
function pastItem(text: string, line: Line, isLast: boolean): Line {
  let start = isLast ? line.end : line.comma + 1;
  while (isLast && start > line.start && isSpace(text[start - 1])) start--;
  return { ...line, start, comma: -1, comments: line.comments.filter((comment) => comment.start >= start) };
}

function withoutComma(text: string, line: Line): string {
  if (line.comma < 0) return slice(text, line);
  return text.slice(line.start, line.comma).trimEnd() + text.slice(line.comma + 1, line.end);
}

/** A space in place of a leading comma keeps what follows in its column. */
function blankComma(text: string, line: Line): string {
  return `${text.slice(line.start, line.comma)} ${text.slice(line.comma + 1, line.end)}`;
}

function indentAfter(run: RemovedRun, layout: GapLayout): string {
  if (!run.isLast) return indentOfItem(run.items.at(-1) as Node, layout);
  return indentOfLine(layout.document.text, layout.document.valueStart(run.container)).indent;
}

function indentOfItem(item: Node, { document, indentStep }: GapLayout): string {
  const { start, indent } = indentOfLine(document.text, document.start(item));
  return start <= document.valueStart(document.parent(item)) ? indent + indentStep : indent;
}

/** Looks back a short way only, so that a file of one long line takes linear time. */
function indentOfLine(text: string, offset: number): { start: number; indent: string } {
  for (let start = offset; start >= 0 && start > offset - LONGEST_LOOK_BACK; start--) {
    if (start === 0 || text[start - 1] === "\n" || text[start - 1] === "\r") {
      return { start, indent: leadingSpace(text, { start, end: offset }) };
    }
  }
  return { start: 0, indent: "" };
}

function leadingSpace(text: string, { start, end }: Range): string {
  let at = start;
  while (at < end && isSpace(text[at])) at++;
  return text.slice(start, at);
}

function isSpace(char: string | undefined): boolean {
  return char === " " || char === "\t";
}

function slice(text: string, range: Range): string {
  return text.slice(range.start, range.end);
}
