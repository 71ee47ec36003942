// Some bodies are read by a tool other than the engine: it moves them, runs them elsewhere, or evaluates them at
// build time. A guard there would break the build, or change what the tool makes of it.
import type { ts } from "ts-morph";
import { isDirective } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { calleePath, verbOf } from "./callees.js";
import type { Draft } from "./draft.js";
import { type Member, unveil } from "./members.js";
import { forEachOwnNode, wordsOf } from "./scope.js";

/** The calls that take a function's text to another engine. */
export const SENDERS =
  "evaluate|evaluateAll|evaluateHandle|evaluateOnNewDocument|\\$\\$?eval|waitForFunction|addInitScript|" +
  "executeScript|executeAsyncScript|executeAsync|mapReduce|createKernel";

const CALLS: [verb: RegExp, callee: RegExp | undefined, reason: string][] = [
  [/^mock$/, /^jest\./, "Jest lifts it above the rest of the file, and lets it use none of the file's names"],
  [new RegExp(`^(${SENDERS})$`), undefined, "it is sent elsewhere as text"],
  [/^execute$/, /^browser\./, "it is sent elsewhere as text"],
  [
    /^(runOnUI|scheduleOnUI|useDerivedValue|useFrameCallback|useAnimated(Style|Props|Reaction|\w+Handler))$/,
    undefined,
    "it becomes a worklet, which runs in another engine",
  ],
  [
    /^(defineProps|withDefaults|defineEmits|defineOptions|defineModel|definePageMeta)$/,
    undefined,
    "the compiler lifts it out of the component",
  ],
  [/^create$/, /^stylex\./, "the compiler evaluates it at build time"],
];

/** Directives that leave a body where it is, and as it is. */
const HARMLESS = /^(use (strict|client|server|cache(: .*)?|no memo|no forget)|ng(No)?Inject)$/;

export function directivesOf(node: ts.Node): string[] {
  const ts = typescript();
  const holder = ts.isSourceFile(node) ? node : (node as ts.FunctionLikeDeclaration).body;
  const found: string[] = [];
  for (const statement of (holder as ts.Block | undefined)?.statements ?? []) {
    if (!isDirective(statement)) break;
    found.push(((statement as ts.ExpressionStatement).expression as ts.StringLiteral).text);
  }
  return found;
}

/** Next moves such a function, and forbids `this` and `arguments` in it. */
export function isServerFunction(fn: ts.Node, draft: Draft): boolean {
  return [...directivesOf(fn), ...directivesOf(draft.file)].some((text) => /^use (server|cache)\b/.test(text));
}

/** Why another tool must find this body as it was written, if one must. `path` holds the nodes above it. */
export function whySealed(member: Member, path: readonly ts.Node[], draft: Draft): string | undefined {
  if (needsTopOfBody(member, draft)) return "Svelte needs its rune at the top of the body";
  if (
    draft.isUnmapped &&
    draft.text.includes("InlineSnapshot(") &&
    draft.source(member.fn).includes("InlineSnapshot(")
  ) {
    return "the test runner finds its inline snapshot by line and column";
  }
  if (draft.toolchain.angular && isEvaluable(member, path)) return "Angular's compiler may evaluate it at build time";
  return whySealedAround(path.at(-1) === member.fn ? path : [...path, member.fn], draft);
}

/** The same for all that lies in the last node of a path. */
export function whySealedAround(path: readonly ts.Node[], draft: Draft): string | undefined {
  const ts = typescript();
  for (const [index, node] of path.entries()) {
    const directive =
      ts.isFunctionLike(node) && directivesOf(node).find((text) => /^use |worklet/.test(text) && !HARMLESS.test(text));
    if (directive) return `a compiler reads the body that is marked ${JSON.stringify(directive)}`;
    const reason =
      ts.isCallExpression(node) && node.expression !== path[index + 1] && whyArgumentsAreSealed(node, draft);
    if (reason) return reason;
  }
  return undefined;
}

function whyArgumentsAreSealed(call: ts.CallExpression, draft: Draft): string | undefined {
  const verb = verbOf(call);
  const found = CALLS.find(
    ([verbs, callee]) => verbs.test(verb) && (callee?.test(calleePath(call.expression, draft.file)) ?? true),
  );
  if (found) return found[2];
  const macros = macrosOf(draft);
  const isMacro =
    macros.length > 0 && macros.includes(calleePath(call.expression, draft.file).split(/[.([]/)[0] as string);
  return isMacro ? "a macro reads it at build time" : undefined;
}

const importedMacros = new WeakMap<Draft, string[]>();

/** The names that a file imports from Babel's macros, or as Bun's and Parcel's. */
function macrosOf(draft: Draft): string[] {
  const names =
    importedMacros.get(draft) ??
    draft.file.statements.filter(typescript().isImportDeclaration).flatMap(({ importClause, end }) => {
      const isMacro = importClause && /[./"']macro(\.js)?["']/.test(draft.text.slice(importClause.end, end));
      return isMacro ? wordsOf(draft.source(importClause)) : [];
    });
  importedMacros.set(draft, names);
  return names;
}

function needsTopOfBody({ fn }: Member, draft: Draft): boolean {
  const ts = typescript();
  if (!/\.svelte(\.|$)/.test(draft.file.fileName)) return false;
  const rune = ts.isConstructorDeclaration(fn)
    ? /^(this\b[^=]*=\s*\$(state|derived)|\$inspect\.trace)\b/
    : /^\$inspect\.trace\b/;
  return ts.isBlock(fn.body) && fn.body.statements.some((node) => rune.test(draft.source(node)));
}

/** Angular follows a call in a decorator's metadata into a function or static method that is a single `return`. */
function isEvaluable({ fn, isStatic }: Member, path: readonly ts.Node[]): boolean {
  const ts = typescript();
  const isReachable = ts.isFunctionDeclaration(fn) ? path.length === 2 : isStatic && ts.isMethodDeclaration(fn);
  const [only, more] = isReachable && ts.isBlock(fn.body) ? fn.body.statements : [];
  if (!only || more || !ts.isReturnStatement(only) || !only.expression) return false;
  const value = unveil(only.expression);
  if (ts.isArrayLiteralExpression(value) || ts.isObjectLiteralExpression(value)) return true;
  let isStaticValue = true;
  forEachOwnNode(only, (node) => {
    const callsMethod =
      ts.isCallExpression(node) &&
      !ts.isIdentifier(node.expression) &&
      !/^(concat|slice|for[A-Z].*)$/.test(verbOf(node));
    if (callsMethod || ts.isNewExpression(node) || ts.isAwaitExpression(node) || ts.isFunctionLike(node))
      isStaticValue = false;
  });
  return isStaticValue;
}

/** Whether React Compiler would take this function, or one around it, for a component or a hook. It gives up on a `try`. */
export function isCompiledByReact(names: readonly string[], draft: Draft): boolean {
  return draft.toolchain.reactCompiler && names.some((name) => /^([A-Z][\w$]*|use[A-Z0-9][\w$]*)$/.test(name));
}
