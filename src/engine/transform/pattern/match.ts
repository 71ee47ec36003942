import type { ts } from "ts-morph";
import type { Range } from "../define.js";
import { typescript } from "../typescript.js";
import { captures, type Hole, isAlike, isString, type Part, partOf, withoutLayout } from "./part.js";

/** What a hole matched. For `"$A"`, the span leaves out the quotes. */
export interface CapturedNodes extends Range {
  hole: Hole;
  nodes: readonly ts.Node[];
  /** The list, if the hole took all of it. */
  list?: ts.NodeArray<ts.Node> | undefined;
}

/** Which node each part of a pattern matched. Later entries are dropped when a way of matching leads nowhere. */
export interface MatchTrail {
  file: ts.SourceFile;
  nodes: [Part, ts.Node][];
  captured: CapturedNodes[];
}

type Slots = Record<string, ts.Node | ts.NodeArray<ts.Node> | undefined>;

/** The tree is parsed without parents, for speed, and gets them where a search passes. */
export function adopt(parent: ts.Node, child: ts.Node): void {
  (child as { parent: ts.Node }).parent = parent;
}

/** Whether a node fits a part of a pattern. */
export function matches(part: Part, node: ts.Node, trail: MatchTrail): boolean {
  if (part.hole) {
    if (part.hole.quoted && !isString(node)) return false;
    const inset = part.hole.quoted ? 1 : 0;
    const start = startOf(node, trail.file) + inset;
    if (!capture({ start, end: node.end - inset, hole: part.hole, nodes: [node] }, trail)) return false;
  } else if (!(isAlike(part.node, node) || isSameKey(part.node, node)) || !childrenMatch(part, node, trail)) {
    return false;
  }
  trail.nodes.push([part, node]);
  return true;
}

/** In JSX text, spaces are content. */
const startOf = (node: ts.Node, file: ts.SourceFile): number =>
  typescript().isJsxText(node) ? node.pos : node.getStart(file);

/** `{ a: 1 }` and `{ "a": 1 }` differ only in quotes. */
function isSameKey(wanted: ts.Node, node: ts.Node): boolean {
  const { isIdentifier, isPropertyAssignment } = typescript();
  const key = (one: ts.Node): string | undefined =>
    (isIdentifier(one) || isString(one)) && isPropertyAssignment(one.parent) && one.parent.name === one
      ? one.text
      : undefined;
  return wanted.kind !== node.kind && key(node) !== undefined && key(wanted) === key(node);
}

function childrenMatch({ slots }: Part, node: ts.Node, trail: MatchTrail): boolean {
  const own = node as unknown as Slots;
  const covered: unknown[] = [own.typeArguments];
  for (const [key, wanted] of slots) {
    const child = own[key];
    covered.push(child);
    if (Array.isArray(wanted)) {
      const list = child as ts.NodeArray<ts.Node> | undefined;
      const items = key === "modifiers" ? comparedModifiers(list ?? [], wanted) : withoutLayout(list ?? []);
      for (const item of items) adopt(node, item);
      if (!listMatches(wanted, 0, items, 0, { list, end: list?.pos ?? node.end }, trail)) return false;
    } else {
      if (!child) return false;
      adopt(node, child as ts.Node);
      if (!matches(wanted, child as ts.Node, trail)) return false;
    }
  }
  const isExtra = (list: readonly ts.Node[]): boolean =>
    (list === own.modifiers ? comparedModifiers(list, []) : withoutLayout(list)).length > 0;
  return !typescript().forEachChild(
    node,
    (child) => !covered.includes(child),
    (list) => !covered.includes(list) && isExtra(list),
  );
}

/** Whether a modifier only tells where a declaration is seen, as `export` does. */
export function isOutward({ kind }: ts.Node): boolean {
  const { SyntaxKind } = typescript();
  return kind === SyntaxKind.ExportKeyword || kind === SyntaxKind.DefaultKeyword;
}

/** A pattern that says nothing of `export` matches with and without it. */
function comparedModifiers(modifiers: readonly ts.Node[], wanted: Part[]): readonly ts.Node[] {
  return wanted.some(({ node }) => isOutward(node)) ? modifiers : modifiers.filter((node) => !isOutward(node));
}

function listMatches(
  parts: Part[],
  from: number,
  items: readonly ts.Node[],
  first: number,
  whole: { list: ts.NodeArray<ts.Node> | undefined; end: number },
  trail: MatchTrail,
): boolean {
  let next = first;
  for (let index = from; index < parts.length; index++, next++) {
    const part = parts[index] as Part;
    const { hole } = part;
    if (!hole?.many) {
      if (next >= items.length || !matches(part, items[next] as ts.Node, trail)) return false;
      continue;
    }
    const rest = parts.slice(index + 1);
    const most = items.length - rest.filter((one) => !one.hole?.many).length;
    const [nodeCount, captureCount] = [trail.nodes.length, trail.captured.length];
    // The last hole of a list takes what is left. An earlier one takes as little as it can.
    for (let end = rest.some((one) => one.hole?.many) ? next : most; end >= next && end <= most; end++) {
      if (listMatches(parts, index + 1, items, end, whole, trail)) {
        const nodes = items.slice(next, end);
        const last = items[end - 1]?.end ?? whole.end;
        const start = nodes[0] ? startOf(nodes[0], trail.file) : last;
        const list = parts.length === 1 ? whole.list : undefined;
        if (capture({ start, end: last, hole, nodes, list }, trail)) return true;
      }
      trail.nodes.length = nodeCount;
      trail.captured.length = captureCount;
    }
    return false;
  }
  return next === items.length;
}

/** A name that is used twice must match the same code twice. */
function capture(found: CapturedNodes, trail: MatchTrail): boolean {
  const earlier = captures(found.hole) && trail.captured.find(({ hole }) => hole.name === found.hole.name);
  if (earlier) {
    const { file } = trail;
    const fits = (a: ts.Node, b: ts.Node): boolean =>
      matches(partOf(withParents(a), file, false), b, { file, nodes: [], captured: [] });
    const isSame = (a: ts.Node, b: ts.Node): boolean =>
      (a.kind === b.kind ? isAlike(a, b) : isString(a)) && fits(a, b) && fits(b, a);
    if (earlier.nodes.length !== found.nodes.length) return false;
    if (!earlier.nodes.every((node, index) => isSame(bare(node), bare(found.nodes[index] as ts.Node)))) return false;
  }
  trail.captured.push(found);
  return true;
}

/** The name itself, of a parameter, a variable or an import that is only a name. */
function bare(node: ts.Node): ts.Node {
  const { name } = node as ts.NamedDeclaration;
  if (!name || name.pos !== node.pos || name.end !== node.end) return node;
  adopt(node, name);
  return name;
}

function withParents(node: ts.Node): ts.Node {
  typescript().forEachChild(node, (child) => adopt(node, withParents(child)));
  return node;
}
