import type { ts } from "ts-morph";
import { CodemodError } from "../../src/engine/errors.js";
import type { Range } from "../../src/engine/transform/define.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { FORMAT_1_KEY, RUNTIME_KEY } from "../../src/runtime/table.js";
import { ADDED_NAME, type Names, namesWith } from "../trace/names.js";
import { Cuts } from "./cuts.js";

const FORMAT_KEY = /\b__codemodKit\d+/;

/** A file that may hold tracing, with the means to recognise it by its syntax, whatever a formatter did to its text. */
export class TracedFile {
  readonly file: ts.SourceFile;
  readonly text: string;
  readonly cuts: Cuts;
  /** Each identifier that tracing added, in order. */
  readonly uses: ts.Identifier[];
  /** The suffixes of the added names. Code pasted from another traced file can bring a second one. */
  readonly suffixes = new Set<string>();
  /** Strings, templates and JSX text, in which indentation is content. */
  readonly literals: Range[] = [];

  constructor(file: ts.SourceFile) {
    const ts = typescript();
    this.file = file;
    this.text = file.text;
    this.cuts = new Cuts(file.text);
    const candidates: ts.Identifier[] = [];
    const visit = (node: ts.Node): void => {
      if (ts.isIdentifier(node) && ADDED_NAME.test(node.text)) candidates.push(node);
      if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node))
        this.literals.push({ start: this.start(node), end: node.end });
      ts.forEachChild(node, visit);
    };
    for (const statement of file.statements) {
      if (this.text.slice(statement.pos, statement.end).includes("__t")) visit(statement);
    }
    for (const name of candidates) if (this.#provesTracing(name)) this.suffixes.add(suffixOf(name));
    this.uses = candidates.filter((name) => this.suffixes.has(suffixOf(name)));
  }

  parent(node: ts.Node): ts.Node {
    return node.parent ?? this.file;
  }

  start(node: ts.Node): number {
    return node.getStart(this.file);
  }

  /** Whether a span of added code has gained a comment. */
  hasComment(start: number, end: number): boolean {
    return /\/[/*]/.test(
      this.text.slice(start, end).replace(/"(\\.|[^"\\])*"|\/\*(__tc\d*|\* @type \{(any|never)\} )\*\//g, ""),
    );
  }

  /** Whether a node is the added identifier with this job. */
  isName(node: ts.Node | undefined, job: keyof Names): boolean {
    if (!node || !typescript().isIdentifier(node) || !ADDED_NAME.test(node.text)) return false;
    return (
      this.suffixes.has(suffixOf(node)) &&
      namesWith(suffixOf(node))[job] === node.text.replace(/_\d+$/, job === "value" ? "" : "$&")
    );
  }

  isValueName(node: ts.Node | undefined): boolean {
    return this.isName(node, "value") || this.isName(node, "braced");
  }

  /** The method, if a node is a call such as `__tc.back(…)`. */
  guardMethod(node: ts.Node | undefined): string | undefined {
    const ts = typescript();
    if (!node || !ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
    return this.isName(node.expression.expression, "guard") ? node.expression.name.text : undefined;
  }

  /** The user's own `__trace` proves nothing: it takes our function, or a guard that calls it. */
  #provesTracing(name: ts.Identifier): boolean {
    const ts = typescript();
    const { helper, guard } = namesWith(suffixOf(name));
    const parent = this.parent(name);
    if (name.text !== helper) return false;
    if (ts.isFunctionDeclaration(parent)) {
      const key = FORMAT_KEY.exec(this.text.slice(name.end, parent.end))?.[0];
      if (key === undefined || key === RUNTIME_KEY || key === FORMAT_1_KEY) return key !== undefined;
      throw new CodemodError("A newer release of codemod-kit traced this file.", {
        offset: this.start(parent),
        hint: "Update codemod-kit.",
      });
    }
    const choice = this.parent(parent);
    const holder = ts.isConditionalExpression(choice) ? this.parent(choice) : choice;
    return (
      ts.isCallExpression(parent) &&
      ts.isVariableDeclaration(holder) &&
      ts.isIdentifier(holder.name) &&
      holder.name.text === guard
    );
  }
}

const suffixOf = (name: ts.Identifier): string => ADDED_NAME.exec(name.text)?.[1] ?? "";
