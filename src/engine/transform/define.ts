import type { Node, SourceFile, TypeChecker } from "ts-morph";

/** A span of the file's text, in UTF-16 code units, with `end` left out. */
export interface Range {
  start: number;
  end: number;
}

/** Replaces a span with new text. */
export interface Edit extends Range {
  text: string;
}

/** A span, or a node that has one. */
export type Target = Range | { getStart(): number; getEnd(): number };

/** What `$A` or `$$$ARGS` matched. It is a target for `edit`, and its text in a template string. */
export interface Capture extends Range {
  readonly text: string;
  /** How many nodes it holds. For `$A`, one. */
  readonly count: number;
  /** Its only node, as ts-morph sees it. The first use loads ts-morph. */
  readonly node: Node;
  readonly nodes: Node[];
}

/** One place where a pattern matched. */
export interface Match<Name extends string = string> extends Range {
  readonly text: string;
  /** By their names, without the dollars. */
  readonly captures: Readonly<Record<Name, Capture>>;
  /** As ts-morph sees it, for asking the checker. The first use loads ts-morph. */
  readonly node: Node;
}

type NameStart<Text, Name extends string = ""> = Text extends `${infer Letter}${infer Rest}`
  ? "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_" extends `${string}${Letter}${string}`
    ? NameStart<Rest, `${Name}${Letter}`>
    : Name
  : Name;

/** The names that a pattern captures. */
export type CaptureName<Pattern extends string> = string extends Pattern
  ? string
  : Pattern extends `${string}$${infer Rest}`
    ? Exclude<NameStart<Rest>, "" | `_${string}`> | CaptureName<Rest>
    : never;

/** Collects edits against the text that the transform was given. Insertions at one place keep their order. */
export interface Editor {
  replace(target: Target, text: string): void;
  remove(target: Target): void;
  insert(offset: number, text: string): void;
  insertBefore(target: Target, text: string): void;
  insertAfter(target: Target, text: string): void;
  /**
   * Replaces a match with code in which `$A` and `$$$ARGS` stand for its captures. Comments and type arguments stay,
   * parentheses come where they are needed, and edits inside a capture are carried along.
   */
  rewrite(match: Match<never>, replacement: string): void;
  /**
   * Imports names from a module, unless the file does already. A name is `"a"`, `"a as b"`, `"type T"`,
   * `"default as a"` or `"* as a"`. Without names, the module is only run.
   */
  addImport(module: string, names?: string | readonly string[]): void;
  /** Removes these local names from the imports of a module or, without names, those imports altogether. */
  removeImport(module: string, names?: string | readonly string[]): void;
}

/** Where a note points and how much it matters. */
export interface ReportOptions {
  /** An offset into the text that the transform was given, a span or a node. */
  at?: number | Target;
  /** `detail` is shown by `--verbose` and the machine reporters. `error` leaves the file unwritten. Default: `info`. */
  level?: "detail" | "info" | "warning" | "error";
  /** A short stable name for this kind of note, such as `kept-empty`. */
  rule?: string;
  /** The way out, shown under the message. */
  hint?: string;
}

/** What a transform is given for each file. */
export interface TransformContext<Options> {
  /** The absolute path of the file. */
  readonly path: string;
  /** The decoded text, without its BOM and with its own line ends. */
  readonly text: string;
  /** The file as ts-morph sees it. It is parsed, and ts-morph is loaded, on first use. */
  readonly sourceFile: SourceFile;
  /** The type checker of the file's project. It needs the setting `types: true`. */
  readonly typeChecker: TypeChecker;
  readonly options: Options;
  readonly edit: Editor;
  /**
   * Every match of a pattern, which is code with `$A` for one node and `$$$ARGS` for many. Nested ones are included,
   * the outer first. A file that cannot match is not parsed.
   */
  find<Pattern extends string>(pattern: Pattern): Match<CaptureName<Pattern>>[];
  report(message: string, options?: ReportOptions): void;
}

/** How the pipeline treats a transform. */
export interface TransformSettings {
  /** For messages. `codemod run` defaults it to the path of the transform's file. */
  name?: string;
  /** Whether a JavaScript or TypeScript file must parse, before and after. Default: `true`. */
  checkSyntax?: boolean;
  /** Loads the project of the nearest tsconfig.json, so that types and symbols resolve across files. */
  types?: boolean;
  /** Whether a folder also stands for the .vue and .svelte files under it. */
  components?: boolean;
}

/** A change to one file at a time. Make one with {@link defineTransform}. */
export interface Transform<Options = Record<string, unknown>> extends TransformSettings {
  run(context: TransformContext<Options>): void | Promise<void>;
}

/** Turns a function into a transform that `codemod run` and `testTransform` accept. */
export function defineTransform<Options = Record<string, unknown>>(
  run: Transform<Options>["run"],
  settings: TransformSettings = {},
): Transform<Options> {
  return { ...settings, run };
}
