import type { ts } from "ts-morph";
import type { Edit, Range } from "../define.js";
import { firstFrom, isAboutNextLine, overlapError, withItsLine } from "../edits.js";
import { typescript } from "../typescript.js";
import { commentsIn, inline } from "./comments.js";
import type { MatchEdit } from "./invalid.js";
import { misfitOf } from "./misfits.js";
import { type Code, placed, runTogether } from "./placement.js";
import { type Inside, joined, Renderer, typeArgumentsIn } from "./render.js";
import type { Replacement } from "./replacement.js";
import { type FoundMatch, ownStart } from "./search.js";
import { endsItself, needsEnding, needsSemicolon, remainderOf, siblingsOf } from "./statements.js";

/** A match, and what is to take its place. */
export interface Rewrite {
  found: FoundMatch;
  replacement: Replacement;
}

/** Tells of something that a rewrite could not do. */
export type Warn = (message: string, at: Range) => void;

/** A rewrite, with the node that it replaces. That is the whole statement where the replacement is one. */
interface Planned extends Rewrite, Range {
  target: ts.Node;
}

/** A finished change. `text` fits its own place, and `code` is for a rewrite further out that moves it. */
interface Splice extends MatchEdit {
  code?: Code;
  semicolon?: boolean;
}

/** Turns rewrites into plain edits. Those rewrites and `edits` that lie in a capture are carried along with it. */
export function resolveRewrites(
  text: string,
  rewrites: readonly Rewrite[],
  edits: readonly Edit[],
  warn: Warn,
): MatchEdit[] {
  const planned = withoutOverlaps(rewrites.flatMap((rewrite) => plan(rewrite, warn) ?? []).sort(outerFirst));
  const done: Splice[] = [];
  // From the end and from the inside, so that depth costs no stack.
  for (const next of [...planned, ...edits].sort(outerFirst).reverse()) {
    const inner: Splice[] = [];
    if ("found" in next) {
      while (liesIn(done.at(-1), next)) inner.push(done.pop() as Splice);
    }
    done.push("found" in next ? spliceOf(next, inner, warn) : next);
  }
  return done.reverse().map((splice, index) => {
    if (!splice.code) return splice;
    if (splice.text !== "") return { ...splice, text: guarded(splice) };
    const line = withItsLine(text, splice);
    const isFree = (done[index - 1]?.end ?? 0) <= line.start && line.end <= (done[index + 1]?.start ?? text.length);
    return isFree ? { ...line, text: "" } : splice;
  });
}

const guarded = ({ text, semicolon }: Splice): string => (semicolon ? `;${text}` : text);
const isEmpty = ({ start, end }: Range): number => Number(start === end);
const outerFirst = (a: Range, b: Range): number => a.start - b.start || isEmpty(b) - isEmpty(a) || b.end - a.end;
const holds = (outer: Range, inner: Range): boolean => outer.start <= inner.start && inner.end <= outer.end;
const liesIn = (inner: Range | undefined, outer: Range): boolean =>
  !!inner && holds(outer, inner) && inner.start < outer.end;

function plan({ found, replacement }: Rewrite, warn: Warn): Planned | undefined {
  const ts = typescript();
  const misfit = misfitOf(found, replacement);
  if (misfit) {
    warn(`This match is left as it is: ${misfit}`, found);
    return undefined;
  }
  let target = found.node;
  if (found.role !== "statement" && (replacement.role === "statement" || replacement.parts.length === 0)) {
    if (ts.isExpressionStatement(target.parent)) target = target.parent;
    else {
      const what = replacement.parts.length === 0 ? "removed" : "replaced by a statement";
      warn(`This match is left as it is: only a whole statement can be ${what}`, found);
      return undefined;
    }
  }
  return { found, replacement, target, start: target.getStart(found.file), end: target.end };
}

/** The spans of a match that belong to the file, and not to the pattern. */
function freeSpans({ captured, nodes, file }: FoundMatch): Range[] {
  return [...captured, ...nodes.flatMap(([part, node]) => typeArgumentsIn(part, node, file) ?? [])];
}

/** `$A.b.b` matches `x.b.b.b` twice, and the two share a `.b`. As with regular expressions, the first one wins. */
function withoutOverlaps(sorted: Planned[]): Planned[] {
  const open: Planned[] = [];
  return sorted.filter((next) => {
    while (open.length > 0 && !liesIn(next, open.at(-1) as Planned)) open.pop();
    const outer = open.at(-1)?.found;
    const isRival = outer?.pattern === next.found.pattern && outer.node !== next.found.node;
    if (isRival && !freeSpans(outer).some((span) => holds(span, next.found))) return false;
    return open.push(next);
  });
}

function spliceOf(planned: Planned, inner: Splice[], warn: Warn): Splice {
  const { found, replacement, target, start, end } = planned;
  const { file } = found;
  const used = new Set<Splice>();
  const renderer = new Renderer(found, replacement, insideOf(file, inner, used));
  const keepsRoot =
    replacement.differences &&
    target === found.node &&
    !isLoneDeclaration(target, replacement) &&
    !leavesCommentsBehind(planned);
  const code = keepsRoot ? patched(planned, renderer) : replaced(planned, renderer);
  const dropped = inner.find((one) => !used.has(one) && !freeSpans(found).some((span) => holds(span, one)));
  if (dropped) throw overlapError(file.text, planned, dropped);
  for (const range of renderer.lost) warn("The replacement has no place for these type arguments", range);
  if (countSuppressions(code.text) < countSuppressions(file.text.slice(start, end)) && replacement.parts.length > 0) {
    warn("A comment about the next line no longer stands above it", planned);
  }
  let text = keepsRoot || typescript().isStatement(target) ? code.text : placed(code, target);
  if (runTogether(file.text[start - 1] ?? "", text)) text = ` ${text}`;
  if (runTogether(text, file.text[end] ?? "")) text += " ";
  return { start, end, text, found, code, semicolon: needsSemicolon(text, target, file) };
}

const countSuppressions = (text: string): number => text.match(/\/\/.*(?=\r?\n)/g)?.filter(isAboutNextLine).length ?? 0;

/** Whether captures change places in a match that has comments between them, which patching would leave where they are. */
function leavesCommentsBehind({ found, replacement }: Planned): boolean {
  const swaps = replacement.differences?.some(([old, fresh]) => old.hole && fresh.hole) ?? false;
  return swaps && commentsIn(found.node, found.file, found.captured).length > 0;
}

/** Whether a `let` or `const` would be the whole body of an `if` or a loop. */
function isLoneDeclaration(target: ts.Node, { parts: [first] }: Replacement): boolean {
  const ts = typescript();
  const flags = first && ts.isVariableStatement(first.node) ? first.node.declarationList.flags : 0;
  return (flags & ts.NodeFlags.BlockScoped) !== 0 && !siblingsOf(target);
}

function insideOf(file: ts.SourceFile, inner: Splice[], used: Set<Splice>): Inside {
  const from = (offset: number): number => firstFrom(inner, ({ start }) => start >= offset);
  const textOf = (range: Range): string => {
    let text = "";
    let previous: Range = { start: range.start, end: range.start };
    for (let index = from(range.start); (inner[index]?.start ?? Infinity) <= range.end; index++) {
      const splice = inner[index] as Splice;
      // An insertion on the border of two spans goes into one of them.
      if (splice.end > range.end || (isEmpty(splice) && used.has(splice))) continue;
      if (splice.start < previous.end) throw overlapError(file.text, previous, splice);
      text +=
        file.text.slice(previous.end, splice.start) + (splice.start > range.start ? guarded(splice) : splice.text);
      used.add(splice);
      previous = splice;
    }
    return text + file.text.slice(previous.end, range.end);
  };
  const codeOf = (node: ts.Node): Code => {
    const range = { start: typescript().isJsxText(node) ? node.pos : node.getStart(file), end: node.end };
    const exact = inner[from(range.start)];
    if (!exact?.code || exact.start !== range.start || exact.end !== range.end)
      return { text: textOf(range), shape: node };
    used.add(exact);
    return exact.code;
  };
  return { textOf, codeOf };
}

/** The match as it is written, but for the parts in which the replacement differs. */
function patched({ found, replacement, start, end }: Planned, renderer: Renderer): Code {
  const pieces: string[] = [];
  let at = start;
  for (const [old, fresh] of replacement.differences ?? []) {
    const node = renderer.nodeOf(old);
    const code = renderer.render([fresh], node);
    pieces.push(renderer.inside.textOf({ start: at, end: ownStart(old, node, found.file) }));
    pieces.push(placed({ ...code, text: ended(code, node, found.file) }, node));
    at = node.end;
  }
  return { text: joined([...pieces, renderer.inside.textOf({ start: at, end })]), shape: found.node };
}

function replaced({ found, replacement, target, start }: Planned, renderer: Renderer): Code {
  const ts = typescript();
  const { file } = found;
  const { parts } = replacement;
  const [first, last] = [parts[0]?.node, parts.at(-1)?.node];
  const own = (from: number, to: number): string => replacement.file.text.slice(from, to);
  if (!first || !last) {
    return { text: inline(own(replacement.start, replacement.end)) + remainderOf(target, file), shape: target };
  }
  const code = renderer.render(parts, target);
  const isStatement = ts.isStatement(target);
  const lead = own(replacement.start, first.getStart());
  const exported = own(first.getStart(), first.end).startsWith("export ") ? "" : file.text.slice(start, found.start);
  const body = ended({ text: code.text, shape: parts.length > 1 ? last : code.shape }, target, file);
  const text = (isStatement ? lead : inline(lead)) + exported + body + inline(own(last.end, replacement.end));
  const needsBraces = isStatement && !siblingsOf(target) && (parts.length > 1 || ts.isVariableStatement(first));
  if (needsBraces) return { text: `{ ${text} }`, shape: ts.factory.createBlock([]) };
  return {
    text: isStatement ? placed({ ...code, text }, statementPlace(code.shape, target)) : text,
    shape: code.shape,
  };
}

/** An expression that takes the place of a statement is the expression of one. */
function statementPlace(shape: ts.Node, target: ts.Node): ts.Node {
  const ts = typescript();
  return ts.isExpression(shape) && ts.isExpressionStatement(target) ? target.expression : target;
}

/** A statement keeps its semicolon, even where that starts the next line. */
function ended({ text, shape }: Code, target: ts.Node, file: ts.SourceFile): string {
  if (text.endsWith(";") || endsItself(shape)) return text;
  if (file.text[target.end - 1] !== ";") {
    const wasClosed = typescript().isStatement(target) && endsItself(target);
    return wasClosed && needsEnding(target, file) ? `${text};` : text;
  }
  return text + (/\s*;$/.exec(file.text.slice(Math.max(target.pos, target.end - 200), target.end))?.[0] ?? ";");
}
