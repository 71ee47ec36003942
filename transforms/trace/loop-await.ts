// In `do { const page = await list(cursor); cursor = page.next } while (cursor)`, TypeScript types `page` without
// looking at `cursor`, but only while the initializer is a plain call. Wrapped, the type would depend on itself.
// So the call gets a variable of its own: `const __tc_0 = list(cursor), page = __tc.back(await __tc.away(__tc_0))`.
import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Draft } from "./draft.js";
import { assignedWords, wordsOf } from "./scope.js";

function awaitedCall(declaration: ts.VariableDeclaration): ts.CallExpression | undefined {
  const ts = typescript();
  const { initializer, type } = declaration;
  if (type || !initializer || !ts.isAwaitExpression(initializer)) return undefined;
  return ts.isCallExpression(initializer.expression) ? initializer.expression : undefined;
}

/** Whether a declaration awaits a call whose arguments may come from the loop's last turn, and can be split. */
export function isLoopCarried(
  declaration: ts.VariableDeclaration,
  loop: ts.Node,
  draft: Draft,
): "movable" | "immovable" | false {
  const call = awaitedCall(declaration);
  if (!call) return false;
  // An argument may be worked out from an assigned variable in several steps, so any assignment counts.
  if (call.arguments.length === 0 || assignedWords(loop, draft.file).size === 0) return false;
  const head = draft.text.slice(draft.start(declaration), draft.start(call));
  const isPlain = !/\b(await|yield|class)\b/.test(draft.source(declaration.name));
  if (isPlain && !/[\r\n\u2028\u2029]/.test(head) && /\s$/.test(head)) return "movable";
  const assigned = assignedWords(loop, draft.file);
  return call.arguments.some((node) => wordsOf(draft.source(node)).some((word) => assigned.has(word))) && "immovable";
}

/** Moves `page = await ` behind the call, which stays where it is. */
export function splitAwait(declaration: ts.VariableDeclaration, draft: Draft, visit: (node: ts.Node) => void): void {
  const call = awaitedCall(declaration) as ts.CallExpression;
  const { guard } = draft.names;
  const [start, keyword, end] = [declaration, declaration.initializer as ts.Node, call].map((node) =>
    draft.start(node),
  ) as [number, number, number];
  const pending = `${guard}_${draft.temporaries++}`;
  draft.edits.push({ start, end, text: `${pending} = ` });
  visit(call);
  const [binding, awaiting] = [draft.text.slice(start, keyword), draft.text.slice(keyword, end)];
  draft.insert(call.end, `, ${binding}${draft.method("back")}(${awaiting}${draft.method("away")}(${pending}))`);
}
