import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { MemberRow } from "../../src/runtime/table.js";
import type { Draft } from "./draft.js";
import { dataFields, hasModifier, isDerived, isStatic, memberName } from "./members.js";

/** A member that is added to a class so that the runtime gets to see its data fields. */
export interface FieldGuard {
  row: MemberRow;
  code(site: number): string;
}

/**
 * Whether a class needs a constructor that cannot be added: a derived one would lose the types of its base's
 * parameters, and a decorated one would gain metadata. Its fields are then watched from its first traced call.
 */
export function isWatchedLate(node: ts.ClassLikeDeclaration, draft: Draft): boolean {
  const ts = typescript();
  if (node.members.some(ts.isConstructorDeclaration)) return false;
  return ((draft.isTyped || draft.isTypeScript) && isDerived(node)) || hasModifier(node, ts.SyntaxKind.Decorator);
}

export function fieldGuards(node: ts.ClassLikeDeclaration, draft: Draft): FieldGuard[] {
  const ts = typescript();
  const { helper } = draft.names;
  const position = draft.position(node.name ?? node);
  const fields = dataFields(node, draft.file);
  const guards: FieldGuard[] = [];
  if (!node.members.some(ts.isConstructorDeclaration) && !isWatchedLate(node, draft)) {
    const head = isDerived(node) ? "constructor(...args) { super(...args);" : "constructor() {";
    guards.push({ row: ["fields", "", ...position], code: (site) => `${head} ${helper}(${site}, this); }` });
  }
  const hidden = fields.filter(
    ({ name, modifiers }) => ts.isPrivateIdentifier(name) && !modifiers?.some(isAccessorKeyword),
  );
  if (hidden.length > 0 || fields.some(isStatic)) {
    const namesOf = (statics: boolean): string[] =>
      hidden.filter((field) => isStatic(field) === statics).map((field) => memberName(field, draft.file));
    const parameter = draft.isTypeScript ? "o: any" : "/** @type {any} */ o";
    const reader = (names: string[]): string =>
      names.length > 0 ? `(${parameter}) => [${names.map((name) => `o.${name}`).join(", ")}]` : "() => []";
    guards.push({
      row: ["statics", "", ...position, ...namesOf(false), ...namesOf(true).map((name) => `static ${name}`)],
      code: (site) => `static { ${helper}(${site}, this, [${reader(namesOf(false))}, ${reader(namesOf(true))}]); }`,
    });
  }
  return guards;
}

// Reading an auto-accessor could run a decorator's getter.
const isAccessorKeyword = (node: ts.Node): boolean => node.kind === typescript().SyntaxKind.AccessorKeyword;

/** Adds members at the end of a class, where its static fields have their values. */
export function appendMembers(node: ts.ClassLikeDeclaration, members: string[], draft: Draft): void {
  if (members.length === 0) return;
  const last = node.members.at(-1);
  if (last && !(last as ts.MethodDeclaration).body) draft.terminate(last);
  draft.insert(node.members.end, ` ${members.join(" ")}`);
}
