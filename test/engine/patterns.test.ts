import { describe, expect, test } from "vitest";
import { applyTransform } from "../../src/engine/transform/apply.js";
import { defineTransform } from "../../src/engine/transform/define.js";
import { replace, replaceJob } from "../../transforms/replace/job.js";
import { project } from "../support/project.js";

const apply = (text, run, path = "/p/a.tsx") => applyTransform(defineTransform(run), { path, text }, {});
const replaced = (text, pattern, replacement, path = "/p/a.tsx") =>
  applyTransform(replace, { path, text }, { pattern, replacement });

async function found(text, pattern) {
  let matches = [];
  const { notes } = await apply(text, ({ find }) => void matches.push(...find(pattern)));
  expect(notes).toEqual([]);
  matches = matches.map((match) => match.text);
  return matches;
}

describe("find", () => {
  test.each([
    ["f($A, $B)", "f( a , /* c */ b, ); f(a); f<T>(c, d); g(a, b); f(a, b, c)", ["f( a , /* c */ b, )", "f<T>(c, d)"]],
    ["f<T>($A)", "f<T>(a); f<U>(a); f(a)", ["f<T>(a)"]],
    ["f('a')", "f(\"a\"); f(`a`); f('b'); f(a); f('\\x61')", ['f("a")', "f(`a`)", "f('\\x61')"]],
    ["f($$$)", "f(f()); \\u0066(1)", ["f(f())", "f()", "\\u0066(1)"]],
    ["f($$$, 2, $$$)", "f(2); f(1, 2, 3); f(1, 3)", ["f(2)", "f(1, 2, 3)"]],
    ["$A === $A", "a.b === a . b; a === b; a == a; f<T>() === f()", ["a.b === a . b"]],
    ["$_ === $_", "a === b", ["a === b"]],
    ["$A.b", "a.b; a?.b; a['b']", ["a.b"]],
    ["-$A", "-a; +a; a - b", ["-a"]],
    ["const $A = $B", "const a = 1; let b = 1; const c: T = 1; const d = 1, e = 2", ["const a = 1;"]],
    ["new Set()", "new Set; new Set<T>(); new Set(a)", ["new Set", "new Set<T>()"]],
    ["function $F() { $$$ }", "export function a() { b } async function c() {}", ["function a() { b }"]],
    ["for (;$A;) $B", "for (a;;) b; for (;a;) b;", ["for (;a;) b;"]],
    ["{ a: $A }", "x = { 'a': 1 }; y = { a: 1, b: 2 }", ["{ 'a': 1 }"]],
    ["a: $A", "x = { a: 1, b: 2 }", ["a: 1"]],
    ["run($$$) { $$$ }", "class A { run() {} } x = { run(a) {} }", ["run() {}", "run(a) {}"]],
    ["import { $$$ } from 'a'", 'import { b } from "a"; import type { c } from "a"', ['import { b } from "a";']],
    ["old", "old(a.old, { old: 1 }, <old old='' />); // old\n'old'; let b: old", ["old", "old"]],
    ["a.B", "let c: a.B = a.B", ["a.B", "a.B"]],
    ["Array<$T>", "let a: Array<B>", ["Array<B>"]],
    ["<A $$$P>$$$C</A>", "<A b>\n  c\n</A>; <A></A>; <B></B>", ["<A b>\n  c\n</A>", "<A></A>"]],
    ["await ($A)", "async () => { await (a) }", ["await (a)"]],
    ["$state($A)", "a = $state(1); b = state(1)", ["$state(1)"]],
    ["16", "0x10; 1_6; 17", ["0x10", "1_6"]],
  ])("%s", async (pattern, text, expected) => expect(await found(text, pattern)).toEqual(expected));

  test("a match has its text, captures and nodes, and is a target", async () => {
    const { text, notes } = await apply("f(a + 1, b, c);", ({ find, edit, report }) => {
      for (const match of find("f($A, $$$REST)")) {
        const { A, REST } = match.captures;
        report([match.node.getKindName(), A.node.getKindName(), REST.count, REST.nodes[1].getText()].join(), { at: A });
        edit.replace(match, `g(${REST}, ${A.text})`);
      }
    });
    expect(text).toBe("g(b, c, a + 1);");
    expect(notes).toMatchObject([{ message: "CallExpression,BinaryExpression,2,c", column: 3 }]);
  });

  test("ts-morph can edit through the nodes of all matches", async () => {
    const run = ({ find }) => {
      for (const { node } of find("f($A)")) node.replaceWithText("longer");
    };
    expect((await apply("f(1); f(2);", run)).text).toBe("longer; longer;");
  });

  test("a file that cannot match is not parsed", async () => {
    expect(await found("essay( this does not parse", "say($A)")).toEqual([]);
    expect((await apply("say( ) )", ({ find }) => find("say($A)"))).notes).toMatchObject([{ level: "error" }]);
  });
});

describe("replace", () => {
  test.each([
    [
      "say($$$A)",
      "log.info($$$A)",
      "say<T>(\n  a, // one\n  say(b),\n);",
      "log.info<T>(\n  a, // one\n  log.info(b),\n);",
    ],
    ["say($$$A)", "log('x', $$$A)", "say(); say<T>(a /* b */, c);", "log('x'); log<T>('x', a /* b */, c);"],
    ["say($$$A)", "log($$$A, 1)", "say(); say(\n  // a\n  b, // c\n);", "log(1); log(// a\n  b /* c */, 1);"],
    ["f($A, $B)", "f($B, $A)", "f(f(1, 2), /* c */ 3)", "f(/* c */ 3, f(2, 1))"],
    ["f($A)", "wrap(f($A))", "f<T>(a)", "wrap(f<T>(a))"],
    ["f($A)", "$A", "function g() { return f(\n  // why\n  a); }", "function g() { return /* why */ a; }"],
    ["f($A)", "g()", "f(/* why */ a)", "g() /* why */"],
    ["twice($A)", "$A * 2", "twice(a + b); twice(twice(c)).d; 1 / twice(e)", "(a + b) * 2; (c * 2 * 2).d; 1 / (e * 2)"],
    [
      "id($A)",
      "$A",
      "id({}).a; () => id({}); id(1).a; new (id(f))(); -id(-a)",
      "({}).a; () => ({}); (1).a; new (f)(); - -a",
    ],
    [
      "id($A)",
      "$A",
      "id(a?.b).c; id(a || b) ?? c; id(-a) ** 2; id(a as T) | b",
      "(a?.b).c; (a || b) ?? c; (-a) ** 2; (a as T) | b",
    ],
    ["id($A)", "$A", "a\nid([b]).c\nid(function () {})", "a\n;[b].c\n;(function () {})"],
    ["id($A)", "$A", "for (let a = id(b in c); ; );", "for (let a = (b in c); ; );"],
    ["make($A)", "new $A()", "make(a.b); make(f())", "new a.b(); new (f())()"],
    ["$A && $A()", "$A?.()", "a.b && a.b(); (c && c()).d", "a.b?.(); (c?.()).d"],
    ["$A.c", "$A.d()", "a?.b.c", "a?.b.d()"],
    ["$A == $B", "$A === $B", "a /* x */ == b", "a /* x */ === b"],
    ["$A.b.b", "$A.c", "x.b.b.b.b.b", "x.b.c.c"],
    [
      "old",
      "fresh",
      "let { old } = a; b = { old, c: old.old }",
      "let { old: fresh } = a; b = { old: fresh, c: fresh.old }",
    ],
    ["var $A = $B", "let $A = $B", "export var a = 1; var b = 2\n;[b]", "export let a = 1; let b = 2\n;[b]"],
    ["f($A)", "g($A); h()", "if (a) f(1); f(2);", "if (a) { g(1); h(); } g(2); h();"],
    ["f($A)", "if ($A) g()", "if (a) f(1); else b;", "if (a) { if (1) g(); } else b;"],
    ["f($A)", "if ($A) {\n  g();\n}", "{\n  f(1);\n}", "{\n  if (1) {\n    g();\n  }\n}"],
    ["log($$$)", "", "a\n  log(1)\nif (b) log(2)\nlog(3)\n;[c]", "a\nif (b) {}\n;[c]"],
    [
      "function $F($$$P) { $$$B }",
      "const $F = ($$$P) => { $$$B };",
      "export function f(a) {\n  b; // c\n}",
      "export const f = (a) => {\n  b; // c\n};",
    ],
    ["($A) => $B", "$A => f($B)", "(a: T) => b", "(a: T) => f(b)"],
    ["Array<$T>", "$T[]", "let a: Array<B | Array<C>>", "let a: (B | C[])[]"],
    ["<Old $$$P />", "<New $$$P on />", "<Old a='1' {...b} />; <Old />", "<New a='1' {...b} on />; <New on />"],
    ["<Old />", "old()", "<p><Old /></p>", "<p>{old()}</p>"],
    ["'a'", "t('a')", '<p title="a" />', "<p title={t('a')} />"],
    ["t('$KEY')", "i18n('app.$KEY')", 't("it\'s")', "i18n('app.it\\'s')"],
    ["require('a')", "require('b')", 'const a = require(/* c */ "a")', "const a = require(/* c */ 'b')"],
    ["any", "unknown", "let a: any[];", "let a: unknown[];"],
    ["catch ($E) { $$$B }", "catch { $$$B }", "try {} catch (e) { a; }", "try {} catch { a; }"],
    ["case 1: $$$B", "case 2: $$$B", "switch (a) { case 1: b; }", "switch (a) { case 2: b; }"],
    ["@Input($$$A)", "@In($$$A)", "class A { @Input(1) a = Input() }", "class A { @In(1) a = Input() }"],
    ["kind={$A}", "variant={$A}", "<B kind={a} />", "<B variant={a} />"],
    ["<T>$C</T>", "t($C)", "<p><T>{ a }</T><T>\n  Hi\n  you\n</T></p>", '<p>{t(a)}{t("Hi you")}</p>'],
    ["<T>$$$C</T>", "t($$$C)", "[<T>{a}</T>, <T><b /></T>]", "[t(a), t(<b />)]"],
    ["<T>$C</T>", 't("$C")', '<T>\n  "Hi"\n</T>', 't("\\"Hi\\"")'],
    ["<T>$C</T>", "$C", "[-<T>{a + b}</T>, <T>Hi</T>, <p><T>Hi</T></p>]", '[-(a + b), "Hi", <p>Hi</p>]'],
    ["<T>$C</T>", "<T id={$C} />", "[<T>{a}</T>, <T>Hi</T>]", '[<T id={a} />, <T id={"Hi"} />]'],
    ["t($$$C)", "<T>$$$C</T>", "t(a)", "<T>{a}</T>"],
    ['get($O, "$P")', "$O?.$P", 'get(a, "b.c[0]")', "a?.b.c[0]"],
    ["var $A = $B", "const $A = $B", "if (a) var z = 1;", "if (a) { const z = 1; }"],
    ["f({ a: $A })", "f($A)", "f({ /* why */ a: 1 })", "f(/* why */ 1)"],
    ["log($$$)", "", "// Why.\n// eslint-disable-next-line x\n// @ts-ignore\nlog();\na;", "// Why.\na;"],
    ["if ($C) { $$$B }", "if (!$C) { $$$B }", "if (a || b) { c }", "if (!(a || b)) { c }"],
    ["while ($C) { $$$B }", "for (; $C; ) { $$$B }", "while (a) { b }", "for (; a; ) { b }"],
    ["for (;;) { $$$B }", "loop(() => { $$$B })", "for (;;) { a }\n[2].b", "loop(() => { a });\n[2].b"],
    ["for (;;) { $$$B }", "loop(() => { $$$B })", "for (;;) { a }\nb", "loop(() => { a })\nb"],
    ['<T k="$K" />', "$K", '<p><T k="hi you" /></p>', "<p>hi you</p>"],
    ["<F>$$$C</F>", "$$$C", "<p>a <F>b <i /></F>c</p>", "<p>a b <i />c</p>"],
    [
      "if ($C) { $$$B } else { $$$D }",
      "if (!$C) { $$$D } else { $$$B }",
      "if (a) { /* yes */ b } else { /* no */ c }",
      "if (!a) { /* no */ c } else { /* yes */ b }",
    ],
    ["$T | null", "Maybe<$T>", "let a: A | B | null, b: C | null;", "let a: A | B | null, b: Maybe<C>;"],
    ["() => any", "() => unknown", "let a: () => any;", "let a: () => unknown;"],
    ["Set<$T>[]", "Sets<$T>", "let a: Set<A>[];", "let a: Sets<A>;"],
    ["$A | 0", "trunc($A)", "let a: 1 | 0 = b | 0;", "let a: 1 | 0 = trunc(b);"],
    [
      "constructor() { $$$B }",
      "constructor(a) { $$$B }",
      "class A { constructor() { b } }",
      "class A { constructor(a) { b } }",
    ],
    ["$M($$$P) { $$$B }", "$M = ($$$P) => { $$$B }", "class A { f(x) { a } }", "class A { f = (x) => { a } }"],
    [
      "$A.map($X => $X.$K)",
      'pluck($A, "$K")',
      "a.map(x => x.id); a.map(x => y.id);",
      'pluck(a, "id"); a.map(x => y.id);',
    ],
    ["catch ($E) { log($E) }", "catch {}", "try {} catch (e) { log(e); }", "try {} catch {}"],
    ["f($A, $B)", "f($B, $A)", "f(a /* a */, b /* b */)", "f(b /* b */, a /* a */)"],
    ["x = $A", "({ a = 1 } = $A)", "x = b;", "({ a = 1 } = b);"],
    ["f($A)", "$A", "f(a as T) ? +b : c", "(a as T) ? +b : c"],
    ["f($A)", "g($A) // was f", "h(f(1), 2)", "h(g(1) /* was f */, 2)"],
  ])("%s → %s", async (pattern, replacement, text, expected) => {
    expect(await replaced(text, pattern, replacement)).toEqual({ text: expected, notes: [], failed: false });
  });

  test.each([
    ["f($A)", "$A", "f<T>(a)", "a", "no place for these type arguments"],
    ["f($A)", "", "a = f(1)", "a = f(1)", "only a whole statement can be removed"],
    ["f($A)", "throw $A", "a = f(1)", "a = f(1)", "only a whole statement can be replaced by a statement"],
  ])("%s → %s warns about %s", async (pattern, replacement, text, expected, message) => {
    const notes = [{ level: "warning", message: expect.stringContaining(message) }];
    expect(await replaced(text, pattern, replacement)).toMatchObject({ text: expected, notes });
  });

  test.each([
    ["say(", "a", "The pattern 'say(' does not parse, at its end. Syntax error:"],
    ["a) + (b", "a", "does not parse"],
    ["", "a", "The pattern is empty"],
    ["$A", "a", "would match everything"],
    ["a(); b()", "a", "several statements"],
    ["$$$A + 1", "a", "$$$A stands where only one node can be"],
    ["f($A, $$$A)", "a", "has both $A and $$$A"],
    ["f($ARG)", "g($ARGS)", "The replacement has $ARGS, which the pattern 'f($ARG)' does not capture"],
    ["f($$$)", "g($$$)", "does not capture"],
    ["f($A)", "g($A", "The replacement 'g($A' does not parse"],
  ])("%j → %j is refused", (pattern, replacement, message) => {
    expect(() => replaceJob(pattern, replacement)).toThrow(message);
  });

  test("carries the edits inside a capture along, and refuses those in what it replaces", async () => {
    const run = (inner) => (context) => {
      for (const match of context.find("f($A)")) context.edit.rewrite(match, "[$A, $A]");
      for (const match of context.find(inner)) context.edit.replace(match, "b");
    };
    expect((await apply("f(a + 1)", run("a"))).text).toBe("[b + 1, b + 1]");
    expect((await apply("f(a + 1)", run("f"))).notes).toMatchObject([{ message: expect.stringContaining("overlaps") }]);
  });

  test("depth costs no stack", async () => {
    const { text } = await replaced(`a${".f()".repeat(20_000)}`, "$A.f()", "$A.g()");
    expect(text).toBe(`a${".g()".repeat(20_000)}`);
  });

  test("the command takes in components, keeps encodings and counts the matches", () => {
    const files = project({
      "src/a.ts": Buffer.from("\ufeffsay(1);\r\n", "utf16le"),
      "src/B.vue": "<template>say(2)</template>\n<script setup>\nsay(say(3))\n</script>\n",
      "src/c.md": "say(4)",
    });
    const result = files.codemod(["replace", "say($$$ARGS)", "log.info($$$ARGS)", "src"]);
    expect(result).toMatchObject({ status: 0, stdout: "2 files changed (3 matches)\n", stderr: "" });
    expect(files.snapshot("src")).toEqual({
      "a.ts": Buffer.from("\ufefflog.info(1);\r\n", "utf16le").toString("latin1"),
      "B.vue": "<template>say(2)</template>\n<script setup>\nlog.info(log.info(3))\n</script>\n",
      "c.md": "say(4)",
    });
  });
});

test.each([
  [
    "an open comment",
    "const a = 1;\nconst b = `*/`;\nconst c = 2;",
    [
      ["1", "/*"],
      ["2", "*/ 2"],
    ],
  ],
  ["a statement that runs into the next", "const a = 1\nconst b = 2", [["1", "1 +"]]],
  ["a keyword for a name", "const a = 1;", [["a", "class"]]],
  ["a new name for one tag of two", "const c = <A></A>;", [["A", "B"]]],
  ["an open block", "const a = 1;\nconst b = 2;", [["const a", "{ const a"]]],
])("the output check sees %s, though it parses only what changed", async (_, text, changes) => {
  const { notes } = await apply(text, ({ find, edit }) => {
    find("const $A = $B");
    for (const [old, fresh] of changes)
      edit.replace({ start: text.indexOf(old), end: text.indexOf(old) + old.length }, fresh);
  });
  expect(notes).toMatchObject([{ message: expect.stringContaining("does not parse") }]);
});

test.each([
  "if (a) { b }",
  "while (a) { b }",
  "do { a } while (b)",
  "for (const a of b) { c }",
  "switch (a) {}",
  "try { a } finally { b }",
  "throw a",
  "class A {}",
])("%s is a pattern", async (code) => expect(await found(code, code)).toEqual([code]));

test("a call that comes to stand at the start of a constructor's name gets parentheses", async () => {
  const { text } = await replaced("new new Buffer(a).constructor(1);", "new Buffer($A)", "Buffer.from($A)");
  expect(text).toBe("new (Buffer.from(a)).constructor(1);");
});

test.each([
  ["get(...p, k); get(o, k);", "get($O, $K)", "$O[$K]", "get(...p, k); o[k];", "$O is a spread"],
  ['import { old } from "m"; old();', "old", "ns.fresh", 'import { old } from "m"; ns.fresh();', "only a name"],
  ['[<A t="a &amp; b" />, <A t="c" />];', '<A t="$T" />', 'f("$T")', '[<A t="a &amp; b" />, f("c")];', "an escape"],
  ['<A t="C:\\new" />;', '<A t="$T" />', '<A t={f("$T")} />', '<A t="C:\\new" />;', "an escape"],
  ['f("a\\n"); f("b");', 'f("$T")', '<A t="$T" />', 'f("a\\n"); <A t="b" />;', "an escape"],
  ['<A t="{a}" />;', '<A t="$T" />', "<A>$T</A>", '<A t="{a}" />;', "something else between tags"],
  ["<T>a &amp; b</T>;", "<T>$C</T>", "t($C)", "<T>a &amp; b</T>;", "an entity"],
  ["<T>a {b}</T>;", "<T>$$$C</T>", "t($$$C)", "<T>a {b}</T>;", "several children"],
  ["<T>{a}</T>;", "<T>$C</T>", 't("$C")', "<T>{a}</T>;", "is code"],
  ["<T>{/* a */}</T>;", "<T>$C</T>", "t($C)", "<T>{/* a */}</T>;", "no value"],
  ['get(a, "b-c");', 'get($O, "$P")', "$O?.$P", 'get(a, "b-c");', "no name"],
  ['on("a b");', 'on("$E")', "on$E()", 'on("a b");', "no name"],
  ["class A extends Array<B> { a: Array<C> }", "Array<$T>", "$T[]", "class A extends Array<B> { a: C[] }", "a type"],
  ["x = { f() { a } };", "f() { $$$B }", "f = () => { $$$B }", "x = { f() { a } };", "not be valid"],
  ["<A></A>;", "<A>$$$C</A>", "<B c={$$$C} />", "<A></A>;", "not be valid"],
  ['<A>"a"</A>;', "<A>$C</A>", '<B c="$C" />', '<A>"a"</A>;', "a quote"],
  ["<p>a<F>\nb\n</F></p>;", "<F>$$$C</F>", "$$$C", "<p>a<F>\nb\n</F></p>;", "another spacing"],
  [
    "export default function a() {}",
    "function $F() {}",
    "const $F = () => {}",
    "export default function a() {}",
    "not be valid",
  ],
  ["let a: A | null;", "$T | null", "f($T)", "let a: A | null;", "this is a type"],
  ["memo(() => a); x = memo(() => { b });", "memo(() => $E)", "$E", "a; x = memo(() => { b });", "a block"],
  ["enum A { B }", "enum $E { $$$M }", "const $E = { $$$M }", "enum A { B }", "an enum"],
])("a match that does not suit the replacement is left, with a warning: %s", async (text, from, to, right, why) => {
  expect(await replaced(text, from, to)).toMatchObject({
    text: right,
    notes: [{ level: "warning", message: expect.stringContaining(why) }],
  });
});

const REQUIRE = ['const $A = require("$M")', 'import $A from "$M"'];
test.each([
  [...REQUIRE, 'const a = require("a");', 'import a from "a";', 'function f() { const b = require("b"); }'],
  [...REQUIRE, 'const a = require("a");', 'import a from "a";', 'export const b = require("b");'],
  [...REQUIRE, 'const a = require("a");', 'import a from "a";', 'const { b: c } = require("b");'],
  [...REQUIRE.toReversed(), 'import a from "a";', 'const a = require("a");', 'import b, { c } from "b";'],
  [
    "module.exports = $A",
    "export default $A",
    "module.exports = a;",
    "export default a;",
    "if (a) module.exports = b;",
  ],
  ["exports.$N = $V", "export const $N = $V", "exports.a = 1;", "export const a = 1;", "exports.default = b;"],
  ["f(function ($$$P) {})", "f(($$$P) => {})", "f(function (a) {});", "f((a) => {});", "f(function (this: A) {});"],
  ["each(($X) => {})", "for (const $X of l) {}", "each((a) => {})", "for (const a of l) {}", "each((a = 1) => {})"],
])("%s → %s takes %s and leaves what would be invalid", async (from, to, good, right, bad) => {
  const warning = { level: "warning", message: expect.stringContaining("would not be valid code here") };
  expect(await replaced([bad, good, bad].join("\n"), from, to)).toMatchObject({
    text: [bad, right, bad].join("\n"),
    notes: [
      { ...warning, line: 1 },
      { ...warning, line: 3 },
    ],
  });
});

test("a suppression that loses its line gets a warning", async () => {
  const { notes } = await replaced("f(() => {\n// @ts-expect-error\nreturn a })", "() => { return $A }", "() => $A");
  expect(notes).toMatchObject([{ message: "A comment about the next line no longer stands above it" }]);
});
