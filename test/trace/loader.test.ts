import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { traceText, untraceText } from "../support/traced.js";

const MODULE = '"use client";\nimport "./b.js";\nexport class A { m() {} }\n';
const VITE = { "vite.config.js": "" };
const manifest = (fields) => ({ "package.json": JSON.stringify(fields) });

function tracedIn(files, source = MODULE, name = "src/a.js") {
  const path = project(files).path(name);
  const { text } = traceText(source, { path });
  expect(untraceText(text, path)).toBe(source);
  return text;
}

test.each([
  ["a plain package", manifest({ type: "module" }), []],
  ["a Vite app", { ...VITE, ...manifest({ type: "module" }) }, ["import.meta.glob"]],
  ["a Vite app with Jest", { ...VITE, ...manifest({ type: "module", jest: {} }) }, ["import "]],
  [
    "one that tsc builds too",
    { ...VITE, ...manifest({}), "tsconfig.json": '{"compilerOptions":{"outDir":"a/b"}}' },
    [],
  ],
  ["webpack with CommonJS", manifest({ scripts: { build: "webpack" } }), []],
  [
    "webpack with ES modules",
    manifest({ type: "module", scripts: { build: "webpack" } }),
    ["import.meta.webpackContext"],
  ],
])("beside `require`, %s gets %j", (_, files, expected) => {
  expect(tracedIn(files).match(/import\.meta\.\w+|import (?=\S+trace\.cjs)/g) ?? []).toEqual(expected);
});

test("a library loads the runtime for the Vite app in its workspace", () => {
  const files = {
    ...manifest({ workspaces: ["*/*"] }),
    "apps/web/package.json": "{}",
    "apps/web/vite.config.ts": "",
    "packages/cart/package.json": '{ "type": "module" }',
  };
  expect(tracedIn(files, MODULE, "packages/cart/a.js")).toContain("import.meta.glob");
});

test("a script stays a script", () => {
  expect(tracedIn({ ...VITE, ...manifest({ type: "module" }) }, "class A { m() {} }")).not.toContain("import");
});

test.each([
  ["#!/usr/bin/env node\n", "#!/usr/bin/env node\n/* eslint-disable -- codemod-kit */ class"],
  ["/** @jest-pragma on */\n", "/** @jest-pragma on *//* eslint-disable"],
])("the comment for linters leaves %j first", (head, start) => {
  const text = tracedIn(manifest({ scripts: { lint: "eslint" } }), `${head}class A { m() {} }`);
  expect(text.slice(0, start.length)).toBe(start);
});

test("the file's own suppressions are paused, and text that looks like one is left alone", () => {
  const texts = "const a = ['// eslint-disable-line', `\n/* eslint-enable */`, <b>// eslint-disable</b>];";
  const source = `/* eslint-disable */\n${texts}\nclass A { m() {} } // eslint-disable-line\n`;
  const text = tracedIn(manifest({ scripts: { lint: "eslint" } }), source);
  expect(text).toContain(texts);
  expect(text.match(/paused by codemod-kit: eslint-disable/g)).toHaveLength(2);
});
