import type { ts } from "ts-morph";
import { typescript } from "../../../src/engine/transform/typescript.js";
import { ProbePlace, Trait } from "../../../src/runtime/lines-probe.js";
import { isSecretName } from "../../../src/runtime/secrets.js";
import type { Draft } from "../draft.js";
import { type Callback, loopCallbacks } from "./callbacks.js";
import {
  type Declaring,
  declaredNames,
  including,
  isLexical,
  type Local,
  lexicalNames,
  varDeclarations,
  without,
} from "./locals.js";
import { ProbeCode, type ProbeContext } from "./probe-code.js";
import { type BodySurvey, survey } from "./survey.js";

/** A function that has a guard. */
export interface ProbedBody {
  /** As it is shown, such as `Cart.add`. */
  name: string;
  /** The guard's variable. */
  guard: string;
  /** How many statements stay in front of the guard. */
  leading: number;
}

/** Asks for text around a node, or just inside the braces of a block. What is asked for first lies outermost. */
export type Surround = (node: ts.Node, where: "around" | "inside", before: string, after?: string) => void;

/** Works out the probes of one function: where each goes, and which locals it may read. */
export class Planner {
  readonly #draft: Draft;
  readonly #surround: Surround;
  readonly #code: ProbeCode;
  readonly #survey: BodySurvey;
  readonly #ownName: string;
  #slots = 0;

  constructor(body: ts.Node, { name, guard }: ProbedBody, draft: Draft, surround: Surround) {
    this.#draft = draft;
    this.#surround = surround;
    this.#code = new ProbeCode(draft, guard);
    this.#ownName = name.slice(name.lastIndexOf(".") + 1);
    this.#survey = survey(body, this.#ownName, draft.file);
  }

  plan(fn: ts.FunctionLikeDeclaration, body: ts.ConciseBody, leading: number): void {
    // What a setter of a secret is given is one, as in the call's own arguments.
    const isSetter = typescript().isSetAccessor(fn) || /^#?set/.test(this.#ownName);
    const given = isSetter && isSecretName(this.#ownName) ? fn.parameters.flatMap((one) => declaredNames(one)) : [];
    for (const { name } of given) this.#survey.secrets.add(name);
    const fields = [...this.#survey.fields].map((name) =>
      this.#local({ name, traits: Trait.quiet | (isSecretName(name) ? Trait.secret : 0) }),
    );
    const outside = { visible: including(new Map(), fields), level: 0, inCallback: false };
    const [entry, context] = this.#entry(fn, body, ProbePlace.statement, outside);
    if (!typescript().isBlock(body)) {
      this.#surround(body, "around", `(${entry}, ${this.#begin(body, context)}, `, ")");
      this.#callbacks(body, context);
      return;
    }
    const first = body.statements[leading];
    if (first) this.#surround(first, "around", `;${entry};`);
    this.#list(body.statements, context, leading);
  }

  /** The probe that shows the parameters, and what is in scope after it. */
  #entry(fn: ts.FunctionLikeDeclaration, body: ts.Node, place: number, outside: ProbeContext): [string, ProbeContext] {
    const ts = typescript();
    // A function that is declared in the body takes the place of a parameter of its name.
    const shadowed = ts.isBlock(body) ? lexicalNames(body.statements) : [];
    const parameters = this.#declare(fn.parameters).filter(({ name }) => name !== "this" && !shadowed.includes(name));
    const variables = this.#declare(varDeclarations(body));
    const visible = including(without(outside.visible, shadowed), [...variables, ...parameters]);
    const context = { ...outside, visible };
    return [this.#code.begin(place, this.#line(fn.name ?? fn), context, parameters), context];
  }

  /** The first `unprobed` statements only declare. */
  #list(statements: readonly ts.Statement[], outside: ProbeContext, unprobed = 0): void {
    const ts = typescript();
    let context = { ...outside, visible: without(outside.visible, lexicalNames(statements)) };
    for (const [index, statement] of statements.entries()) {
      const declared = ts.isVariableStatement(statement) ? this.#variables(statement.declarationList, context) : [];
      if (index >= unprobed) {
        if (runs(statement)) this.#surround(statement, "around", `;${this.#begin(statement, context, declared)};`);
        this.#inside(statement, context);
      }
      context = { ...context, visible: including(context.visible, declared) };
    }
  }

  /** A statement that stands alone, as after `if`. `opening` runs before it. */
  #branch(statement: ts.Statement | undefined, context: ProbeContext, opening = ""): void {
    if (!statement) return;
    if (typescript().isBlock(statement)) {
      if (opening) this.#surround(statement, "inside", `${opening};`);
      this.#list(statement.statements, context);
    } else if (!typescript().isFunctionDeclaration(statement)) {
      this.#surround(statement, "around", `{ ${opening};`, " }");
      this.#list([statement], context);
    }
  }

  #inside(node: ts.Statement, context: ProbeContext): void {
    const ts = typescript();
    if (ts.isBlock(node)) this.#list(node.statements, context);
    // A label must stay next to its loop, so the probe before the label is the only one.
    else if (ts.isLabeledStatement(node)) this.#inside(node.statement, context);
    else if (ts.isIterationStatement(node, false)) this.#loop(node, context);
    else if (ts.isIfStatement(node)) {
      this.#callbacks(node.expression, context);
      this.#branch(node.thenStatement, context);
      this.#branch(node.elseStatement, context);
    } else if (ts.isSwitchStatement(node)) {
      // A jump to one case passes over the declarations of the others.
      const { clauses } = node.caseBlock;
      const visible = without(context.visible, lexicalNames(clauses.flatMap((clause) => [...clause.statements])));
      for (const clause of clauses) this.#list(clause.statements, { ...context, visible });
    } else if (ts.isTryStatement(node)) {
      this.#branch(node.tryBlock, context);
      if (node.catchClause) this.#catch(node.catchClause, context);
      this.#branch(node.finallyBlock, context);
    } else if (!ts.isWithStatement(node) && runs(node)) {
      // Inside `with`, reading a name could run a getter.
      this.#callbacks(node, context);
    }
  }

  #catch(clause: ts.CatchClause, outside: ProbeContext): void {
    const declared = this.#declare(clause.variableDeclaration ? [clause.variableDeclaration] : []);
    this.#headed(clause.block, ProbePlace.statement, this.#line(clause), outside, declared);
  }

  /** A body whose head, at `line`, has given values to some locals. */
  #headed(body: ts.Statement, place: number, line: number, outside: ProbeContext, declared: Local[]): void {
    const shadowed = typescript().isBlock(body) ? lexicalNames(body.statements) : [];
    const context = { ...outside, visible: without(including(outside.visible, declared), shadowed) };
    const shown = declared.filter(({ name }) => !shadowed.includes(name));
    this.#branch(body, context, this.#code.begin(place, line, context, shown));
  }

  #loop(node: ts.IterationStatement, outside: ProbeContext): void {
    const ts = typescript();
    const { initializer, condition, incrementor, expression } = node as Partial<ts.ForStatement> & {
      expression?: ts.Expression;
    };
    const line = this.#line(node);
    const list = initializer && ts.isVariableDeclarationList(initializer) ? initializer : undefined;
    const declared = list ? this.#variables(list, outside) : [];
    const context = { ...outside, visible: including(outside.visible, declared), level: outside.level + 1 };
    if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
      const own = declared.map(({ name }) => name);
      this.#callbacks(node.expression, { ...outside, visible: without(outside.visible, own) });
      const assigned = ts.isIdentifier(node.initializer) ? outside.visible.get(node.initializer.text) : undefined;
      this.#headed(node.statement, ProbePlace.round, line, context, assigned ? [assigned] : declared);
      return;
    }
    // The type checker knows that `while (true)` does not end by itself, but only while it reads so.
    const test = [condition ?? expression].find((given) => given?.kind !== ts.SyntaxKind.TrueKeyword);
    const testsFirst = test !== undefined && !ts.isDoStatement(node);
    if (testsFirst) this.#surround(test, "around", `(${this.#code.begin(ProbePlace.round, line, context)}, `, ")");
    else if (test) this.#surround(test, "around", `(${this.#begin(test, context)}, `, ")");
    if (incrementor) this.#surround(incrementor, "around", `(${this.#code.end(ProbePlace.update, context)}, `, ")");
    if (testsFirst) this.#branch(node.statement, context);
    else this.#headed(node.statement, ProbePlace.round, line, context, []);
  }

  #callbacks(node: ts.Node, context: ProbeContext): void {
    for (const callback of loopCallbacks(node)) this.#callback(callback, context);
  }

  #callback(callback: Callback, outside: ProbeContext): void {
    const ts = typescript();
    const { body } = callback;
    const visible = without(outside.visible, ts.isArrowFunction(callback) ? [] : [...this.#survey.fields, "arguments"]);
    const around = { visible, level: outside.level + 1, inCallback: true };
    const [entry, context] = this.#entry(callback, body, ProbePlace.callback, around);
    this.#surround(
      body,
      "inside",
      `${entry}; try {`,
      `} finally { ${this.#code.end(ProbePlace.callbackEnd, context)}; }`,
    );
    this.#list(body.statements, context);
  }

  #variables(list: ts.VariableDeclarationList, { visible }: ProbeContext): Local[] {
    const declared = this.#declare(list.declarations);
    // A `var` is one local for the whole function.
    return isLexical(list) ? declared : declared.map((own) => visible.get(own.name) ?? own);
  }

  #declare(declarations: readonly Declaring[]): Local[] {
    return declarations.flatMap((declaration) => declaredNames(declaration)).map((local) => this.#local(local));
  }

  #local(local: Omit<Local, "slot">): Local {
    const { name, traits } = local;
    return { ...local, slot: this.#slots++, traits: traits | (this.#survey.secrets.has(name) ? Trait.secret : 0) };
  }

  #begin(node: ts.Node, context: ProbeContext, declared: Local[] = []): string {
    return this.#code.begin(ProbePlace.statement, this.#line(node), context, declared);
  }

  #line(node: ts.Node): number {
    return this.#draft.position(node)[0];
  }
}

/** Whether anything happens when control reaches a statement. Types and hoisted functions do not run. */
function runs(node: ts.Statement): boolean {
  const ts = typescript();
  if (ts.isLabeledStatement(node)) return runs(node.statement);
  if (ts.isVariableStatement(node) && node.modifiers) return false;
  const inert = [ts.isBlock, ts.isEmptyStatement, ts.isFunctionDeclaration, ts.isTryStatement, ts.isEnumDeclaration];
  return ![...inert, ts.isInterfaceDeclaration, ts.isTypeAliasDeclaration].some((test) => test(node));
}
