import { readFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "prettier";
import { expect, test } from "vitest";
import { installed, project, repository } from "../support/project.js";
import { traceText, untraceText } from "../support/traced.js";

const path = "/project/a.ts";
const SOURCE = `export class Cart {
  add(n: number) {
    if (n < 0) return this.fail(n);
    return n + 1;
  }
  short = (n: number) => n * 2;
}
`;
const traced = traceText(SOURCE, { path }).text;

test.each([
  ["a changed expression", "n + 1", "n + 2"],
  ["a changed call", "this.fail(n)", "this.fail(-n, 0)"],
  ["a new statement", "    if (n", "    if (n > 9) return 9; // cap\n    if (n"],
  ["a new method", "  short =", "  more() {\n    return 1;\n  }\n  short ="],
  ["a renamed class", "class Cart", "class Basket"],
])("%s survives", (_, from, to) => {
  expect(untraceText(traced.replace(from, to), path)).toBe(SOURCE.replace(from, to));
});

test("code after the added function survives", () => {
  expect(untraceText(`${traced}run();\n`, path)).toBe(`${SOURCE}run();\n`);
  expect(untraceText(`${traceText(SOURCE.trimEnd(), { path }).text}\nrun();`, path)).toBe(`${SOURCE}run();`);
});

test("an arrow that gained a statement keeps its braces", () => {
  const edited = traced.replace("return __tr = n * 2", "log(n); $&");
  expect(untraceText(edited, path)).toBe(SOURCE.replace("n * 2", "{ log(n); return n * 2; }"));
});

test("guards go even when the added function was deleted", () => {
  expect(untraceText(traced.slice(0, traced.indexOf("\nfunction __trace")), path)).toBe(SOURCE);
});

test.each([
  ["in a catch", "throw __tc.raise", "log(); $&"],
  ["in a finally", "__tc.end(__tr);", "$& log();"],
  ["on an added name", "    if (n", "    log(__tr);\n$&"],
])("the user's code %s is an error, and is never dropped", (_, from, to) => {
  expect(() => untraceText(traced.replace(from, to), path)).toThrow(
    "was edited, and taking it out could lose that edit",
  );
});

test("a later format is refused", () => {
  expect(() => untraceText(traced.replaceAll("codemodKit2", "codemodKit3"), path)).toThrow("A newer release");
});

test("text that only talks about tracing is left alone", () => {
  const text = `const sample = ${JSON.stringify(traced)};\nfunction __trace() {}\n`;
  expect(untraceText(text, path)).toBe(text);
});

const REAL = [
  installed("zod/src/v3/helpers/parseUtil.ts"),
  installed("rxjs/src/internal/Subscriber.ts"),
  join(repository, "fixtures/typed/src/declared.ts"),
];

test.each(REAL)("after Prettier, untrace gives back %s as Prettier would write it", async (file) => {
  const pretty = (text) => format(text, { filepath: path, printWidth: 200 });
  const tidy = await pretty(readFileSync(file, "utf8"));
  const restored = untraceText(await pretty(traceText(tidy, { path, events: "all" }).text), path);
  expect(await pretty(restored)).toBe(tidy);
});

test("after Biome, the body loses the indentation of the guard, but a template keeps its own", () => {
  const source = "export class A {\n\tm(a: number) {\n\t\tconst text = `x\n\t\t\ty`;\n\t\treturn text + a;\n\t}\n}\n";
  const app = project({ "a.ts": source });
  app.codemod(["trace", "a.ts"]);
  app.run(installed(".bin/biome"), ["format", "--write", "a.ts"]);
  expect(app.read("a.ts")).toContain("\n\t\t\tconst text");
  app.codemod(["untrace"]);
  expect(app.snapshot()).toEqual({ "a.ts": source });
});

test("after Prettier, block comments of both styles keep their indentation", async () => {
  const source = "class A {\n  m() {\n    /* one\n       two */\n    /**\n     * three\n     */\n    f();\n  }\n}\n";
  expect(untraceText(await format(traceText(source, { path }).text, { filepath: path }), path)).toBe(source);
});

test("Biome's fixes leave the directive that the type check needs", () => {
  const app = project({ "a.ts": SOURCE });
  app.codemod(["trace", "a.ts"]);
  app.run(installed(".bin/biome"), ["check", "--write", "a.ts"]);
  expect(app.read("a.ts")).toMatch(/\/\/ @ts-ignore\n/);
  expect(app.codemod(["untrace"]).status).toBe(0);
});

test("lines that were copied into a file without their guard are restored", () => {
  const copied = "async function f(p) {\n  __tc.back(await __tc.away(p));\n  return __tr = [p];\n}\n";
  expect(untraceText(copied, path)).toBe("async function f(p) {\n  await p;\n  return [p];\n}\n");
  const own = 'let __tr; const f = () => { return __tr = "__tc.back(1)"; };';
  expect(untraceText(own, path)).toBe(own);
});

test("a line that was commented out with its wrapper gets a warning", () => {
  const files = project({ "a.ts": traced.replace("    if (n < 0)", "    // if (n < 0)") });
  expect(files.codemod(["untrace"])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^a\.ts:3:\d+: warning: This comment still holds tracing code/),
  });
});

test("build output gets a warning that its source map is stale, and a traced file with a map of its own does not", () => {
  const MAP = "//# sourceMappingURL=a.js.map\n";
  const files = project({ "built.ts": traced + MAP, "own.ts": traceText(SOURCE + MAP, { path }).text });
  expect(files.codemod(["untrace"]).stderr).toMatch(/^built\.ts: warning: .* source map no longer fits.*\n$/);
});
