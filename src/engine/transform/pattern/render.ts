import type { ts } from "ts-morph";
import type { Range } from "../define.js";
import { typescript } from "../typescript.js";
import { type CodeComment, commentsIn, inline } from "./comments.js";
import { isBetweenTags, stringOfText } from "./jsx.js";
import type { CapturedNodes } from "./match.js";
import type { Part } from "./part.js";
import { type Code, placed, runTogether } from "./placement.js";
import type { NamedGap, Replacement, ReplacementGap } from "./replacement.js";
import type { FoundMatch } from "./search.js";

/** The file's text, with the changes that lie inside the match already made. */
export interface Inside {
  textOf(range: Range): string;
  /** What stands at a node now, without the brackets that its old place needed. */
  codeOf(node: ts.Node): Code;
}

/** Writes out the parts of a replacement for one match. */
export class Renderer {
  /** The type arguments that found no place in the replacement. */
  readonly lost: Range[] = [];
  readonly #nodes: Map<Part, ts.Node>;

  constructor(
    private readonly found: FoundMatch,
    private readonly replacement: Replacement,
    readonly inside: Inside,
  ) {
    this.#nodes = new Map(found.nodes);
  }

  /** The node of the file that a part of the pattern matched. */
  nodeOf(part: Part): ts.Node {
    return this.#nodes.get(part) as ts.Node;
  }

  /** The code that takes the place of `target`. The comments in that go along, beside the nearest capture. */
  render(parts: Part[], target: ts.Node): Code {
    const { file, gaps: allGaps } = this.replacement;
    const [first, last] = [parts[0]?.node as ts.Node, parts.at(-1)?.node as ts.Node];
    const [start, end] = [first.getStart(file), last.end];
    const isRendered = (node: ts.Node): boolean => parts.some((part) => part.node === node);
    const gaps = allGaps.filter((gap) =>
      "heir" in gap ? typescript().findAncestor(gap.heir, isRendered) : start <= gap.start && gap.end <= end,
    );
    const named = gaps.filter((gap) => "name" in gap);
    const strays = this.#strays(target);
    const indent = file.text.slice(start, end).includes("\n") ? this.#indentOf(target) : "";
    const pieces: string[] = [];
    let at = start;
    let shape = first;
    const copyTo = (offset: number): void => {
      const literal = file.text.slice(at, Math.max(at, offset));
      pieces.push(indent && !file.text.includes("`") ? literal.replace(/\n(?![\r\n])/g, `\n${indent}`) : literal);
    };
    for (const gap of gaps) {
      const filled =
        "name" in gap ? this.#fill(gap, gap.node === first && parts.length === 1, strays) : this.#carry(gap);
      copyTo(filled.start);
      pieces.push(filled.text);
      at = filled.end;
      shape = filled.shape ?? shape;
    }
    copyTo(end);
    const textual = named.some(({ node }) => !node);
    const rest = strays.map(({ text }) => ` ${inline(text)}`).join("");
    return { text: (textual ? pieces.join("") : joined(pieces)) + rest, shape };
  }

  #captured(name: string): CapturedNodes {
    return this.found.captured.find(({ hole }) => hole.name === name) as CapturedNodes;
  }

  /** Notes the type arguments that go with `target`, and gives the comments that would. */
  #strays(target: ts.Node): CodeComment[] {
    const { found, replacement } = this;
    const gaps = replacement.gaps.filter((gap) => "name" in gap);
    const skipped: Range[] = [...found.captured, ...gaps.flatMap((gap) => this.#wholeList(gap)?.from ?? [])];
    for (const [part, node] of found.nodes) {
      const range = typeArgumentsIn(part, node, found.file);
      if (!range || range.start < target.pos || range.end > target.end) continue;
      skipped.push(range);
      if (!replacement.gaps.some((gap) => "typeArgumentsOf" in gap && gap.typeArgumentsOf === part))
        this.lost.push(range);
    }
    return commentsIn(target, found.file, skipped);
  }

  #indentOf(node: ts.Node): string {
    const { file } = this.found;
    const start = node.getStart(file);
    // Only a short way back, since a minified file is all one line.
    const before = file.text.slice(Math.max(0, start - 500), start);
    return /^[ \t]*/.exec(before.slice(before.lastIndexOf("\n") + 1))?.[0] ?? "";
  }

  #carry(gap: Exclude<ReplacementGap, NamedGap>): Filled {
    const range = typeArgumentsIn(gap.typeArgumentsOf, this.nodeOf(gap.typeArgumentsOf), this.found.file);
    return { ...gap, text: range ? this.inside.textOf(range) : "" };
  }

  /** From one pair of brackets into another, a list keeps its layout, its comments and its last comma. */
  #wholeList({ name, list, within }: NamedGap): { from: Range; to: Range } | undefined {
    const { list: own, nodes } = this.#captured(name);
    const from = own && list?.length === 1 && between(own, this.found.file.text);
    const to = from && list && between(list, this.replacement.file.text);
    const crossesTags = nodes.some(isBetweenTags) !== (within !== undefined && isBetweenTags(within));
    if (!from || !to) return undefined;
    const fits = nodes.length > 0 ? !crossesTags : this.replacement.file.text[to.start - 1] !== "<";
    return fits ? { from, to } : undefined;
  }

  #fill(gap: NamedGap, isWhole: boolean, strays: CodeComment[]): Filled {
    const ts = typescript();
    const captured = this.#captured(gap.name);
    const { nodes, hole } = captured;
    const { node, list, start, end } = gap;
    if (!node) {
      const text = this.inside.textOf(captured);
      const leavesTags = gap.quote && nodes.some(ts.isJsxText);
      return { start, end, text: escaped(leavesTags ? stringOfText(text) : text, gap.quote, hole.quoted) };
    }
    const whole = this.#wholeList(gap);
    if (whole) return { ...whole.to, text: this.inside.textOf(whole.from) };
    if (nodes.length === 0) return { ...withSeparator(gap, this.replacement.file.text), text: "" };

    const isOne = nodes.length === 1 && !hole.quoted;
    const code = isOne
      ? this.inside.codeOf(nodes[0] as ts.Node)
      : {
          text: this.inside.textOf(captured),
          shape: this.#shapeOfText(hole.quoted, gap, isWhole),
        };
    const place = ts.isExpressionStatement(node) && isOne && ts.isExpression(code.shape) ? node.expression : node;
    const isBare = isWhole || hole.quoted || (list && !isOne);
    const text = this.#withComments(isBare ? code.text : placed(code, place), captured, strays, !!list && !isWhole);
    const hasOwnEnd = this.replacement.file.text[end] === ";" && (text.endsWith(";") || ts.isBlock(code.shape));
    return { start, end: hasOwnEnd ? end + 1 : end, text, shape: isWhole ? code.shape : undefined };
  }

  /** What a capture that is no single node counts as. Between tags, what a string held stays text. */
  #shapeOfText(wasString: boolean, { node, list }: NamedGap, isWhole: boolean): ts.Node {
    const { factory } = typescript();
    const isAll = isWhole && this.replacement.parts[0]?.node === node;
    if (isAll && isBetweenTags(this.found.node)) return factory.createJsxText("");
    return wasString || list ? (node as ts.Node) : factory.createCommaListExpression([]);
  }

  /** Takes from `strays` those that touch a capture. In a list, a comment can keep its line. */
  #withComments(text: string, { start, end }: Range, strays: CodeComment[], inList: boolean): string {
    const source = this.found.file.text;
    let [before, after] = ["", ""];
    for (let edge = start, index = strays.length - 1; index >= 0; index--) {
      const comment = strays[index] as CodeComment;
      // A comment above `key: value` goes with the value.
      const isBefore = comment.end <= edge && /^\s*(?:[\w$]+\s*:\s*)?$/.test(source.slice(comment.end, edge));
      if (!isBefore || trails(comment, source)) continue;
      before = (inList ? comment.text + comment.space : `${inline(comment.text)} `) + before;
      edge = comment.start;
      strays.splice(index, 1);
    }
    for (let edge = end, index = 0; index < strays.length; index++) {
      const comment = strays[index] as CodeComment;
      const space = comment.start < edge ? "x" : source.slice(edge, comment.start);
      if (!(/^\s*$/.test(space) || (/^\s*,[ \t]*$/.test(space) && trails(comment, source)))) continue;
      after += ` ${inline(comment.text)}`;
      edge = comment.end;
      strays.splice(index--, 1);
    }
    return before + text + after;
  }
}

type Filled = Range & { text: string; shape?: ts.Node | undefined };

/** Whether a comment ends the line of an item, as in `a, // why`, and so belongs to that one. */
function trails({ start, space }: CodeComment, text: string): boolean {
  return space.includes("\n") && /,[ \t]*$/.test(text.slice(Math.max(0, start - 40), start));
}

/** Joins pieces of code, with a space between those that would run together. */
export function joined(pieces: readonly string[]): string {
  let [text, last] = ["", ""];
  for (const piece of pieces) {
    if (piece === "") continue;
    text += runTogether(last, piece) ? ` ${piece}` : piece;
    last = piece;
  }
  return text;
}

const TRIVIA = /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/y;

/** All that lies between the brackets of a list, if it has any. */
function between(list: ts.NodeArray<ts.Node>, text: string): Range | undefined {
  const open = text[list.pos - 1] ?? "";
  if (open === ">" && text.startsWith("</", list.end)) return { start: list.pos, end: list.end };
  TRIVIA.lastIndex = list.end;
  TRIVIA.test(text);
  return /^(?:\(\)|\[\]|\{\}|<>)$/.test(open + text[TRIVIA.lastIndex])
    ? { start: list.pos, end: TRIVIA.lastIndex }
    : undefined;
}

/** The type arguments of a node, with their brackets, if the pattern passed over them. */
export function typeArgumentsIn(part: Part, node: ts.Node, file: ts.SourceFile): Range | undefined {
  const list = (node as ts.CallExpression).typeArguments;
  const inner = list && !part.hole && !part.slots.has("typeArguments") ? between(list, file.text) : undefined;
  return inner && { start: inner.start - 1, end: inner.end + 1 };
}

/** A hole that matched nothing goes with its comma, or with its angle brackets. */
function withSeparator({ start, end, list }: NamedGap, text: string): Range {
  const after = /^\s*[,;]\s*/.exec(text.slice(end))?.[0].length;
  if (list?.length === 1 && text[start - 1] === "<") return { start: start - 1, end: text.indexOf(">", end) + 1 };
  if (after) return { start, end: end + after };
  return { start: start - (/,?\s*$/.exec(text.slice(0, start))?.[0].length ?? 0), end };
}

/** Text for the inside of a string. What came from a string has its escapes already, but for the other quotes. */
function escaped(text: string, quote: string | undefined, wasString: boolean): string {
  if (!quote) return text;
  return text.replace(wasString ? /\\[\s\S]|["'`]|\$\{|\r?\n/g : /["'`\\]|\$\{|\r?\n/g, (mark) => {
    if (mark.endsWith("\n") && mark[0] !== "\\") return quote === "`" ? mark : "\\n";
    return mark === quote || mark === "\\" || (mark === "${" && quote === "`") ? `\\${mark}` : mark;
  });
}
