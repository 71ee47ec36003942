import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Guard } from "../../src/runtime/guard.js";
import type { Draft } from "./draft.js";
import type { Layout } from "./layout.js";
import { isLoopCarried, splitAwait } from "./loop-await.js";
import { hasModifier, type Member } from "./members.js";
import { ADDED_BLOCK, ADDED_TRY } from "./names.js";
import { argumentList } from "./parameters.js";
import { reassignedParameters } from "./reassigned.js";
import { needsShield, type ReturnForm, returnForm } from "./returns.js";
import type { Typing } from "./typing.js";

/** The walk over the file, as a body needs it. */
export interface FileWalk {
  /** Visits a node as part of this body, or of none. */
  visit(node: ts.Node, body: Body | undefined): void;
  /** The nodes above the one that is being visited, ending with that one. */
  readonly path: readonly ts.Node[];
}

/** All that is decided about a guard before its body is walked. */
export interface Guarded {
  member: Member;
  layout: Layout;
  site: number;
  typing: Typing;
  /** The code for the object that the call is on. */
  self: string;
  /** Whether the body must also run where the file's helper is missing. */
  isPortable: boolean;
}

/** Puts the guard into one body. Everything is added on existing lines, and no statement moves. */
export class Body {
  readonly #guarded: Guarded;
  readonly #member: Member;
  readonly #draft: Draft;
  readonly #walk: FileWalk;
  #assignsResult = false;
  #suspensions = 0;

  constructor(guarded: Guarded, draft: Draft, walk: FileWalk) {
    this.#guarded = guarded;
    this.#member = guarded.member;
    this.#draft = draft;
    this.#walk = walk;
  }

  guard(): void {
    const draft = this.#draft;
    const { guard, result, error, saved, value } = draft.names;
    const { layout } = this.#guarded;
    const { body } = this.#member.fn;
    const opening = `const ${guard} = ${this.#entry()};`;
    const closing = (end: "end" | "endExpression"): string =>
      `} catch (${error}) { throw ${draft.method("raise")}(${error}); } finally { ${draft.method(end)}(${this.#assignsResult ? result : ""}); }`;

    if (!typescript().isBlock(body)) {
      const form = this.#formOf(body);
      const [before, after] =
        form === "constant" ? [`const ${value} = `, `;${this.#handOver(value, form)}`] : ["return ", ";"];
      draft.insertLeading(body, `{ ${opening}${form === "assignment" ? ` let ${result};` : ""} try { ${before}`);
      this.#returned(body, form);
      draft.insert(body.end, `${after} ${closing("endExpression")} }`);
      return;
    }
    const leading = body.statements.slice(0, layout.leading);
    for (const statement of leading) this.#walk.visit(statement, undefined);
    const last = leading.at(-1);
    if (last) draft.terminate(last);
    const offset = last?.end ?? body.statements.pos;
    // Its text depends on the statements, but it must come before their edits.
    const edit = { start: offset, end: offset, text: "" };
    draft.edits.push(edit);
    for (const statement of body.statements.slice(layout.leading)) this.#visit(statement);
    const copied = reassignedParameters(this.#member, leading, draft).join(", ");
    const [save, copy] = copied ? [` const ${saved} = { ${copied} };`, ` let { ${copied} } = ${saved};`] : ["", ""];
    edit.text = ` ${opening}${this.#assignsResult ? ` let ${result};` : ""}${save} try {${copy}`;
    draft.insert(body.end - 1, `${closing("end")} `);
  }

  #entry(): string {
    const draft = this.#draft;
    const { helper } = draft.names;
    const { site, self, isPortable } = this.#guarded;
    const call = `${helper}(${site}, ${self}, ${argumentList(this.#member, draft)})`;
    if (!isPortable) return call;
    // A method, because esbuild would wrap an arrow in a helper of its own to keep its name.
    const idle = draft.never(`new Proxy({}, { get() { return (${draft.untyped("v")}) => v; } })`);
    return `typeof ${helper} === "function" ? ${call} : ${idle}`;
  }

  /** Rewrites a node of this body and visits its children, or gives `false` if the node needs nothing. */
  rewrite(node: ts.Node): boolean {
    const ts = typescript();
    if (ts.isReturnStatement(node) && node.expression && this.#recordsResult) this.#return(node, node.expression);
    else if (ts.isAwaitExpression(node)) this.#suspension(node, "back");
    else if (ts.isYieldExpression(node)) this.#yield(node);
    else if (ts.isForOfStatement(node) && node.awaitModifier) this.#forAwait(node);
    else if (ts.isTryStatement(node)) this.#try(node);
    else if (ts.isVariableDeclaration(node) && this.#isLoopCarried(node)) {
      this.#suspensions++;
      splitAwait(node, this.#draft, (call) => this.#visit(call));
    } else return false;
    return true;
  }

  /** A `)` added at the end of a statement would join it to a next line that starts with `(` or the like. */
  afterStatement(statement: ts.Node): void {
    const draft = this.#draft;
    const last = draft.edits.at(-1);
    if (last?.start !== statement.end || !last.text.endsWith(")")) return;
    const scanner = typescript().createScanner(
      draft.file.languageVersion,
      true,
      undefined,
      draft.text,
      undefined,
      statement.end,
    );
    scanner.scan();
    if (/[([`+\-/<]/.test(draft.text[scanner.getTokenStart()] ?? "")) draft.terminate(statement);
  }

  get #recordsResult(): boolean {
    return ["method", "arrow", "get"].includes(this.#member.role);
  }

  #visit(node: ts.Node): void {
    this.#walk.visit(node, this);
  }

  #wrap(node: ts.Expression, method: keyof Guard, inside: () => void = () => this.#visit(node)): void {
    this.#draft.insertLeading(node, `${this.#draft.method(method)}(`);
    inside();
    this.#draft.insert(node.end, ")");
  }

  #formOf(expression: ts.Expression): ReturnForm {
    return returnForm(expression, this.#guarded, this.#walk.path, this.#draft);
  }

  #handOver(name: string, form: ReturnForm): string {
    const draft = this.#draft;
    return ` ${draft.method("ret")}(${name}); return ${form === "recursion" ? draft.never(name) : name};`;
  }

  #return(statement: ts.ReturnStatement, expression: ts.Expression): void {
    const ts = typescript();
    const draft = this.#draft;
    const form = this.#formOf(expression);
    if (form !== "constant" && form !== "recursion") {
      this.#returned(expression, form);
      return;
    }
    // Braces only where they must be: after a line that ends in `(a)`, TypeScript takes a `{` for an arrow's body.
    const above = this.#walk.path.at(-2) as ts.Node;
    const parent = above === this.#member.fn ? this.#member.fn.body : above;
    const isBraced = !("statements" in parent);
    const isFirst = ts.isBlock(parent) && parent.statements.find(ts.isReturnStatement) === statement;
    const name = isBraced ? draft.names.braced : draft.names.value + (isFirst ? "" : `_${draft.temporaries++}`);
    draft.edits.push({
      start: draft.start(statement),
      end: expression.pos,
      text: `${isBraced ? "{ " : ""}const ${form === "recursion" ? draft.untyped(name) : name} =`,
    });
    this.#returned(expression, form);
    draft.terminate(statement);
    draft.insert(statement.end, this.#handOver(name, form) + (isBraced ? " }" : ""));
  }

  #returned(expression: ts.Expression, form: ReturnForm): void {
    const draft = this.#draft;
    const { fn } = this.#member;
    const value = (): void => {
      const isShielded = needsShield(expression, form);
      if (isShielded) draft.insertLeading(expression, "(void 0, ");
      this.#visit(expression);
      if (isShielded) draft.insert(expression.end, ")");
    };
    // An async generator awaits what it returns.
    const awaits = fn.asteriskToken && hasModifier(fn, typescript().SyntaxKind.AsyncKeyword);
    if (awaits) this.#suspensions++;
    const inside = awaits ? () => this.#wrap(expression, "away", value) : value;
    if (form === "assignment") {
      this.#assignsResult = true;
      draft.insertLeading(expression, `${draft.names.result} = `);
    }
    if (form === "pass") this.#wrap(expression, "pass", inside);
    else if (form === "call")
      this.#wrap(expression, typescript().isAwaitExpression(expression) ? "retAwaited" : "ret", inside);
    else inside();
  }

  #suspension(node: ts.AwaitExpression | ts.YieldExpression, resume: "back" | "woke", prefix = ""): void {
    const draft = this.#draft;
    this.#suspensions++;
    draft.insert(draft.start(node), `${prefix}${draft.method(resume)}(`);
    if (node.expression) this.#wrap(node.expression, "asteriskToken" in node && node.asteriskToken ? "each" : "away");
    else draft.insert(node.end, ` void ${draft.method("away")}(0)`);
    draft.insert(node.end, ")");
  }

  #yield(node: ts.YieldExpression): void {
    if (!this.#draft.isTyped || this.#guarded.typing !== "inferred" || node.asteriskToken) {
      this.#suspension(node, "back");
      return;
    }
    // The generator's type for `next()` is inferred from where a yield stands, so one that never runs stays there.
    const isUsed = !typescript().isExpressionStatement(this.#walk.path.at(-2) as ts.Node);
    this.#suspension(node, "woke", isUsed ? `0 ? yield ${this.#draft.method("never")} : ` : "");
  }

  #forAwait(node: ts.ForOfStatement): void {
    const ts = typescript();
    const draft = this.#draft;
    const woke = draft.method("woke");
    const { path } = this.#walk;
    const labelled = path[path.slice(0, -1).findLastIndex((above) => !ts.isLabeledStatement(above)) + 1] as ts.Node;
    const { statement } = node;
    this.#suspensions++;
    draft.insert(draft.start(labelled), "try { ");
    this.#visit(node.initializer);
    this.#wrap(node.expression, "each");
    if (ts.isBlock(statement)) this.#wake(statement);
    else draft.insertLeading(statement, `{ ${woke}(${ADDED_BLOCK}); `);
    this.#visit(statement);
    draft.insert(node.end, `${ts.isBlock(statement) ? "" : " }"} } finally { ${woke}(${ADDED_TRY}); }`);
  }

  /** A rejection, or a generator's `throw` or `return`, resumes the body in a `catch` or `finally`. */
  #try(node: ts.TryStatement): void {
    const before = this.#suspensions;
    this.#visit(node.tryBlock);
    if (node.catchClause?.variableDeclaration) this.#visit(node.catchClause.variableDeclaration);
    for (const block of [node.catchClause?.block, node.finallyBlock]) {
      if (block && this.#suspensions > before) this.#wake(block);
      if (block) this.#visit(block);
    }
  }

  #wake(block: ts.Block): void {
    this.#draft.insert(block.statements.pos, ` ${this.#draft.method("woke")}();`);
  }

  #isLoopCarried(node: ts.VariableDeclaration): boolean {
    const ts = typescript();
    if (!this.#draft.isTyped || !node.initializer || !ts.isAwaitExpression(node.initializer)) return false;
    const { path } = this.#walk;
    const own = path.slice(path.lastIndexOf(this.#member.fn));
    const list = path.at(-2) as ts.Node;
    const loop = own.find((above) => ts.isIterationStatement(above, false));
    const disposes = (list.flags & ts.NodeFlags.Using) !== 0;
    return loop !== undefined && !disposes && isLoopCarried(node, loop, this.#draft) === "movable";
  }
}
