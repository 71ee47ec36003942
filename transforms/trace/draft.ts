import type { ts } from "ts-morph";
import { type Position, positionsIn } from "../../src/engine/position.js";
import type { Edit } from "../../src/engine/transform/define.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Guard } from "../../src/runtime/guard.js";
import type { Toolchain } from "../toolchain.js";
import type { Names } from "./names.js";

/** Where a place in built code came from, or `undefined` if it is not the user's. Lines and columns count from 1. */
export type SourceOrigin = (line: number, column: number) => { file: string; line: number; column: number } | undefined;

/** One file while it is being traced: its syntax, and the edits so far. Edits at one place apply in the order made. */
export class Draft {
  readonly edits: Edit[] = [];
  readonly file: ts.SourceFile;
  readonly text: string;
  readonly names: Names;
  readonly toolchain: Toolchain;
  readonly isTypeScript: boolean;
  /** Whether a type checker is likely to read this file: TypeScript, or JavaScript with JSDoc types or `allowJs`. */
  readonly isTyped: boolean;
  /** Whether only a source map tells of the edits, and one that the next compiler may not read. */
  readonly isUnmapped: boolean;
  /** The guard's methods that the edits call. */
  readonly methods = new Set<keyof Guard | "never">();
  /** How many variables have been added with a number of their own. */
  temporaries = 0;
  readonly #locate: (offset: number) => Position;
  readonly #origin: SourceOrigin | undefined;

  constructor(
    file: ts.SourceFile,
    names: Names,
    toolchain: Toolchain,
    {
      origin,
      unchecked,
      runtime,
    }: { origin?: SourceOrigin | undefined; unchecked?: boolean | undefined; runtime?: string } = {},
  ) {
    this.file = file;
    this.text = file.text;
    this.names = names;
    this.toolchain = toolchain;
    this.#locate = positionsIn(file.text);
    this.#origin = origin;
    this.isUnmapped = runtime === "preloaded" && !unchecked;
    this.isTypeScript = (file.flags & typescript().NodeFlags.JavaScriptFile) === 0;
    const mayBeChecked =
      this.isTypeScript || toolchain.compilesJavaScript || /@(ts-check|param|returns?|type)\b/.test(file.text);
    this.isTyped = mayBeChecked && !unchecked;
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

  /** A node's line and column in the user's source, counted from 1. */
  position(node: ts.Node): [line: number, column: number] {
    const own = this.#locate(this.start(node));
    const { line, column } = this.#origin?.(own.line, own.column) ?? own;
    return [line, column];
  }

  /** For built code, the file that a node came from, or `false` if it is not the user's. */
  sourceFileOf(node: ts.Node): string | false | undefined {
    if (!this.#origin) return undefined;
    const { line, column } = this.#locate(this.start(node));
    return this.#origin(line, column)?.file ?? false;
  }

  /** The code for one of the guard's methods, as in `__tc.ret`. */
  method(name: keyof Guard | "never"): string {
    this.methods.add(name);
    return `${this.names.guard}.${name}`;
  }

  /** A name as it is declared with the type `any`. */
  untyped(name: string): string {
    if (this.isTypeScript) return `${name}: any`;
    return this.isTyped ? `/** @type {any} */ ${name}` : name;
  }

  /** An expression that adds nothing to the type of what it stands in. */
  never(code: string): string {
    if (this.isTypeScript) return `${code} as never`;
    return this.isTyped ? `/** @type {never} */ (${code})` : code;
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
