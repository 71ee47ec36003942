import type { Node, SourceFile, TypeChecker, ts } from "ts-morph";
import { CodemodError } from "../errors.js";
import { type Position, positionsIn } from "../position.js";
import type { Note } from "../report/note.js";
import { stillParses } from "./check-result.js";
import { isComponent, readComponent } from "./component.js";
import type { Edit, Editor, Match, Range, ReportOptions, Target, Transform, TransformContext } from "./define.js";
import { applyEdits, checkEdit } from "./edits.js";
import { ImportChanges } from "./imports/changes.js";
import type { OpenFile } from "./morph/file-holder.js";
import { counterpartOf } from "./morph/internals.js";
import { checkNotMarkup, checkParsed, checkSourceSize, holdsCode, isScript, parseSource } from "./parse.js";
import { foundBy, publicMatches } from "./pattern/find.js";
import { invalidMatches, type MatchEdit } from "./pattern/invalid.js";
import { readPattern } from "./pattern/pattern.js";
import { readReplacement } from "./pattern/replacement.js";
import { type Rewrite, resolveRewrites } from "./pattern/rewrite.js";
import { mayMatch, search } from "./pattern/search.js";
import type { Workspace } from "./workspace.js";

type Warning = [message: string, at: Range];

const INVALID = "This match is left as it is: the replacement would not be valid code here";
/** Each try parses the file again. With more such matches, it fails as a whole. */
const MOST_TRIES = 50;

function isSpan(target: Target): target is Range {
  // A plain error, since its stack shows the line of the transform.
  if (typeof target !== "object" || target === null) throw new TypeError(`Expected a node or a span, not ${target}`);
  return !("getStart" in target);
}

const startOf = (target: Target): number => (isSpan(target) ? target.start : target.getStart());
const endOf = (target: Target): number => (isSpan(target) ? target.end : target.getEnd());

/** Collects what one transform does to one file. */
export class Context<Options> {
  readonly notes: Note[] = [];
  readonly checksSyntax: boolean;
  readonly #edits: Edit[] = [];
  readonly #rewrites: Rewrite[] = [];
  readonly #imports = new ImportChanges();
  #file: OpenFile | undefined;
  /** The compiler's own tree, which is all that patterns and imports need. */
  #tree: ts.SourceFile | undefined;
  #locate: ((offset: number) => Position) | undefined;

  constructor(
    private readonly transform: Transform<Options>,
    private readonly path: string,
    private readonly text: string,
    private readonly options: Options,
    private readonly workspace: Workspace,
  ) {
    this.checksSyntax = transform.checkSyntax !== false && holdsCode(path);
  }

  /** Its members work when they are taken apart, as in `({ edit, report }) => …`. */
  forTransform(): TransformContext<Options> {
    const self = this;
    return {
      path: this.path,
      text: this.text,
      options: this.options,
      edit: this.#editor(),
      find: (pattern: string): Match[] => this.#find(pattern),
      report: (message: string, options: ReportOptions = {}): void => this.#report(message, options),
      get sourceFile(): SourceFile {
        return self.#open().sourceFile;
      },
      get typeChecker(): TypeChecker {
        if (self.transform.types) return self.#open().sourceFile.getProject().getTypeChecker();
        throw new CodemodError("The transform uses typeChecker without asking for types", {
          hint: "Write defineTransform(run, { types: true }).",
        });
      },
    };
  }

  /** The new text, and whether it is known to parse. */
  result(): { text: string; parses: boolean } {
    const manipulated = this.#file?.text() ?? this.text;
    if (manipulated === this.text) return this.#edited();
    if (this.#allEdits(this.#rewrites, []).length === 0) return { text: manipulated, parses: false };
    throw new CodemodError("The transform changed this file both through ts-morph and through edit", {
      hint: "Each moves the offsets of the other. Use one of them, or split the transform in two.",
    });
  }

  /** Gives the error for anything that the transform did beyond this file. */
  close(): CodemodError | undefined {
    this.notes.push(...(this.#file?.warnings ?? []));
    return this.#file?.close();
  }

  /** Applies the edits, without the rewrites that turn out not to be valid code in their places. */
  #edited(): { text: string; parses: boolean } {
    let rewrites = this.#rewrites;
    for (let tries = 1; ; tries++) {
      const warnings: Warning[] = [];
      const edits = this.#allEdits(rewrites, warnings);
      const text = applyEdits(this.text, edits);
      const isChecked = this.checksSyntax && text !== this.text;
      const tree = isChecked && isScript(this.path) ? (this.#tree ?? this.#file?.tree) : undefined;
      const parses = tree !== undefined && stillParses(tree, edits, rewrites.length > 0);
      const isInDoubt = isChecked && !parses && rewrites.length > 0 && tries < MOST_TRIES;
      const invalid = new Set(isInDoubt ? invalidMatches(this.path, this.text, edits) : []);
      if (invalid.size === 0) {
        for (const [message, at] of warnings) this.#report(message, { at, level: "warning" });
        return { text, parses };
      }
      for (const at of invalid) this.#report(INVALID, { at, level: "warning" });
      rewrites = rewrites.filter(({ found }) => !invalid.has(found));
    }
  }

  #allEdits(rewrites: Rewrite[], warnings: Warning[]): MatchEdit[] {
    const { path, text } = this;
    let edits: MatchEdit[] = this.#edits;
    if (rewrites.length > 0) {
      for (const edit of edits) checkEdit(edit, text.length);
      edits = resolveRewrites(text, rewrites, edits, (...warning) => void warnings.push(warning));
    }
    if (this.#imports.isEmpty) return edits;
    return [
      ...this.#imports.edits(this.#parsed(), text, isComponent(path) ? readComponent(path, text) : undefined),
      ...edits,
    ];
  }

  #editor(): Editor {
    const add = (start: number, end: number, text: string): void => void this.#edits.push({ start, end, text });
    return {
      replace: (target: Target, text: string): void => add(startOf(target), endOf(target), text),
      remove: (target: Target): void => add(startOf(target), endOf(target), ""),
      insert: (offset: number, text: string): void => add(offset, offset, text),
      insertBefore: (target: Target, text: string): void => add(startOf(target), startOf(target), text),
      insertAfter: (target: Target, text: string): void => add(endOf(target), endOf(target), text),
      rewrite: (match: Match<never>, code: string): void => {
        const found = foundBy(match);
        if (!found || found.file !== this.#tree) throw new TypeError("Expected a match that find gave for this file");
        this.#rewrites.push({ found, replacement: readReplacement(code, found.pattern, found.role, found.root) });
      },
      addImport: (module, names): void => this.#imports.add(module, names),
      removeImport: (module, names): void => this.#imports.remove(module, names),
    };
  }

  #find(code: string): Match[] {
    const pattern = readPattern(code);
    checkNotMarkup(this.path);
    if (!mayMatch(pattern, this.text)) return [];
    return publicMatches(search(pattern, this.#parsed()), this.text, (node) => this.#wrap(node));
  }

  #wrap(node: ts.Node): Node {
    const { sourceFile, tree } = this.#open();
    if (sourceFile.compilerNode === tree) return counterpartOf(node, sourceFile);
    throw new CodemodError("The node of a match is lost, because ts-morph has changed the file since", {
      hint: "Take the nodes of all matches before the first such change, or make it through edit.",
    });
  }

  #parsed(): ts.SourceFile {
    if (!this.#tree) {
      this.#beforeParsing();
      this.#tree = parseSource(this.path, this.text, { parents: false });
    }
    return this.#tree;
  }

  #open(): OpenFile {
    if (!this.#file) {
      this.#beforeParsing();
      try {
        this.#file = this.workspace.open(this.path, this.text, this.transform.types === true);
      } catch (error) {
        // Parsing it once more names the fault if it is the file's, and resets the parser.
        parseSource(this.path, this.text);
        throw error;
      }
      if (this.checksSyntax) checkParsed(this.#file.tree);
    }
    return this.#file;
  }

  #beforeParsing(): void {
    checkNotMarkup(this.path);
    checkSourceSize(this.text);
    if (this.#tree || this.#file || !isComponent(this.path)) return;
    for (const { start, attributes } of readComponent(this.path, this.text).unread) {
      const message = `Skipped a script block in ${attributes.lang || attributes.type}, which the parser cannot read`;
      this.#report(message, { at: start, level: "warning", rule: "unread-script" });
    }
  }

  #report(message: string, { at, level = "info", rule, hint }: ReportOptions): void {
    let position: Position | undefined;
    if (at !== undefined) {
      this.#locate ??= positionsIn(this.text);
      position = this.#locate(typeof at === "number" ? at : startOf(at));
    }
    this.notes.push({ level, message: String(message), rule, line: position?.line, column: position?.column, hint });
  }
}
