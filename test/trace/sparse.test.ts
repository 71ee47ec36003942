import { expect, test } from "vitest";
import { traceText, untraceText } from "../support/traced.js";

const PADDING = "export const pad = () => { return 1 }\n".repeat(250);
const HIDDEN = "\nexport const a = 1\nexport class Text { m() {} }\nconst b = 2\n";

// A .tsx file is always parsed whole, so it shows what the quick way must come to.
test.each([
  ["a template", `const t = \`\${{ a: "}" }.a}${HIDDEN}\``],
  ["a comment", `/*${HIDDEN}*/ // \``],
  ["patterns with marks in them", `const r = [/\`/, /[/{]/]\nconst t = \`${HIDDEN}\`\nconst s = /\`}/`],
  ["a slash that may divide", `if (a) /\`/.test(b)\nconst t = \`${HIDDEN}\`\nif (a) /\`/.test(b)`],
  ["a slash that does", `const q = a / 2 + \`/${HIDDEN}\``],
  ["a decorator", "const d = 1\n@d\nexport class B { n = 1 }"],
  ["a namespace", "namespace N {\nexport const a = 1\nexport class B { m() {} }\n}"],
  ["its own `require`", "const require = () => {}\nconst c = 1"],
  ["a broken-up statement", "const c = [] as\nconst satisfies {}, B = class { m() {} }"],
])("a large file with %s is traced as if it were parsed whole", (_, part) => {
  const source = `${PADDING}${part}\nexport const c2 = 1\nexport class A { m() { return 1 } }\n${PADDING}`;
  const traced = (path) => traceText(source, { path, events: "all" }).text;
  expect(traced("/project/a.ts")).toBe(traced("/project/a.tsx").replace("a.tsx", "a.ts"));
  expect(untraceText(traced("/project/a.ts"), "/project/a.ts")).toBe(source);
});
