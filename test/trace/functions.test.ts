import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { lineage, runMain, runTraced, traceText, untraceText } from "../support/traced.js";

/** The names in the table of a traced text, which must untrace exactly. */
function namesIn(code, options = {}) {
  const path = options.path ?? "/project/orders/index.tsx";
  const { text } = traceText(code, { functions: true, path, ...options });
  expect(untraceText(text, path)).toBe(code);
  const groups = JSON.parse(`[${/guards: \[(.*?),\s*\] }\)/s.exec(text)?.[1] ?? ""}]`);
  return groups.flatMap(([name, , , ...rows]) => rows.map((row) => (name ? `${name}::${row[1]}` : row[1])));
}

test.each([
  ["function a() { function b() {} const c = () => {}; }", "a", "b", "c"],
  ["let a = function b() {}, c = (() => 1) as F; d ||= async () => {}", "a", "c", "d"],
  ["const o = { a() {}, b: () => 1, get c() {}, d: { [e]() {} } }", "o.a", "o.b", "o.c", "o.d[e]"],
  ["export default function () {}", "orders"],
  ["export default function list() {}", "list"],
  ["export default { fetch() {} }", "orders.fetch"],
  ["module.exports = () => {}; module.exports = { a() {} }", "orders", "a"],
  ["module.exports.a = function () {}; exports.b = () => {}", "a", "b"],
  ["A.prototype.m = function () {}; A.prototype = { n() {} }; A.o = () => {}", "A.m", "A.n", "A.o"],
  ['app.get("/orders/:id", (req, res) => res.end())', 'app.get("/orders/:id")'],
  ['app.route("/a").get(() => {}); app.use((e, req, res, next) => next())', 'app.route("/a").get', "app.use"],
  ['app.post("/a", guarded(async () => {})); app.on("x", function seen() {})', 'app.post("/a")', "seen"],
  ['new Hono().get("/a", () => {}).post("/b", () => {})', 'Hono().get("/a")', 'Hono.post("/b")'],
  ["const a = memo(() => 1), b = guarded(async () => {}), c = createServer(() => {})", "a", "b", "createServer"],
  ["function A() { const b = useCallback(() => 1); useEffect(() => { b() }) }", "A", "b", "useEffect"],
  ["const auth = (role) => (req, res, next) => { next() }", "auth", "auth()"],
  ["const A = () => <b onClick={() => go()} key={() => 1} />", "A", "b.onClick"],
  ["class A { m() { const f = () => {} } n = debounce(() => 1); o = { p() {} } }", "A::m", "f", "A.n", "A.o.p"],
  [
    "xs.map((x) => { return x }).sort((a, b) => a - b); const q = p.then((x) => x).catch(() => {}); new Promise((go) => { go() })",
  ],
  ['(function () {})(); const page = () => import("./page"); function f(g = () => {});'],
  ["@Entity({ make: () => {} }) class A { @Link(() => B) b }; declare function f(): void"],
  [
    "// codemod-trace-skip\nconst a = () => { const b = () => {} };\nconst o = {\n// codemod-trace-skip\nc() {}, d() {} }",
    "o.d",
  ],
])("names in %j", (code, ...names) => {
  expect(namesIn(code)).toEqual(names);
});

test.each([
  [{ function: "find" }, "orders.find"],
  [{ function: "orders.*,price" }, "orders.find", "price"],
  [{ function: "app.get" }, 'app.get("/a,b")'],
  [{ function: 'app.get("/a,b")', member: "add" }, "Cart::add", 'app.get("/a,b")'],
  [{ exclude: ["orders.*", "app.get", "Cart"] }, "price"],
  [{ path: "/project/a.test.js" }, "Cart::add"],
  [{ path: "/project/vite.config.js", function: "price" }, "price"],
])("choosing with %j", (options, ...names) => {
  const code = 'class Cart { add() {} }\nconst orders = { find() {} }, price = () => {};\napp.get("/a,b", () => {});\n';
  expect(namesIn(code, options)).toEqual(names);
});

test("the events of functions have no class and no object", async () => {
  const { events } = await runTraced(
    `const box = { get size() { return 1 }, async fill(n) { await 0; return twice(n, undefined) } };
     function twice(n) { return n * 2 * box.size }
     const main = () => box.fill(4)`,
    { functions: true, exclude: "main" },
  );
  expect(lineage(events)).toEqual(["> box.fill4", "box.fill4 > twice4", "twice4 > box.size"]);
  expect(events.filter((event) => event.open).map((e) => [e.class, e.kind, e.instance])).toEqual([
    ["", "function", null],
    ["", "function", null],
    ["", "accessor", null],
  ]);
});

test.each([
  [
    "length and name",
    "const f = (e, req, res, next) => {}; const main = () => [f(), f.length, f.name]",
    [undefined, 4, "f"],
  ],
  [
    "parameter text",
    "const f = ({ page }, b) => page; const main = () => [f({}), /^.*?=>/.exec(f)[0]]",
    [undefined, "({ page }, b) =>"],
  ],
  ["hoisting", "function main() { return f(); function f() { return g } function g() {} }", expect.any(Function)],
  ["new", "function A(n) { this.n = new.target ? n : 0 } const main = () => new A(2).n", 2],
  ["an arrow's `arguments`", "function f() { const g = () => arguments[0]; return g(2) } const main = () => f(1)", 1],
  ["a parameter that is declared again", "function f(a) { var a; return a } const main = () => f(1)", 1],
])("%s stays", async (_, code, expected) => {
  const { result, events } = await runTraced(code, { functions: true });
  expect([result, runMain(code)]).toEqual([expected, expected]);
  expect(events.length).toBeGreaterThan(2);
});

test("comments stay with what they mark", () => {
  const code = `/*#__NO_SIDE_EFFECTS__*/ function a() { return /*#__PURE__*/ make() }
    /** @type {F} */ const b = /*#__NO_SIDE_EFFECTS__*/ () => /** @type {T} */ (make) ();`;
  const { text } = traceText(code, { functions: true });
  for (const marked of code.match(/\/\*.*?\*\/ \S+/g)) expect(text).toContain(marked);
});

describe("a function that is sent as text runs where it is sent", () => {
  test.each([
    [
      "by another file",
      "export async function read(n: number): Promise<number> { const one = () => 1; return await n + one() }",
    ],
    ["as a value", "const read = async (n: number) => n + 1; send(read)"],
    ["with what it needs", "const one = () => 1; async function read(n: number) { return n + one() } send(`${read}`)"],
    [
      "from inside another",
      "export let read; (() => { const one = () => 1; const inner = async (n) => n + one(); read = inner; inner.toString() })()",
    ],
  ])("%s", async (_, code) => {
    const { text } = traceText(`${code}\nsent(read)`, { functions: true, path: "/project/a.ts", runtime: "preloaded" });
    const keepNames = !code.includes("one");
    let source;
    const host = { module: {}, send() {}, sent: (read) => (source = String(read)) };
    runInNewContext(transformSync(text, { loader: "ts", format: "cjs", keepNames }).code, host);
    expect(source).toContain("__trace");
    expect(await runInNewContext(`(${source})(1)`, { one: () => 1 })).toBe(2);
  });

  test("one that cannot be sent gets the short guard", () => {
    const code = 'import { db } from "db"; export const a = () => db; function b() {} b(); app.on("x", () => {})';
    expect(traceText(code, { functions: true }).text).not.toContain("typeof __trace");
  });
});

test.each([
  "function a() { function h() { return 1 } { function h() { return 2 } } return h() }",
  "function a(h) { const kind = typeof arguments[0]; function h() {} return kind }",
])("a sloppy body whose function a `try` block would hide is skipped: %s", (code) => {
  expect(traceText(code, { path: "/project/a.cjs", function: "a" })).toEqual({
    text: code,
    notes: [expect.stringContaining("it declares h twice")],
  });
});
