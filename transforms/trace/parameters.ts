import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import type { Draft } from "./draft.js";
import type { Member } from "./members.js";
import { boundNames } from "./scope.js";

function realParameters(member: Member): ts.ParameterDeclaration[] {
  return member.fn.parameters.filter(({ name }) => !(typescript().isIdentifier(name) && name.text === "this"));
}

/** The names by which the runtime spots secret arguments. An object pattern needs none, as its keys are captured. */
export function parameterNames(member: Member): string[] {
  return realParameters(member).map(({ name, dotDotDotToken }) => {
    const words = typescript().isObjectBindingPattern(name) ? "" : boundNames(name).join(" ");
    return dotDotDotToken ? `...${words}` : words;
  });
}

/** An expression for the arguments of the running call. */
export function argumentList(member: Member, draft: Draft): string {
  if (member.role === "arrow") return `[${realParameters(member).map(rebuild).join(", ")}]`;
  // TypeScript gives a JavaScript function that mentions `arguments` a rest parameter, but does not look into arrows.
  return draft.isTyped && !draft.isTypeScript ? "(() => arguments)()" : "arguments";
}

/** Puts a parameter together again from the variables that it was taken apart into. */
function rebuild(element: ts.ParameterDeclaration | ts.ArrayBindingElement): string {
  const ts = typescript();
  if (ts.isOmittedExpression(element)) return "void 0";
  const { name } = element;
  const spread = element.dotDotDotToken ? "..." : "";
  if (ts.isIdentifier(name)) return spread + name.text;
  if (ts.isArrayBindingPattern(name)) return `${spread}[${name.elements.map(rebuild).join(", ")}]`;
  const properties = new Map<string, string>();
  for (const inner of name.elements) {
    const key = inner.propertyName ?? inner.name;
    // A computed key would run twice, and `__proto__` would set the prototype.
    if (!("text" in key) || key.text === "__proto__") continue;
    const isShort = !inner.propertyName;
    properties.set(
      key.text,
      isShort ? rebuild(inner) : `${ts.isIdentifier(key) ? key.text : quote(key.text)}: ${rebuild(inner)}`,
    );
  }
  return `{ ${[...properties.values()].join(", ")} }`;
}

/** JSON in plain ASCII, which is one line of valid code in a file of any encoding. */
export function quote(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
