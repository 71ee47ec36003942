import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { traceText } from "../support/traced.js";

const traceIn = (manifest, name, code, options = {}) =>
  traceText(code, {
    path: project({ "package.json": JSON.stringify(manifest) }).path(name),
    functions: true,
    ...options,
  });

const ANGULAR = { dependencies: { "@angular/core": "20" } };
const REACT_COMPILER = { devDependencies: { "babel-plugin-react-compiler": "1" } };

test.each([
  ['class A { m(): N { return {\n// @ts-expect-error\nn: "x" } } }', "would move to another line"],
  ['const f: F = () =>\n// @ts-ignore\n"x"', "would move to another line"],
  ['jest.mock("./mail", () => class { send() {} })', "Jest lifts it"],
  ['function f() { "worklet"; const g = () => {} }', 'marked "worklet"'],
  ['async function f() { "use workflow" }', 'marked "use workflow"'],
  ["useAnimatedStyle(() => { return {} })", "a worklet"],
  ['page.$eval("a", (a) => { return a.href })', "sent elsewhere as text"],
  ["defineProps({ a: { default: () => 1 } })", "lifts it out of the component"],
  ["const s = stylex.create({ wide: (width) => ({ width }) })", "at build time"],
  ['import preval from "preval.macro"; preval(() => { return 1 })', "a macro reads it"],
  ['const f = wrap(() => { if (a) return { kind: "a", a }; return { kind: "b" } })', "each other's keys"],
  ["function* g() { yield { a: 1 }; yield { b: 2 } }", "objects that it yields"],
  ['function f() { function q() {} eval("var q") }', "its `eval`", { name: "a.cjs", function: "f" }],
  ["const globalThis = f(); function f() {}", "its own globalThis"],
  ["const f = wrap(() => (x) => x)", "too early"],
  ["function f(): F { return class { static a = { b: (c) => c } } }", "static fields", { function: "f" }],
  ["class A { constructor(n) { this.n = $state(n) } }", "Svelte needs its rune", { name: "a.svelte.js" }],
  ["class A { static forRoot() { return { ngModule: A } } }", "Angular's compiler", { manifest: ANGULAR }],
  ["function App() { const click = () => {} }", "React Compiler", { manifest: REACT_COMPILER }],
])("%j is left as it is, with the reason", (code, reason, { manifest = {}, name = "a.ts", ...options } = {}) => {
  const { text, notes } = traceIn(manifest, name, code, options);
  expect(text).toBe(code);
  expect(notes).toContainEqual(expect.stringContaining(reason));
});

test.each([
  ["class A { m(): N {\n// @ts-expect-error\nreturn 1 } }"],
  ["function f(): N { return run(() => {\n// @ts-expect-error\ng(1) }) }"],
  ['function f() { "use strict" }'],
  ["class A { m() { let n = $state(0) } }", { name: "a.svelte.js" }],
  ["function f(a) { return a.trim() }", { manifest: ANGULAR }],
  ['vi.mock("./mail", () => class { send() {} })'],
  ["function price() {}", { manifest: REACT_COMPILER }],
  ["function App() {}", { manifest: REACT_COMPILER, function: "App" }],
])("%j is traced", (code, { manifest = {}, name = "a.ts", ...options } = {}) => {
  expect(traceIn(manifest, name, code, options)).toEqual({ text: expect.stringContaining("const __tc"), notes: [] });
});

test.each([
  'class A { static async place(n) { "use server"; return n } }',
  '"use server"; export async function place(n) { return n }',
  'export async function place(n) { "use cache"; return n }',
])("the guard in %j uses neither `this` nor `arguments`", (code) => {
  expect(traceIn({}, "a.ts", code).text).toContain("(0, null, [n])");
});

test("a file that reads RegExp.$1 gets a warning, even if nothing in it is traced", () => {
  expect(traceIn({}, "a.js", "/(a)/.test(s) && f(g(), RegExp.$1);").notes).toEqual([
    expect.stringContaining("A traced call may overwrite RegExp.$1"),
  ]);
});
