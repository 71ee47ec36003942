import type { ts } from "ts-morph";
import type { ReportOptions } from "../../src/engine/transform/define.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { ClassRow, MemberRow } from "../../src/runtime/table.js";
import { Body, type Walk } from "./body.js";
import type { Draft } from "./draft.js";
import { appendMembers, fieldGuards, isWatchedLate } from "./field-guards.js";
import { hazardOf, type Layout, layOut } from "./layout.js";
import { className, dataFieldNames, dataFields, isStatic, type Member, memberName, memberOf } from "./members.js";
import { parameterNames } from "./parameters.js";
import type { Selection } from "./selection.js";

const SKIP_COMMENT = /codemod-trace-skip(?![\w-])/;

export type Notify = (message: string, options: ReportOptions) => void;

interface Guarded {
  member: Member;
  layout: Layout;
  site: number;
}

/** Walks a file once, putting guards into the chosen classes and listing them for the runtime. */
export class Instrumenter implements Walk {
  readonly path: ts.Node[] = [];
  readonly classes: ClassRow[] = [];
  /** Data fields with a skip comment, as `Class.field`. */
  readonly skippedFields: string[] = [];
  memberCount = 0;
  readonly #draft: Draft;
  readonly #selection: Selection;
  readonly #report: Notify;
  readonly #hasSkips: boolean;
  /** The owner of each function that gets a guard. */
  readonly #guarded = new Map<ts.Node, Guarded & { owner: ts.ClassLikeDeclaration }>();
  #sites = 0;
  #nextClassWord = -1;

  constructor(draft: Draft, selection: Selection, report: Notify) {
    this.#draft = draft;
    this.#selection = selection;
    this.#report = report;
    this.#hasSkips = SKIP_COMMENT.test(draft.text);
  }

  visit(node: ts.Node, body: Body | undefined): void {
    const ts = typescript();
    if (!body && this.#guarded.size === 0 && !this.#mentionsClass(node)) return;
    this.path.push(node);
    if (ts.isClassLike(node)) this.#class(node, body);
    else if (ts.isFunctionLike(node) || ts.isClassElement(node)) this.#ownScope(node, body);
    else if (!body?.rewrite(node)) ts.forEachChild(node, (child) => this.visit(child, body));
    if (body && ts.isStatement(node)) body.afterStatement(node);
    this.path.pop();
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
    const guarded = this.#guarded.get(node);
    ts.forEachChild(node, (child) => {
      if (child === guarded?.member.fn.body) {
        new Body(guarded.member, guarded.owner, this.#draft, this).guard(guarded.site, guarded.layout);
      } else {
        this.visit(child, ts.isDecorator(child) || ts.isComputedPropertyName(child) ? outer : undefined);
      }
    });
    this.#guarded.delete(node);
  }

  #class(node: ts.ClassLikeDeclaration, outer: Body | undefined): void {
    const name = className(node, this.path.slice(0, -1));
    const isChosen =
      this.#selection.wantsClass(name) && !this.#isAmbient() && !this.path.some((above) => this.#isSkipped(above));
    const added = isChosen ? this.#plan(node, name) : [];
    typescript().forEachChild(node, (child) => this.visit(child, outer));
    appendMembers(node, added, this.#draft);
  }

  /** Numbers the guards of a class, before those of any class inside it, and gives the members to add. */
  #plan(node: ts.ClassLikeDeclaration, name: string): string[] {
    const draft = this.#draft;
    const selection = this.#selection;
    const members = node.members.flatMap((element) => memberOf(element, node, draft.file) ?? []);
    const wanted = members.filter((member) => selection.wantsMember(name, member.name) && this.#hasEvents(member));
    const watchesFields = selection.choices.fields && this.#wantsFields(node, name);
    const rows: MemberRow[] = [];
    // Changes to fields are looked for, and put down to a call, at every guard. The runtime keeps the unwanted ones quiet.
    for (const member of watchesFields ? members : wanted) {
      if (this.#isSkipped(member.element)) continue;
      const layout = layOut(member, node, draft);
      const hazard = hazardOf(member, layout, draft);
      const at = member.element.name ?? member.element;
      if (hazard) {
        this.#report(`${name}.${member.name} is not traced: ${hazard}.`, {
          at: draft.start(at),
          level: "warning",
          rule: "not-traced",
        });
        continue;
      }
      this.#guarded.set(member.fn, { member, layout, owner: node, site: this.#sites++ });
      const role = member.role === "derived" && !layout.enclosesSuper ? "constructor" : member.role;
      rows.push([
        member.isStatic ? `static ${role}` : role,
        member.name,
        ...draft.position(at),
        ...parameterNames(member),
      ]);
    }
    this.memberCount += rows.length;
    const added = watchesFields ? fieldGuards(node, draft) : [];
    rows.push(...added.map((guard) => guard.row));
    if (rows.length > 0) {
      this.classes.push([name, ...draft.position(node.name ?? node), ...rows]);
    }
    return added.map((guard) => guard.code(this.#sites++));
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

  #isAmbient(): boolean {
    const ts = typescript();
    return this.path.some(
      (node) => ts.canHaveModifiers(node) && node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword),
    );
  }

  /** A skip comment counts above a node or just before it, but not at the end of the line before. */
  #isSkipped(node: ts.Node): boolean {
    if (!this.#hasSkips || typescript().isSourceFile(node)) return false;
    const trivia = this.#draft.trivia(node);
    return SKIP_COMMENT.test(node.pos === 0 ? trivia : trivia.replace(/^.*\r?\n/, ""));
  }
}
