import type { SourceFile, TypeChecker } from "ts-morph";
import { CodemodError, isCodemodError, isStackOverflow, tooDeep } from "../errors.js";
import { shownPath } from "../files/paths.js";
import { type Position, positionAt, positionsIn } from "../position.js";
import { errorNote, hasError, type Note } from "../report/note.js";
import type { Edit, Editor, Range, ReportOptions, Target, Transform, TransformContext } from "./define.js";
import { applyEdits } from "./edits.js";
import { checkParsed, checkSourceSize, isScript, parseSource } from "./parse.js";
import { type OpenFile, Workspace } from "./workspace.js";

/** What a transform made of one text. */
export interface Applied {
  /** The new text, or the old one if it failed. */
  text: string;
  notes: Note[];
  /** Whether the transform threw or reported an error. Either way `notes` has the error. */
  failed: boolean;
}

/** What the files of one step share. */
export interface Surroundings {
  workspace?: Workspace;
  /** Whether the transform is the user's. Running out of stack is then its fault, and not the file's. */
  foreign?: boolean | undefined;
}

/** Runs a transform on a text in memory. It never throws: what goes wrong becomes an error note. */
export async function applyTransform<Options>(
  transform: Transform<Options>,
  { path, text }: { path: string; text: string },
  options: Options,
  { workspace = new Workspace(), foreign = false }: Surroundings = {},
): Promise<Applied> {
  const context = new Context(transform, path, text, options, workspace);
  const { notes } = context;
  try {
    let result: string;
    let others: string[];
    try {
      const returned: unknown = await transform.run(context.forTransform());
      if (hasError(notes)) return { text, notes, failed: true };
      result = context.result();
      // Other codemod tools take the new text as the return value. Ignoring it would look like success.
      if (typeof returned === "string" && returned !== text && result === text) {
        throw new CodemodError("The transform returned a string, which changes nothing", {
          hint: "To replace the whole text, write edit.replace({ start: 0, end: text.length }, newText).",
        });
      }
    } finally {
      others = context.close();
    }
    if (others.length > 0) {
      throw new CodemodError(`The transform also changed ${shownPath(others[0] as string)}`, {
        hint: "A transform changes only the file that it is given. Edit each use in the file that holds it.",
      });
    }
    if (result === text) return { text, notes, failed: false };
    result = withLineEndsOf(text, result);
    if (context.checksSyntax) checkResult(transform.name, path, text, result);
    return { text: result, notes, failed: false };
  } catch (error) {
    notes.push(errorNote(!foreign && isStackOverflow(error) ? tooDeep() : error, text));
    return { text, notes, failed: true };
  }
}

function isSpan(target: Target): target is Range {
  // A plain error, since its stack shows the line of the transform.
  if (typeof target !== "object" || target === null) throw new TypeError(`Expected a node or a span, not ${target}`);
  return !("getStart" in target);
}

const startOf = (target: Target): number => (isSpan(target) ? target.start : target.getStart());
const endOf = (target: Target): number => (isSpan(target) ? target.end : target.getEnd());

/** Collects what one transform does to one file. */
class Context<Options> {
  readonly notes: Note[] = [];
  readonly checksSyntax: boolean;
  readonly #edits: Edit[] = [];
  #file: OpenFile | undefined;
  #locate: ((offset: number) => Position) | undefined;

  constructor(
    private readonly transform: Transform<Options>,
    private readonly path: string,
    private readonly text: string,
    private readonly options: Options,
    private readonly workspace: Workspace,
  ) {
    this.checksSyntax = transform.checkSyntax !== false && isScript(path);
  }

  /** Its members work when they are taken apart, as in `({ edit, report }) => …`. */
  forTransform(): TransformContext<Options> {
    const self = this;
    return {
      path: this.path,
      text: this.text,
      options: this.options,
      edit: editorFor(this.#edits),
      report: (message: string, options: ReportOptions = {}): void => this.#report(message, options),
      get sourceFile(): SourceFile {
        return self.#open();
      },
      get typeChecker(): TypeChecker {
        if (self.transform.types) return self.#open().getProject().getTypeChecker();
        throw new CodemodError("The transform uses typeChecker without asking for types", {
          hint: "Write defineTransform(run, { types: true }).",
        });
      },
    };
  }

  result(): string {
    const manipulated = this.#file?.sourceFile.getFullText() ?? this.text;
    if (manipulated === this.text) return applyEdits(this.text, this.#edits);
    if (this.#edits.length === 0) return manipulated;
    throw new CodemodError("The transform changed this file both through ts-morph and through edit", {
      hint: "Each moves the offsets of the other. Use one of them, or split the transform in two.",
    });
  }

  close(): string[] {
    return this.#file?.close() ?? [];
  }

  #open(): SourceFile {
    if (!this.#file) {
      checkSourceSize(this.text);
      try {
        this.#file = this.workspace.open(this.path, this.text, this.transform.types === true);
      } catch (error) {
        // Parsing it once more names the fault if it is the file's, and resets the parser.
        parseSource(this.path, this.text);
        throw error;
      }
      if (this.checksSyntax) checkParsed(this.#file.sourceFile.compilerNode);
    }
    return this.#file.sourceFile;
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

function editorFor(edits: Edit[]): Editor {
  const add = (start: number, end: number, text: string): void => void edits.push({ start, end, text });
  return {
    replace: (target: Target, text: string): void => add(startOf(target), endOf(target), text),
    remove: (target: Target): void => add(startOf(target), endOf(target), ""),
    insert: (offset: number, text: string): void => add(offset, offset, text),
    insertBefore: (target: Target, text: string): void => add(startOf(target), startOf(target), text),
    insertAfter: (target: Target, text: string): void => add(endOf(target), endOf(target), text),
  };
}

/** A transform writes `\n` without thinking. A file whose every line ends in CRLF stays that way. */
function withLineEndsOf(original: string, result: string): string {
  return original.includes("\r\n") && !/(?<!\r)\n/.test(original) ? result.replace(/(?<!\r)\n/g, "\r\n") : result;
}

function checkResult(name: string | undefined, path: string, before: string, after: string): void {
  try {
    parseSource(path, after, { parents: false });
  } catch (error) {
    // A file that was broken already is reported as that.
    parseSource(path, before, { parents: false });
    if (!isCodemodError(error) || error.offset === undefined) throw error;
    const { line, column } = positionAt(after, error.offset);
    const excerpt = after.slice(error.offset - Math.min(column - 1, 60), error.offset + 60).split(/[\r\n]/)[0];
    throw new CodemodError(`The output of ${name ?? "the transform"} does not parse. ${error.message}`, {
      hint: `At ${line}:${column} of the output: ${excerpt?.trim()}`,
    });
  }
}
