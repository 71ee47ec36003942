import type { ts } from "ts-morph";
import { type Position, positionsIn } from "../../src/engine/position.js";
import type { Edit } from "../../src/engine/transform/define.js";
import type { Names } from "./names.js";

/** One file while it is being traced: its syntax, and the edits so far. Edits at one place apply in the order made. */
export class Draft {
  readonly edits: Edit[] = [];
  readonly file: ts.SourceFile;
  readonly text: string;
  readonly names: Names;
  readonly isTypeScript: boolean;
  /** Whether a type checker is likely to read this file: TypeScript, or JavaScript with JSDoc types or `allowJs`. */
  readonly isTyped: boolean;
  /** How many variables have been added with a number of their own. */
  temporaries = 0;
  readonly #locate: (offset: number) => Position;

  constructor(file: ts.SourceFile, names: Names, compilesJavaScript: boolean) {
    this.file = file;
    this.text = file.text;
    this.names = names;
    this.#locate = positionsIn(file.text);
    this.isTypeScript = /\.[cm]?tsx?$/.test(file.fileName);
    this.isTyped = this.isTypeScript || compilesJavaScript || /@(ts-check|param|returns?|type)\b/.test(file.text);
  }

  start(node: ts.Node): number {
    return node.getStart(this.file);
  }

  source(node: ts.Node): string {
    return this.text.slice(this.start(node), node.end);
  }

  /** The comments and white space before a node. */
  trivia(node: ts.Node): string {
    return this.text.slice(node.pos, this.start(node));
  }

  /** A node's line and column, counted from 1. */
  position(node: ts.Node): [line: number, column: number] {
    const { line, column } = this.#locate(this.start(node));
    return [line, column];
  }

  insert(offset: number, text: string): void {
    this.edits.push({ start: offset, end: offset, text });
  }

  /** Inserts after the white space that leads a node, and before its comments, which may be casts or annotations. */
  insertLeading(node: ts.Node, text: string): void {
    let offset = node.pos;
    while (/\s/.test(this.text[offset] ?? "")) offset++;
    const joinsWord = /^\w/.test(text) && /\w/.test(this.text[offset - 1] ?? "");
    const isFirstHere = this.edits.at(-1)?.start !== offset;
    this.insert(offset, joinsWord && isFirstHere ? this.names.mark + text : text);
  }

  /** Gives a statement or field its semicolon if it relies on a line end, so that more can follow on its line. */
  terminate(node: ts.Node): void {
    if (this.text[node.end - 1] !== ";") this.insert(node.end, `${this.names.mark};`);
  }
}
