import type { EmptyKind } from "../../../src/data/empty-kinds.js";
import type { Range } from "../../../src/engine/transform/define.js";
import { json5Scalar, json5String } from "./json5.js";

/** A value of a document, by its number in reading order. A member's key belongs to its value's node. */
export type Node = number;

export const ROOT: Node = 0;
/** Stands for a missing node, such as the root's parent. */
export const NONE: Node = -1;

// What the parser records of each node, as offsets into its row of the table.
export const START = 0;
export const KEY_END = 1;
export const VALUE_START = 2;
export const END = 3;
export const AFTER = 4;
export const PARENT = 5;
export const ROW = 6;

/** A parsed JSONC or JSON5 text. Its nodes are rows of one flat table, which is several times as fast to build as a tree. */
export class Document {
  constructor(
    readonly text: string,
    private readonly table: Int32Array,
    /** The number of nodes: 0 if the text is blank or holds only comments. */
    readonly size: number,
    readonly comments: readonly Range[],
    readonly json5: boolean,
  ) {}

  /** Where the key starts, or the value if there is no key. */
  start(node: Node): number {
    return this.table[node * ROW + START] as number;
  }

  keyEnd(node: Node): number {
    return this.table[node * ROW + KEY_END] as number;
  }

  valueStart(node: Node): number {
    return this.table[node * ROW + VALUE_START] as number;
  }

  end(node: Node): number {
    return this.table[node * ROW + END] as number;
  }

  /** The first node that is not inside this one. Children run from `node + 1` up to it, each `after` the last. */
  after(node: Node): Node {
    return this.table[node * ROW + AFTER] as number;
  }

  parent(node: Node): Node {
    return this.table[node * ROW + PARENT] as number;
  }

  children(node: Node): Node[] {
    const children: Node[] = [];
    for (let child = node + 1; child < this.after(node); child = this.after(child)) children.push(child);
    return children;
  }

  /** The kind of empty value that this node is, or would be without its children. */
  emptyKind(node: Node): EmptyKind | undefined {
    const start = this.valueStart(node);
    switch (this.text.charCodeAt(start)) {
      case 0x7b:
        return "object";
      case 0x5b:
        return "array";
      case 0x6e:
        return "null";
      case 0x22:
      case 0x27: {
        // In JSON5, a backslash before a line end stands for nothing.
        const mayBeEmpty = this.json5 && this.text.charCodeAt(start + 1) === 0x5c;
        return this.end(node) - start === 2 || (mayBeEmpty && this.scalar(node) === "") ? "string" : undefined;
      }
      default:
        return undefined;
    }
  }

  hasKey(node: Node): boolean {
    return this.start(node) !== this.valueStart(node);
  }

  key(node: Node): string {
    if (this.json5) return json5String(this.text.slice(this.start(node), this.keyEnd(node)));
    const raw = this.text.slice(this.start(node) + 1, this.keyEnd(node) - 1);
    return raw.includes("\\") ? (JSON.parse(`"${raw}"`) as string) : raw;
  }

  /** The member of an object with this key. Of duplicates it is the last, as for every reader of JSON. */
  member(node: Node, key: string): Node {
    let found = NONE;
    for (let child = node + 1; child < this.after(node) && this.hasKey(child); child = this.after(child)) {
      if (this.keyEnd(child) - this.start(child) >= key.length && this.key(child) === key) found = child;
    }
    return found;
  }

  /** The value of a string, number, boolean or null, and an empty container for a container. */
  shallowValue(node: Node): unknown {
    const kind = this.emptyKind(node);
    if (kind === "object") return {};
    return kind === "array" ? [] : this.scalar(node);
  }

  private scalar(node: Node): unknown {
    const written = this.text.slice(this.valueStart(node), this.end(node));
    return this.json5 ? json5Scalar(written) : JSON.parse(written);
  }
}
