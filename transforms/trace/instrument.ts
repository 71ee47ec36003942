import type { ts } from "ts-morph";
import type { ReportOptions } from "../../src/engine/transform/define.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { Body, type FileWalk, type Guarded } from "./body.js";
import type { Draft } from "./draft.js";
import { appendMembers, fieldGuards, isWatchedLate } from "./field-guards.js";
import { functionAt } from "./functions.js";
import { hazardOf, layOut } from "./layout.js";
import { LineProbes } from "./lines/index.js";
import {
  className,
  dataFieldNames,
  dataFields,
  hasModifier,
  isStatic,
  type Member,
  memberName,
  memberOf,
} from "./members.js";
import { parameterNames } from "./parameters.js";
import { Portability } from "./portable.js";
import { TableRows } from "./rows.js";
import { isCompiledByReact, isServerFunction, whySealed, whySealedAround } from "./sealed.js";
import type { FunctionScope, Selection } from "./selection.js";
import { typeHazard } from "./type-hazards.js";
import { functionTyping, memberTyping } from "./typing.js";

const SKIP_COMMENT = /codemod-trace-skip(?![\w-])/;

/** In memory, a file is traced with the debugger hooks that it has. */
const HOOKS_HELPER = /^__hooks\d*$/;

export type Notify = (message: string, options: ReportOptions) => void;

/** A function that the walk is inside. */
interface Enclosing {
  name: string;
  isPortable: boolean;
}

/** Walks a file once, putting guards into the chosen classes and functions and listing them for the runtime. */
export class Instrumenter implements FileWalk {
  readonly path: ts.Node[] = [];
  readonly rows = new TableRows();
  /** Data fields with a skip comment, as `Class.field`. */
  readonly skippedFields: string[] = [];
  readonly #draft: Draft;
  readonly #selection: Selection;
  readonly #functions: FunctionScope;
  readonly #report: Notify;
  readonly #hasSkips: boolean;
  readonly #portability: Portability;
  readonly #lines: LineProbes | undefined;
  /** The members that get a guard once the walk reaches them. */
  readonly #guarded = new Map<ts.Node, Guarded>();
  readonly #enclosing: Enclosing[] = [];
  readonly #kinds = typescript().SyntaxKind;
  #nextClassWord = -1;

  constructor(draft: Draft, selection: Selection, functions: FunctionScope, report: Notify) {
    this.#draft = draft;
    this.#selection = selection;
    this.#functions = functions;
    this.#report = report;
    this.#hasSkips = SKIP_COMMENT.test(draft.text);
    this.#portability = new Portability(draft);
    this.#lines = selection.choices.lines.length > 0 ? new LineProbes(draft) : undefined;
  }

  visit(node: ts.Node, body: Body | undefined): void {
    const ts = typescript();
    if (!this.#lines && this.#holdsNoCode(node)) return;
    if (!body && this.#functions === "none" && this.#guarded.size === 0 && !this.#mentionsClass(node)) return;
    this.#lines?.enter(node);
    this.path.push(node);
    if (ts.isClassLike(node)) this.#class(node, body);
    else if (ts.isFunctionLike(node) || ts.isClassElement(node)) this.#ownScope(node, body);
    else if (!body?.rewrite(node)) ts.forEachChild(node, (child) => this.visit(child, body));
    if (body && ts.isStatement(node)) body.afterStatement(node);
    this.path.pop();
    this.#lines?.leave(node);
  }

  #holdsNoCode({ kind }: ts.Node): boolean {
    const { FirstNode, FirstTypeNode, LastTypeNode, InterfaceDeclaration } = this.#kinds;
    return kind < FirstNode || (kind >= FirstTypeNode && kind <= LastTypeNode) || kind === InterfaceDeclaration;
  }

  /** Most of a file lies outside classes, and this saves walking it. Nodes come in order, so the search only moves on. */
  #mentionsClass(node: ts.Node): boolean {
    if (this.#nextClassWord < node.pos) {
      const found = this.#draft.text.indexOf("class", node.pos);
      this.#nextClassWord = found < 0 ? Number.POSITIVE_INFINITY : found;
    }
    return this.#nextClassWord < node.end;
  }

  /** A function or member: its decorators and computed name run in the body around it, and the rest does not. */
  #ownScope(node: ts.Node, outer: Body | undefined): void {
    const ts = typescript();
    if (ts.isFunctionDeclaration(node) && HOOKS_HELPER.test(node.name?.text ?? "")) return;
    const found = this.#functions === "none" ? undefined : functionAt(this.path, this.#draft.file);
    if (found) {
      const isPortable = this.#isInPortable() || this.#portability.mayBeSent(found, this.path);
      this.#enclosing.push({ name: found.name, isPortable });
      this.#planFunction(found);
    }
    const guarded = this.#guarded.get(node);
    ts.forEachChild(node, (child) => {
      if (child === guarded?.member.fn.body) new Body(guarded, this.#draft, this).guard();
      else this.visit(child, ts.isDecorator(child) || ts.isComputedPropertyName(child) ? outer : undefined);
    });
    this.#guarded.delete(node);
    if (found) this.#enclosing.pop();
  }

  #isInPortable(): boolean {
    return this.#enclosing.at(-1)?.isPortable ?? false;
  }

  #planFunction(member: Member): void {
    const draft = this.#draft;
    const selection = this.#selection;
    const { name } = member;
    if (!selection.wantsFunction(name, this.#functions) || !this.#hasEvents(member) || this.#isLeftOut()) return;
    // What a decorator is given is metadata, which compilers and frameworks read.
    if (this.path.some(typescript().isDecorator)) return;
    const names = draft.toolchain.reactCompiler ? this.#enclosing.map((around) => around.name) : [];
    if (isCompiledByReact(names, draft) && !selection.namesFunction(name)) {
      this.#warn(
        member.element,
        name,
        "React Compiler would stop memoizing the component or hook; name it with --function to accept that",
      );
      return;
    }
    const typing = functionTyping(member, this.path, draft);
    this.#plan(member, "", { typing, self: "null", isPortable: this.#isInPortable() });
  }

  #class(node: ts.ClassLikeDeclaration, outer: Body | undefined): void {
    const name = className(node, this.path.slice(0, -1));
    const added = this.#selection.wantsClass(name) && !this.#isLeftOut() ? this.#planClass(node, name) : [];
    typescript().forEachChild(node, (child) => this.visit(child, outer));
    appendMembers(node, added, this.#draft);
  }

  /** Numbers the guards of a class, before those of anything inside it, and gives the members to add. */
  #planClass(node: ts.ClassLikeDeclaration, name: string): string[] {
    const draft = this.#draft;
    const selection = this.#selection;
    const members = node.members.flatMap((element) => memberOf(element, node, draft.file) ?? []);
    const wanted = members.filter((member) => selection.wantsMember(name, member.name) && this.#hasEvents(member));
    const watchesFields = selection.choices.fields && this.#wantsFields(node, name);
    const isPortable = this.#isInPortable();
    this.rows.openClass(name, draft.position(node.name ?? node));
    // Changes to fields are looked for, and put down to a call, at every guard. The runtime keeps the unwanted ones quiet.
    for (const member of watchesFields ? members : wanted) {
      if (this.#isSkipped(member.element)) continue;
      const typing = memberTyping(member, node.members, draft);
      this.#plan(member, name, { typing, self: member.isStatic ? "null" : "this", isPortable }, node);
    }
    if (!watchesFields) return [];
    const sealed = isPortable ? "it may be sent elsewhere as text" : whySealedAround(this.path, draft);
    if (sealed) this.#warn(node, `The first value of each field of ${name}`, sealed);
    return sealed ? [] : fieldGuards(node, draft).map((guard) => guard.code(this.rows.add(name, guard.row)));
  }

  /** Gives a body its number and its row, or says why it can take no guard. */
  #plan(
    member: Member,
    ownerName: string,
    known: Pick<Guarded, "typing" | "self" | "isPortable">,
    owner?: ts.ClassLikeDeclaration,
  ): void {
    const draft = this.#draft;
    const at = (member.element as ts.NamedDeclaration).name ?? member.element;
    const source = draft.sourceFileOf(at);
    if (source === false) return;
    const shown = ownerName ? `${ownerName}.${member.name}` : member.name;
    const layout = layOut(member, owner, draft);
    const hazard =
      whySealed(member, this.path, draft) ?? hazardOf(member, layout, draft) ?? typeHazard(member, known.typing, draft);
    if (hazard) {
      this.#warn(member.element, shown, hazard);
      return;
    }
    const passesParameters = member.role === "method" && isServerFunction(member.fn, draft);
    const guarded: Member = passesParameters ? { ...member, role: "arrow" } : member;
    const role = guarded.role === "derived" && !layout.enclosesSuper ? "constructor" : guarded.role;
    const site = this.rows.add(
      ownerName,
      [member.isStatic ? `static ${role}` : role, member.name, ...draft.position(at), ...parameterNames(member)],
      source,
    );
    const self = passesParameters ? "null" : layout.enclosesSuper ? "() => this" : known.self;
    const { typing, isPortable } = known;
    this.#guarded.set(member.fn, { member: guarded, layout, site, typing, self, isPortable });
    if (this.#lines && this.#selection.wantsLines(ownerName, member.name)) {
      this.#lines.plan(member.fn, { name: shown, guard: draft.names.guard, leading: layout.leading });
    }
  }

  #warn(element: ts.Node, name: string, reason: string): void {
    const at = this.#draft.start((element as ts.NamedDeclaration).name ?? element);
    this.#report(`${name} is not traced: ${reason}.`, { at, level: "warning", rule: "not-traced" });
  }

  #hasEvents({ role }: Member): boolean {
    const { events } = this.#selection.choices;
    if (role === "get" || role === "set") return events.includes(role);
    return events.includes("call") || events.includes("return") || events.includes("raise");
  }

  #wantsFields(node: ts.ClassLikeDeclaration, name: string): boolean {
    const draft = this.#draft;
    const selection = this.#selection;
    const wanted = dataFieldNames(node, draft.file).filter((field) => selection.wantsMember(name, field));
    if (wanted.length === 0 && selection.choices.members.length > 0) return false;
    const fields = dataFields(node, draft.file);
    const skipped = fields.filter((field) => this.#isSkipped(field));
    this.skippedFields.push(...skipped.map((field) => `${name}.${memberName(field, draft.file)}`));
    if (isWatchedLate(node, draft) && !fields.every(isStatic)) {
      const message = `The fields of ${name} are watched only from its first traced call, as it has no constructor.`;
      this.#report(message, { at: draft.start(node.name ?? node), level: "info", rule: "late-fields" });
    }
    return true;
  }

  /** Whether the node being visited is only declared, or lies under a skip comment. */
  #isLeftOut(): boolean {
    return this.path.some((node) => hasModifier(node, this.#kinds.DeclareKeyword) || this.#isSkipped(node));
  }

  /** A skip comment counts above a node or just before it, but not at the end of the line before. */
  #isSkipped(node: ts.Node): boolean {
    if (!this.#hasSkips || typescript().isSourceFile(node)) return false;
    const trivia = this.#draft.trivia(node);
    return SKIP_COMMENT.test(node.pos === 0 ? trivia : trivia.replace(/^.*\r?\n/, ""));
  }
}
