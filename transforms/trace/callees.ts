// What a call does with a function that it is given, as far as the name of what is called tells.
import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import { unveil } from "./members.js";

const words = (list: string): Set<string> => new Set(list.split(" "));

/** They call it for each item, or to get one value, so its calls would only be noise. */
export const ITERATORS = words(
  "map flatMap filter forEach each find findIndex findLast findLastIndex some every reduce reduceRight sort toSorted " +
    "sortBy orderBy groupBy keyBy partition from fromAsync replace replaceAll mapValues forEachChild Promise",
);

/** They call it when something happens, and what they give back is not that function. */
export const LISTENERS = words(
  "use on once get post put patch delete all route listen subscribe addListener addEventListener createServer serve " +
    "handle action onError notFound setTimeout setInterval setImmediate requestAnimationFrame",
);

/** They give back a function that stands for the one they were given. */
export const WRAPPERS = words("useCallback useEffectEvent memo forwardRef debounce throttle memoize cache");

/** The last name in what a call calls: `get` for `app.get(…)`. */
export function verbOf({ expression }: ts.CallExpression | ts.NewExpression): string {
  const ts = typescript();
  const callee = unveil(expression);
  return ts.isPropertyAccessExpression(callee) ? callee.name.text : ts.isIdentifier(callee) ? callee.text : "";
}

/** The string that a call starts with, such as a route or the name of an event. */
export function labelOf(call: ts.CallExpression | ts.NewExpression, file: ts.SourceFile): string | undefined {
  const ts = typescript();
  const first = call.arguments?.[0];
  if (first && ts.isStringLiteralLike(first)) return JSON.stringify(first.text);
  return first && ts.isTemplateExpression(first) ? first.getText(file).replace(/\s+/g, " ") : undefined;
}

/** A short name for what is called or assigned to, without the arguments of calls on the way. */
export function calleePath(node: ts.Expression, file: ts.SourceFile): string {
  const ts = typescript();
  const steps: string[] = [];
  for (let at = unveil(node); ; at = unveil((at as ts.CallExpression).expression)) {
    if (ts.isPropertyAccessExpression(at)) steps.push(`.${at.name.text}`);
    else if (ts.isElementAccessExpression(at))
      steps.push(`[${at.argumentExpression.getText(file).replace(/\s+/g, " ")}]`);
    else if (ts.isCallOrNewExpression(at)) steps.push(`(${labelOf(at, file) ?? ""})`);
    else if (!ts.isNonNullExpression(at) && !ts.isAwaitExpression(at)) {
      const root = ts.isIdentifier(at) ? at.text : "";
      // In a chain such as `app.get(…).post(…).put`, the calls between say nothing about the last.
      const isChain =
        steps.filter((step) => step.startsWith("(")).length > 1 || /^\.(get|post|use)$/.test(steps[2] ?? "");
      const kept = isChain && steps[1]?.startsWith("(") ? steps.slice(0, 1) : steps.reverse();
      return (root + kept.join("")).replace(/^\./, "");
    }
  }
}
