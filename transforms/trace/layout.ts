import type { ts } from "ts-morph";
import { isDirective } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Draft } from "./draft.js";
import { isLoopCarried } from "./loop-await.js";
import { hasModifier, isStatic, type Member, unveil } from "./members.js";
import { boundNames, forEachOwnNode, varNames } from "./scope.js";

/** Where a guard goes in a body. */
export interface Layout {
  /** How many statements stay in front of it: directives, or all up to `super()`. */
  leading: number;
  /** Whether `super()` runs inside it, so that `this` is not there yet. */
  enclosesSuper: boolean;
}

export function layOut(member: Member, owner: ts.ClassLikeDeclaration | undefined, draft: Draft): Layout {
  const ts = typescript();
  const { body } = member.fn;
  if (!ts.isBlock(body)) return { leading: 0, enclosesSuper: false };
  if (
    owner &&
    member.role === "derived" &&
    (draft.isTyped || draft.isTypeScript) &&
    initializesAfterSuper(member, owner)
  ) {
    const index = body.statements.findIndex(isSuperCall);
    if (index >= 0) return { leading: index + 1, enclosesSuper: false };
  }
  const first = body.statements.findIndex((node) => !isDirective(node));
  return { leading: first < 0 ? body.statements.length : first, enclosesSuper: member.role === "derived" };
}

/** TypeScript puts code after `super()` in such a class, and then forbids that call inside a `try`. */
function initializesAfterSuper(member: Member, owner: ts.ClassLikeDeclaration): boolean {
  const ts = typescript();
  const needsCode = (element: ts.ClassElement): boolean =>
    (element.name !== undefined && ts.isPrivateIdentifier(element.name)) ||
    hasModifier(element, ts.SyntaxKind.Decorator) ||
    (ts.isPropertyDeclaration(element) && !isStatic(element) && element.initializer !== undefined);
  return owner.members.some(needsCode) || member.fn.parameters.some((parameter) => parameter.modifiers);
}

function isSuperCall(statement: ts.Statement): boolean {
  const ts = typescript();
  const call = ts.isExpressionStatement(statement) ? unveil(statement.expression) : undefined;
  return call !== undefined && ts.isCallExpression(call) && call.expression.kind === ts.SyntaxKind.SuperKeyword;
}

/** Why a guard would change what this member does, if it would. */
export function hazardOf(member: Member, layout: Layout, draft: Draft): string | undefined {
  const ts = typescript();
  const { body } = member.fn;
  if (!ts.isBlock(body)) return undefined;
  const guarded = body.statements.slice(layout.leading);
  const hoisted = redeclaredFunction(member, body, guarded, draft);
  if (hoisted) return `it declares ${hoisted} twice, which a \`try\` block does not allow`;
  const evaluates = guarded.some(ts.isFunctionDeclaration) && !ts.isExternalModule(draft.file);
  if (evaluates && /(?<![\w$.])eval\(/.test(draft.source(body))) {
    return "its `eval` may declare one of its functions again, which a `try` block does not allow";
  }
  const early = layout.leading > 0 && usedEarly(body.statements.slice(0, layout.leading), guarded, draft);
  if (early) return `code up to \`super()\` uses ${early}, which is declared after it`;
  return hasModifier(member.fn, ts.SyntaxKind.AsyncKeyword) ? asyncHazard(body, draft) : undefined;
}

function redeclaredFunction(member: Member, body: ts.Block, guarded: ts.Statement[], draft: Draft): string | undefined {
  const ts = typescript();
  const functions = guarded
    .filter(ts.isFunctionDeclaration)
    .flatMap((fn) => (fn.body && fn.name ? [fn.name.text] : []));
  if (functions.length === 0) return undefined;
  const variables = varNames(body);
  // In sloppy code, a function in a block assigns to the body's one of its name, and `arguments` follows a parameter.
  if (!ts.isExternalModule(draft.file)) {
    forEachOwnNode(body, (node) => {
      if (ts.isFunctionDeclaration(node) && node.name && !guarded.includes(node)) variables.push(node.name.text);
    });
    if (/\barguments\b/.test(draft.source(body))) {
      variables.push(...member.fn.parameters.flatMap(({ name }) => boundNames(name)));
    }
  }
  return functions.find((name, index) => variables.includes(name) || functions.indexOf(name) < index);
}

function usedEarly(leading: ts.Statement[], guarded: ts.Statement[], draft: Draft): string | undefined {
  const ts = typescript();
  const code = leading.filter((node) => !isDirective(node));
  const words = new Set(
    code.flatMap((node) => draft.source(node).match(/(?<![^.]\.|[\p{ID_Continue}$])[\p{ID_Continue}$]+/gu) ?? []),
  );
  const declared = guarded.flatMap((node) => {
    if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(({ name }) => boundNames(name));
    return (node as ts.DeclarationStatement).name?.text ?? [];
  });
  return declared.find((name) => words.has(name));
}

function asyncHazard(body: ts.Block, draft: Draft): string | undefined {
  const ts = typescript();
  let hazard: string | undefined;
  forEachOwnNode(body, (node) => {
    if (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing) {
      hazard = "`await using` suspends it at a place where no code can be put";
    }
    if (!draft.isTyped || !ts.isIterationStatement(node, false)) return;
    forEachOwnNode(node, (inner) => {
      if (!ts.isVariableDeclaration(inner) || isLoopCarried(inner, node, draft) !== "immovable") return;
      hazard = "the type of an awaited value in a loop would come to depend on itself; annotate that variable";
    });
  });
  return hazard;
}
