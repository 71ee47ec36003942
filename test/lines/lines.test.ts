import { expect, test } from "vitest";
import { withoutSecrets } from "../../src/runtime/lines-source.js";
import { compile } from "../support/compiler.js";
import { project } from "../support/project.js";
import { recordLines, runScript, story, toJavaScript, withLines } from "./support.js";

const code = (...lines) => lines.join("\n");

test("each line that runs, each local that changes, and the calls of each line", async () => {
  const program = code(
    "function f(items, rate = 2) {",
    "  let total = 0",
    "  for (const item of items)",
    "    if (item > 1) total += price(item)",
    "    else continue",
    "  return total * rate",
    "}",
    "function price(item) { return item * 2 }",
    "function main() { return f([1, 4]) }",
  );
  expect(await story(program)).toEqual([
    "f([1, 4]) → 16",
    "1│ items = [1, 4], rate = 2",
    "2│ total = 0",
    "3│ item = 1",
    "4│",
    "5│",
    "3│ item = 4",
    "4│ total = 8",
    "price(4) → 8",
    "6│",
  ]);
});

test.each([
  ["let i = 0; while (i++ < 1)\nn += 2", ["2│ i = 1", "3│ n = 2", "2│ i = 2"]],
  ["for (var i = 0; i < 1; i++)\nn += 2", ["2│ i = 0", "3│ n = 2", "2│ i = 1"]],
  ["for (var x of [5, 6])\nn++", ["2│ x = 5", "3│ n = 1", "2│ x = 6", "3│ n = 2"]],
  ["do\nn++\nwhile (n < 2)", ["2│", "3│ n = 1", "4│", "2│", "3│ n = 2", "4│"]],
  ["{ let n = 5\nn++ }\nn", ["2│ n = 5", "3│ n = 6", "4│"]],
  ["try { const a = (n++, null.x) }\ncatch ({ name }) {\n}", ["2│ n = 1", '3│ name = "TypeError"']],
  ["switch (n) {\ncase 1: let a\ncase 0: n = 7 }", ["2│", "4│ n = 7"]],
  ["const list = []\nlist.push(n)", ["2│ list = []", "3│ list = [0]"]],
  [
    "const sum = [3, 4].reduce((s, x) => {\nn++\nreturn s + x }, 0)",
    ["2│ s = 0, x = 3", "3│ n = 1", "4│", "2│ s = 3, x = 4", "3│ n = 2", "4│", "2│ sum = 7"],
  ],
])("a change is put down to the line that made it: %j", async (body, expected) => {
  expect((await story(`function f(n) {\n${body} }\nconst main = () => f(0)`)).slice(2)).toEqual(expected);
});

test("a long object shows the part that changed, and so does `this`, with its private fields", async () => {
  const program = code(
    "class Cart { size = 0; #total = 0; get #loud() { throw 1 } f(order) {",
    "  order.items[0].count++",
    "  order.items.push(7)",
    "  delete order.customer",
    "  this.size = 2",
    "  this.#total += 8; if (!order) this.#loud",
    "} }",
    'const main = () => new Cart().f({ customer: "a rather long name of a customer", items: [{ count: 1 }] })',
  );
  expect((await story(program)).slice(2)).toEqual([
    "2│ order.items[0].count = 2",
    "3│ order.items[1] = 7",
    "4│ order = { items: [{ count: 2 }, 7] }",
    "5│ this.size = 2",
    "6│ this.#total = 8",
  ]);
});

test("a long loop keeps its first and last rounds, and says what the rest changed", async () => {
  const program =
    "function f() { let odd\nfor (const i of Array(1000).keys())\nif (i === 500) odd = i\n}\nconst main = f";
  const round = (i) => [`2│ i = ${i}`, "3│"];
  expect((await story(program)).slice(2).map((line) => line.replace(/ +/g, " "))).toEqual([
    ...[0, 1, 2, 3, 4].flatMap(round),
    "2│ … 990 more rounds odd = 500, i = 994",
    ...[995, 996, 997, 998, 999].flatMap(round),
  ]);
});

test("nested loops each keep their ends", async () => {
  const loops = "for (const i of Array(50).keys())\nfor (const j of Array(50).keys())\nsum++";
  const { calls } = await recordLines(`function f(sum) {\n${loops}\n}\nconst main = () => f(0)`);
  expect(calls.lines(0).filter(({ line }) => line === 4)).toHaveLength(100);
  expect(calls.values[calls.lines(0).at(-1).changes]).toBe('{"sum":2500}');
});

test("calls that run at the same time keep their own lines", async () => {
  const program = "async function f(n) {\nconst m = await n\nn += m }\nconst main = () => Promise.all([f(1), f(5)])";
  expect((await story(program)).filter((line) => line.includes("│"))).toEqual([
    ...["1│ n = 1", "2│ m = 1", "3│ n = 2"],
    ...["1│ n = 5", "2│ m = 5", "3│ n = 10"],
  ]);
});

test("what a secret's setter is given is hidden", async () => {
  const program = code(
    "function setPassword(value) {",
    "  return value.length",
    "}",
    'const main = () => setPassword("second-secret")',
  );
  const lines = (await story(program, { lines: ["setPassword"] })).join("\n");
  expect(lines).toContain("value = [hidden]");
  expect(lines).not.toContain("second-secret");
});

test("secrets are hidden: by name, by what they are taken from, and inside other values", async () => {
  const program = code(
    "function f(apiKey, user) {",
    "  const { password: p } = user, q = user.password; let r; r = getToken()",
    '  const request = { line: "Bearer " + apiKey }',
    "}",
    'function getToken() { const t = "third-" + "secret"; return t }',
    'const main = () => f("first-secret", { password: "2nd" })',
  );
  const lines = await story(program, { lines: ["f", "getToken"] });
  expect(lines.join("\n")).not.toMatch(/-secret|2nd/);
  expect(lines).toContain("2│ p = [hidden], q = [hidden], r = [hidden]");
  expect(lines).toContain('3│ request = { line: "Bearer [hidden]" }');
});

test.each([
  ['const apiKey: string = "sk-1";', 'const apiKey: string = "[hidden]";'],
  ["{ 'x-api-key': 'sk-1', name: 'Zoë' }", "{ 'x-api-key': '[hidden]', name: 'Zoë' }"],
  ['a.password ??= "sk-1"', 'a.password ??= "[hidden]"'],
  ["secret = process.env.S ?? `sk-1`", "secret = process.env.S ?? `[hidden]`"],
  ['if (token === "word") tokenizer = "fast"', 'if (token === "word") tokenizer = "fast"'],
])("source loses the strings of secrets: %s", (source, expected) => {
  expect(withoutSecrets(source)).toBe(expected);
});

test.each([
  ["a read in a dead zone still throws", "let a = 1; { try { a } catch (e) { return e.name } let a = 2 }"],
  ["a class shadows too", "let A = 1; { let seen = 2; class A {} return typeof A }"],
  ["a directive stays one", '"use strict"\nreturn this === undefined'],
  ["a late string is no directive", ';"use strict"\nreturn this === undefined'],
  [
    "closures keep their round",
    "const fs = []; for (let i = 0; i < 2; i++) fs.push(() => i); return fs.map((g) => g())",
  ],
  ["an else keeps its if", "if (1) if (0) return 1; else return 2; return 3"],
  [
    "getters and traps do not run",
    "let n = 0; const o = { get x() { n++ } }, p = new Proxy({}, { ownKeys() { n++; return [] } }); o.y = 1; return n",
  ],
  ["nor does one inside `with`", "let n = 0, x; with ({ get x() { return n++ } }) { n; n } return n"],
  ["a function as a branch", "if (1) function g() { return 4 }\nreturn g()"],
  [
    "a callback that is sent as text",
    "const db = { map: (g) => (0, eval)(`(${g})`)(2) }; return db.map((x) => { const y = x; return y + 1 })",
  ],
  [
    "a callback that runs after the call",
    "let later; ({ map(g) { later = g } }).map((x) => { return x }); return Promise.resolve(3).then(later)",
  ],
  ["a function keeps its name", "const g = () => {}; for (let h = () => {}; ; ) return [g.name, h.name]"],
  ["a full stack", "function down(n) { let m = n + 1; return down(m) } try { down(0) } catch (e) { return e.name }"],
])("%s", async (_, body) => {
  const program = `function f() { ${body} }\nconst main = () => f()`;
  const { result, calls } = await recordLines(program, { functions: false, function: "f" });
  expect(result).toEqual(await runScript(program));
  expect(calls.lines(0).length).toBeGreaterThan(0);
});

test("Svelte's runes are not read, as a read would subscribe or compute", () => {
  const traced = withLines(
    "class A { #n = $state(0); f() { const twice = $derived.by(g), plain = this.#n; return twice } }",
  );
  expect(traced.match(/"(twice|plain|this.#n)", /g)).toEqual(['"plain", ', '"plain", ']);
});

const TYPED = `
class Base { constructor(public id: number) {} }
export class Sub extends Base {
  #n = 0;
  constructor(private readonly name: string) { const id = name.length; super(id); this.#n = id; }
  size(): number { this.#n++; return this.#n + this.name.length; }
}
function assertText(value: unknown): asserts value is string { if (typeof value !== "string") throw new Error(); }
export function f(this: void, input: string | undefined, kind: "a" | "b") {
  type Pair = [number, number];
  interface Box { pair: Pair }
  const enum Step { one = 1 }
  enum Colour { red }
  function twice(n: number): number;
  function twice(n: any) { return n * 2; }
  let evolving, late: number;
  const list = [];
  list.push(twice(Step.one));
  evolving = list.map((n) => { const m = n + Colour.red; return m; });
  late = <number>evolving[0];
  assertText(input);
  let node: { next?: typeof node } | undefined = {};
  while (node !== undefined) node = node.next;
  const box = { pair: [late, input.length] } satisfies Box;
  switch (kind) { case "a": return box; case "b": break; default: kind satisfies never; }
  while (true) if (late++ > 3) return box;
}
export const short = (n: number) => [n].map((m) => { return m + 1; });
`;

test("TypeScript gains no error and keeps its declarations, as ts-node and ts-jest check traced code", () => {
  const strict = { strict: true, noUnusedLocals: true, noImplicitReturns: true, allowUnreachableCode: false };
  const typed = project({
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...strict, target: "es2022", types: [] } }),
    "plain.ts": TYPED,
    "traced.ts": withLines(TYPED, { path: "/project/a.ts" }),
  });
  const { errors, declarations } = compile(typed);
  expect(errors).toBe("");
  expect(declarations["traced.d.ts"]).toBe(declarations["plain.d.ts"]);
});

test("TypeScript's own statements are passed over", async () => {
  const program = `${TYPED.replaceAll("export ", "")}\nconst main = () => [f("tea", "b"), new Sub("x").size(), short(1)];`;
  const { result, calls } = await recordLines(program, { path: "/project/a.ts", lines: "*" });
  expect(result).toEqual(runScript(toJavaScript(program, "a.ts")));
  const ran = calls.lines(0).map(({ line }) => line);
  expect(ran.slice(0, 4)).toEqual([9, 16, 17, 18]);
  expect(calls.values[calls.lines(0)[3].changes]).toBe('{"list":[2]}');
});
