import type { ts } from "ts-morph";
import { CodemodError } from "../../src/engine/errors.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { FORMAT_1_KEY, RUNTIME_KEY } from "../../src/runtime/table.js";
import { ADDED_NAME, type Names, namesWith } from "../trace/names.js";
import { Cuts } from "./cuts.js";
import { WRAPPER } from "./looks-traced.js";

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
  /** The job of each added name. */
  readonly #jobs = new Map<string, keyof Names | "temporary">();

  constructor(file: ts.SourceFile) {
    this.file = file;
    this.text = file.text;
    this.cuts = new Cuts(file.text);
    const candidates = this.#findNames();
    for (const name of candidates) {
      if (name.text.startsWith("__trace") && this.#provesTracing(name)) this.suffixes.add(suffixOf(name.text));
    }
    for (const name of candidates) {
      if (!this.suffixes.has(suffixOf(name.text)) && this.#isStray(name, candidates))
        this.suffixes.add(suffixOf(name.text));
    }
    for (const text of new Set(candidates.map((name) => name.text))) {
      if (!this.suffixes.has(suffixOf(text))) continue;
      const names = Object.entries(namesWith(suffixOf(text))) as [keyof Names, string][];
      const job = names.find(([key, name]) => name === (key === "value" ? text.replace(/_\d+$/, "") : text));
      this.#jobs.set(text, job?.[0] ?? "temporary");
    }
    this.uses = candidates.filter((name) => this.#jobs.has(name.text));
  }

  /** Walks only the nodes that may hold an added name, and notes the parents of their children. */
  #findNames(): ts.Identifier[] {
    const { forEachChild, SyntaxKind } = typescript();
    const { Identifier, FirstNode } = SyntaxKind;
    const found: ts.Identifier[] = [];
    let next = -1;
    const visit = (parent: ts.Node): void =>
      forEachChild(parent, (node) => {
        (node as { parent: ts.Node }).parent = parent;
        if (next < node.pos) next = this.text.indexOf("__t", node.pos) >>> 0;
        if (next >= node.end) return;
        if (node.kind >= FirstNode) visit(node);
        else if (node.kind === Identifier && ADDED_NAME.test((node as ts.Identifier).text))
          found.push(node as ts.Identifier);
      });
    visit(this.file);
    return found;
  }

  /** The parent of a node that holds an added name, or of one of its children. */
  parent(node: ts.Node): ts.Node {
    return node.parent ?? this.file;
  }

  start(node: ts.Node): number {
    return node.getStart(this.file);
  }

  /** Whether a span of added code has gained a comment. */
  hasComment(start: number, end: number): boolean {
    const text = this.text.slice(start, end);
    return (
      text.includes("/") &&
      /\/[/*]/.test(text.replace(/"(\\.|[^"\\])*"|\/\*(__tc\d*|\* @type \{(any|never)\} )\*\//g, ""))
    );
  }

  /** Whether a node is the added identifier with this job. */
  isName(node: ts.Node | undefined, job: keyof Names): boolean {
    return node !== undefined && typescript().isIdentifier(node) && this.#jobs.get(node.text) === job;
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

  /** Whether a name is that of a wrapper which was copied here without its guard, so that nothing declares it. */
  #isStray(name: ts.Identifier, all: readonly ts.Identifier[]): boolean {
    const ts = typescript();
    const start = this.start(name);
    const lead = name.text.startsWith("__tr") ? "return ".length : 0;
    if (this.text.slice(Math.max(0, start - lead), start + 40).search(WRAPPER) !== 0) return false;
    const declares = (other: ts.Identifier): boolean => {
      const parent = this.parent(other) as ts.NamedDeclaration;
      return other.text === name.text && parent.name === other && !ts.isPropertyAccessExpression(parent);
    };
    return !all.some(declares);
  }

  /** The user's own `__trace` proves nothing: it takes our function, or a guard that calls it. */
  #provesTracing(name: ts.Identifier): boolean {
    const ts = typescript();
    const { helper, guard } = namesWith(suffixOf(name.text));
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

const suffixOf = (name: string): string => ADDED_NAME.exec(name)?.[1] ?? "";
