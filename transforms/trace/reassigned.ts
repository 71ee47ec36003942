// TypeScript narrows a variable in a closure that comes after its last assignment, but an assignment inside a `try`
// counts until the end of that `try` if the variable is declared outside it. So such a parameter is declared again
// inside: `const __ta = { size }; try { let { size } = __ta; …`.
import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Draft } from "./draft.js";
import type { Member } from "./members.js";
import { assignedWords, boundNames, forEachOwnNode, varNames, wordsOf } from "./scope.js";

/** The parameters that the guarded statements both assign and use in a closure, and that a copy can stand in for. */
export function reassignedParameters({ fn }: Member, leading: readonly ts.Statement[], draft: Draft): string[] {
  const ts = typescript();
  if (!draft.isTyped || fn.parameters.length === 0) return [];
  const assigned = assignedWords(fn.body, draft.file);
  const names = fn.parameters.flatMap(({ name }) => boundNames(name)).filter((name) => assigned.has(name));
  if (names.length === 0) return [];

  const guardedFrom = leading.at(-1)?.end ?? fn.body.pos;
  const captured = new Set<string>();
  // A closure made before the guard would keep the original, and a second declaration would clash with the copy.
  const barred = new Set(varNames(fn.body));
  forEachOwnNode(fn, (node) => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) {
      for (const word of wordsOf(draft.source(node))) (node.pos < guardedFrom ? barred : captured).add(word);
    }
    if (ts.isFunctionDeclaration(node) && node.name) barred.add(node.name.text);
  });
  return names.filter((name) => captured.has(name) && !barred.has(name));
}
