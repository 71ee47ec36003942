import { statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { project } from "../support/project.js";
import { traceText } from "../support/traced.js";

const FILES = {
  "package.json": "{}",
  "src/cart.mjs": "export class Cart { total = 0; add() {} get size() { return 0 } #log() {} }\n",
  "src/user.mjs": "export class User { add() {} }\nexport class UserStore { getUser() {} }\n",
  "src/sum.mjs": "export const sum = () => 0;\n",
  "src/sum.test.mjs": "function fake() {}\n",
  "src/types.d.ts": "export declare class Cart { add(): void }\n",
};

/** The traced members and functions, read from the tables at the ends of the files. */
function tracedMembers(app) {
  const tables = Object.values(app.snapshot("src")).flatMap(
    (text) => /guards: \[(.*?),\s*\] }\)/s.exec(text)?.[1] ?? [],
  );
  return tables
    .flatMap((table) => JSON.parse(`[${table}]`))
    .flatMap(([name, , , ...members]) => members.map((one) => (name ? `${name}.${one[1]}` : one[1])));
}

describe("choosing", () => {
  test.each([
    [[], "Cart.add Cart.size Cart.#log User.add UserStore.getUser"],
    [["--class", "User*"], "User.add UserStore.getUser"],
    [["--class", "Cart", "--class", "User", "--member", "add"], "Cart.add User.add"],
    [["--member", "Cart.#*", "--member", "get*"], "Cart.#log UserStore.getUser"],
    [["--exclude", "User", "--exclude", "Cart.add", "--exclude", "size"], "Cart.#log UserStore.getUser"],
    [["--exclude", "**/user.*"], "Cart.add Cart.size Cart.#log"],
    [["--exclude", "cart.mjs"], "User.add UserStore.getUser"],
    [["--class", "Cart", "--events", "call,return"], "Cart.add Cart.#log"],
    [["--functions", "--class", "User"], "sum User.add"],
    [["--function", "s*", "--function", "fake"], "sum fake"],
    [["--functions", "--exclude", "sum", "--class", "User", "src/sum.test.mjs"], "fake User.add"],
  ])("%j", (flags, expected) => {
    const app = project(FILES);
    expect(app.codemod(["trace", ...flags, "src"]).status).toBe(0);
    expect(tracedMembers(app).join(" ")).toBe(expected);
  });

  test.each([
    [["--class", "Crat"], 'No class matches "Crat"', 'Did you mean "Cart"?'],
    [["--class", "Cart", "--member", "ad"], 'No member of the chosen classes matches "ad"', 'Did you mean "add"?'],
    [["--member", "total"], 'No member matches "total"', "That is a data field"],
    [["--member", "sum"], 'No member matches "sum"', "That is a function. Trace it with --function."],
    [["--function", "add"], 'No function matches "add"', "Trace it with --member."],
    [["--function", "summ"], 'No function matches "summ"', 'Did you mean "sum"?'],
    [["--exclude", "Usr"], 'No class, member, function or file to exclude matches "Usr"', 'Did you mean "User"?'],
    [["--events", "calls"], 'There is no event "calls"', "Choose from call,return,raise,get,set,del, or all."],
  ])("%j is an error, and nothing is written", (flags, message, hint) => {
    const app = project(FILES);
    const before = app.snapshot();
    const { status, stdout, stderr } = app.codemod(["trace", "src", ...flags]);
    expect([status, stdout + stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stdout + stderr).toContain(hint);
    expect(app.snapshot()).toEqual(before);
  });

  test("skip comments leave out a member, a class or a file", () => {
    const app = project({
      "src/a.mjs": `// codemod-trace-skip\nexport const A = class { m() {} }\nclass B {\n  // codemod-trace-skip\n  m() {}\n  n() {} // codemod-trace-skip is not for the next line\n  o() {}\n  /* codemod-trace-skip */ p() {}\n}\n`,
      "src/b.mjs": "// codemod-trace-skip-file\nclass C { m() {} }\n",
    });
    app.codemod(["trace", "src"]);
    expect(tracedMembers(app)).toEqual(["B.n", "B.o"]);
  });

  test("stored options apply", () => {
    const app = project({ ...FILES, "package.json": '{"codemod-kit":{"trace":{"class":["User"],"functions":true}}}' });
    app.codemod(["trace", "src"]);
    expect(tracedMembers(app)).toEqual(["sum", "User.add"]);
  });

  test("with no class to trace, the summary names the flag for functions", () => {
    expect(project(FILES).codemod(["trace", "src/sum.mjs"]).stdout).toContain("add --functions to trace functions");
  });
});

test("tracing twice writes nothing, and other options replace the first", () => {
  const app = project(FILES);
  app.codemod(["trace", "src", "--class", "User"]);
  const [once, time] = [app.snapshot(), statSync(app.path("src/user.mjs")).mtimeMs];
  expect(app.codemod(["trace", "src", "--class", "User", "--check"]).status).toBe(0);
  app.codemod(["trace", "src", "--class", "User"]);
  expect(statSync(app.path("src/user.mjs")).mtimeMs).toBe(time);

  app.codemod(["trace", "src", "--events", "all", "--label", "other"]);
  app.codemod(["trace", "src", "--class", "User"]);
  expect(app.snapshot()).toEqual(once);
});

test("a label, whatever it holds, stays text", () => {
  const label = 'é"*/\n${x}\u2028\u001b[2J';
  const app = project({ "a.mjs": "class A { m() {} }\nnew A().m()\n" });
  app.codemod(["trace", "a.mjs", "--label", label]);
  expect(app.node(["a.mjs"]).stderr.split("\n")[0]).toBe('[é"*/\\n${x}\\u2028\\u001b[2J] → A.m()');
  app.node(["a.mjs"], { env: { CODEMOD_TRACE_FILE: "out.ndjson" } });
  expect(JSON.parse(app.read("out.ndjson").split("\n")[0]).label).toBe(label);
});

test("a broken file is named and left alone, and the others are traced", () => {
  const app = project({ ...FILES, "src/bad.ts": "class A {\n  m( {}\n}" });
  const { status, stdout, stderr } = app.codemod(["trace", "src", "--class", "*"]);
  expect([status, stdout + stderr]).toEqual([2, expect.stringContaining("src/bad.ts:3:1: error: Syntax error")]);
  expect([app.read("src/bad.ts"), tracedMembers(app).length]).toEqual(["class A {\n  m( {}\n}", 5]);
});

const SOURCE = "// café\nexport class A {\n\tm() {\n\t\treturn 1   // me\n\t}\n}\n";

test.each([
  ["tabs", Buffer.from(SOURCE)],
  ["a BOM", Buffer.from(`\ufeff${SOURCE}`)],
  ["CRLF", Buffer.from(SOURCE.replaceAll("\n", "\r\n"))],
  ["mixed line ends", Buffer.from(SOURCE.replace("\n", "\r\n"))],
  ["lone carriage returns", Buffer.from(SOURCE.replaceAll("\n", "\r"))],
  ["no final newline", Buffer.from(SOURCE.trimEnd())],
  ["a comment at the very end", Buffer.from(`${SOURCE}// end`)],
  ["UTF-16", Buffer.from(`\ufeff${SOURCE}`, "utf16le")],
  ["Latin-1", Buffer.from(SOURCE, "latin1")],
])("a file with %s comes back byte for byte, and nothing is left behind", (_, bytes) => {
  const app = project({ "a.ts": bytes });
  const before = app.snapshot();
  expect(app.codemod(["trace", "a.ts"]).stdout).toContain("1 file traced");
  expect(app.codemod(["untrace", "--check"]).status).toBe(1);
  app.codemod(["untrace"]);
  expect(app.snapshot()).toEqual(before);
  expect(app.codemod(["untrace", "--check"]).status).toBe(0);
});

test("the runtime stays while any file needs it", () => {
  const app = project(FILES);
  const before = app.snapshot();
  app.codemod(["trace", "src"]);
  expect(app.codemod(["untrace", "src/cart.mjs"]).stdout).toContain(".codemod-kit stays for src/user.mjs");
  app.codemod(["untrace", "src/user.mjs"]);
  expect(app.snapshot()).toEqual(before);
});

test.each([
  "class /* the */ Cart { m() {} }",
  "class\nCart<T> { m() {} }",
  "const Cart = class extends Object { m() {} }",
  "const shop = { Cart: class{ m() {} } }",
  "// a class\nclass Cart { m() {} }",
])("--class finds %j", (source) => {
  expect(traceText(source, { path: "/project/a.ts", class: "Cart" }).text).toMatch(/__trace\d*\(0/);
});

test("a class whose tracing would not fit the heap is refused, and left alone", () => {
  const source = `class A {\n${Array.from({ length: 12_000 }, (_, n) => `m${n}() {}\n`).join("")}}\n`;
  const app = project({ "a.ts": source });
  const { status, stderr } = app.codemod(["trace", "a.ts"], { env: { NODE_OPTIONS: "--max-old-space-size=128" } });
  expect([status, app.read("a.ts")]).toEqual([2, source]);
  expect(stderr).toContain("a.ts: error: With its tracing, the file is too large to parse in this process's heap");
});
