import type { ts } from "ts-morph";
import { CodemodError } from "../../errors.js";
import { memoized } from "../../memoized.js";
import { didYouMean } from "../../suggest.js";
import type { Range } from "../define.js";
import { typescript } from "../typescript.js";
import { commentsIn } from "./comments.js";
import { allParts, HOLE, isAlike, type Part, spelling } from "./part.js";
import type { Pattern } from "./pattern.js";
import { quote, type Reading, readingsOf, type SnippetRole } from "./snippet.js";

/** A place in a replacement where something from the match goes. */
export type ReplacementGap = Range &
  (
    | {
        name: string;
        /** The hole, unless the name is only text, as in `"v$A"` or `use$A`. */
        node: ts.Node | undefined;
        /** The smallest node of the replacement that holds it. */
        within: ts.Node | undefined;
        list: ts.NodeArray<ts.Node> | undefined;
        /** The quote of the string that it lies in. */
        quote: string | undefined;
      }
    | { typeArgumentsOf: Part; heir: ts.Node }
  );

/** The place of a capture. */
export type NamedGap = Extract<ReplacementGap, { name: string }>;

/** A replacement, fitted to one reading of a pattern. */
export interface Replacement extends Reading {
  gaps: ReplacementGap[];
  /**
   * Where the replacement differs from the pattern. All else of a match stays as it is written.
   * Without it, the two have too little in common, and the whole match goes.
   */
  differences: [pattern: Part, replacement: Part][] | undefined;
}

const readings = memoized((code: string) => readingsOf(code, "replacement"));
const fitted = memoized((_root: Part) => new Map<string, Replacement>());

/** Reads a replacement for one root of a pattern. A bad one is a `CodemodError`. */
export function readReplacement(code: string, pattern: Pattern, role: SnippetRole, root: Part): Replacement {
  if (typeof code !== "string") throw new TypeError(`Expected a replacement as a string, not ${code}`);
  const known = fitted(root).get(role + code);
  if (known) return known;
  const all = readings(code.trim());
  const reading =
    [role, "expression", "statement"].flatMap((one) => all.filter((it) => it.role === one))[0] ?? (all[0] as Reading);
  const { file, parts } = reading;
  const heirs = heirsOf(root, parts);
  const carried = [...heirs].map(([from, to]): ReplacementGap => {
    const { end } = headOf(to.node) as ts.Node;
    const offset = (to.node as ts.CallExpression).questionDotToken?.end ?? end;
    return { start: offset, end: offset, typeArgumentsOf: from, heir: to.node };
  });
  const gaps = [...holesIn(reading, pattern), ...carried].sort((a, b) => a.start - b.start);
  const [only] = parts.length === 1 && commentsIn(file, file, []).length === 0 ? parts : [];
  const replacement = { ...reading, gaps, differences: only && differences(root, only, heirs) };
  // Replacements that are built from each match's text never come again.
  if (fitted(root).size < 100) fitted(root).set(role + code, replacement);
  return replacement;
}

function holesIn({ file, start: first, end: last, parts }: Reading, pattern: Pattern): ReplacementGap[] {
  const ts = typescript();
  const everyPart = parts.flatMap(allParts);
  return [...file.text.slice(first, last).matchAll(HOLE)].flatMap((found): ReplacementGap[] => {
    const [start, end] = [first + found.index, first + found.index + found[0].length];
    const name = found[2] ?? found[3] ?? "";
    const part = everyPart.findLast(({ node }) => node.getStart(file) <= start && end <= node.end);
    const node = part?.hole && !part.hole.quoted ? part.node : undefined;
    const hole = pattern.holes.get(name);
    if (!hole && !node) return [];
    if (!hole) {
      const isInText = pattern.code.match(HOLE)?.includes(found[0]);
      const near = didYouMean(found[0], [...pattern.holes.values()].map(spelling));
      throw new CodemodError(
        `The replacement has ${found[0]}, which the pattern ${quote(pattern.code)} does not capture`,
        {
          hint: /^_?$|^_/.test(name)
            ? "Give it a name in both, such as $A or $$$ARGS."
            : isInText
              ? 'In a pattern, a hole is a whole name or string, as in "$A".'
              : near,
        },
      );
    }
    const list =
      node &&
      ts.forEachChild(
        node.parent,
        () => undefined,
        (all) => (all.includes(node) ? all : undefined),
      );
    const isText = part && (ts.isStringLiteral(part.node) || ts.isTemplateLiteralToken(part.node));
    const mark = ts.isStringLiteral(part?.node ?? file) ? part?.node.getText(file)[0] : "`";
    return [{ start, end, name, node, within: part?.node, list, quote: isText ? mark : undefined }];
  });
}

/** What comes before a node's type arguments, if it is of a kind that can have them. */
function headOf(node: ts.Node): ts.Node | undefined {
  const ts = typescript();
  if (ts.isCallOrNewExpression(node) || ts.isExpressionWithTypeArguments(node)) return node.expression;
  if (ts.isTaggedTemplateExpression(node)) return node.tag;
  if (ts.isJsxOpeningLikeElement(node)) return node.tagName;
  return ts.isTypeReferenceNode(node) ? node.typeName : undefined;
}

/**
 * A pattern passes over type arguments, and they must not be lost. Each call's go to the call of the same name in the
 * replacement, or else to the one with the same arguments, or else from the whole to the whole.
 */
function heirsOf(root: Part, parts: Part[]): Map<Part, Part> {
  const open = (part: Part): boolean => !part.hole && !!headOf(part.node) && !part.slots.has("typeArguments");
  const [givers, takers] = [allParts(root).filter(open), new Set(parts.flatMap(allParts).filter(open))];
  const head = ({ node }: Part): string => (headOf(node) as ts.Node).getText();
  const given = ({ node }: Part): string | undefined =>
    (node as ts.CallExpression).arguments?.map((one) => one.getText()).join() || undefined;
  const isTop = (part: Part): boolean =>
    [root, ...parts].some((top) => top === part || top.slots.get("openingElement") === part);
  const heirs = new Map<Part, Part>();
  for (const key of [head, (part: Part) => /[\w$]*$/.exec(head(part))?.[0], given, (part: Part) => isTop(part)]) {
    for (const giver of givers.filter((one) => !heirs.has(one) && key(one))) {
      const heir = [...takers].find((taker) => key(taker) === key(giver));
      if (heir && takers.delete(heir)) heirs.set(giver, heir);
    }
  }
  return heirs;
}

/** The smallest parts that differ, or `undefined` if these two do. */
function differences(from: Part, to: Part, heirs: Map<Part, Part>): [Part, Part][] | undefined {
  if (from.hole || to.hole) {
    return from.hole?.name === to.hole?.name && from.hole?.quoted === to.hole?.quoted ? [] : undefined;
  }
  if (!isAlike(from.node, to.node) || from.slots.size !== to.slots.size || (heirs.get(from) ?? to) !== to)
    return undefined;
  if (!heirs.has(from) && [...heirs.values()].includes(to)) return undefined;
  const found: [Part, Part][] = [];
  for (const [key, slot] of from.slots) {
    const [olds, news] = [[slot].flat(), [to.slots.get(key) ?? []].flat()];
    if (olds.length !== news.length) return undefined;
    for (const [index, old] of olds.entries()) {
      const fresh = news[index] as Part;
      const inner = differences(old, fresh, heirs);
      if (!inner && (old.hole?.many || fresh.hole?.many || !standsAlone(old.node))) return undefined;
      found.push(...(inner ?? [[old, fresh] as [Part, Part]]));
    }
  }
  return found;
}

/** Whether a node can be replaced with no regard to its neighbours. */
function standsAlone(node: ts.Node): boolean {
  const ts = typescript();
  return !ts.isModifier(node) && !ts.isTemplateLiteralToken(node) && !ts.isJsxText(node);
}
