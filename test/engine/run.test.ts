import { describe, expect, test } from "vitest";
import { cli, nodes, project } from "../support/project.js";
import { COMMON_JS_AND_PACKAGED, commonJsAndPackaged } from "./support.js";

const body = '({ edit, text }) => edit.insert(text.length, "b;")';

describe.each(nodes)("on %s", (node) => {
  const run = (files, args) => files.run(node, [cli, "run", ...args]);

  test("loads every kind of file, in order, even where this package is not installed", () => {
    const transforms = {
      "t/1.ts": `import { defineTransform } from "codemod-kit";
        import { SyntaxKind } from "ts-morph";
        import { Name } from "./lib/name.js";
        import { suffix } from "./lib";
        import legacy from "./lib/legacy.cjs";
        export default defineTransform<{ to: string }>(({ sourceFile, edit, options }): void => {
          edit.replace(sourceFile.getFirstDescendantByKindOrThrow(SyntaxKind.Identifier), Name.A + options.to + suffix + legacy);
        });`,
      "t/2.mts": `export default ${body}`,
      "t/3.cts": `import path = require("node:path"); export default ${body}`,
      "t/4.js": `export default ${body}`,
      "t/5.js": `const note = \`\nimport x from "y"\`; module.exports = ${body}`,
      "t/6.ts": `module.exports = ${body} as unknown`,
      "t/7.mjs": `await 0; export default async ${body}`,
    };
    const files = project({
      ...transforms,
      "package.json": '{ "type": "commonjs" }',
      "t/lib/name.ts": 'export enum Name { A = "x" }',
      "t/lib/index.ts": 'export const suffix: string = "z";',
      "t/lib/legacy.cjs": 'module.exports = "_";',
      "src/a.ts": "a;",
    });
    const [first, ...rest] = Object.keys(transforms);
    const result = run(files, [first, ...rest.flatMap((name) => ["--next", name]), "src", "--option", "to=y"]);
    expect(result).toMatchObject({ status: 0, stdout: "1 file changed\n", stderr: "" });
    expect(files.read("src/a.ts")).toBe("xyz_;b;b;b;b;b;b;");
  });

  test("loads CommonJS that uses this package, and transforms from packages", () => {
    const files = project(commonJsAndPackaged);
    expect(run(files, COMMON_JS_AND_PACKAGED)).toMatchObject({ status: 0, stdout: "1 file changed\n" });
    expect(files.read("a.ts")).toBe("cts;cjs;esm;plain;");
  });

  test("a transform that throws names the file and its own line, and the other files go on", () => {
    const throwing = `interface Gone {\n  a: 1;\n}\nexport default function mark({ text, edit }: any) {\n  if (text) throw new Error("Boom");\n  edit.insert(0, "b;");\n}`;
    const files = project({ "t.ts": throwing, "a.ts": "a;", "b.ts": "" });
    const { status, stdout, stderr } = run(files, ["t.ts", "."]);
    expect([status, stdout, files.read("b.ts")]).toEqual([2, "1 file changed, 1 failed\n", "b;"]);
    expect(stderr).toMatch(/^a\.ts: error: Error: Boom\n {4}at .*mark \(.*t\.ts:5:19\)\n$/);
  });

  test.each([
    ["t.ts", "\nconst a = ;\nexport default a;", /^error: t\.ts:2:11: Syntax error: Expression expected\n$/],
    ["t.mjs", "\nconst a = ;\nexport default a;", /^error: t\.mjs:2:11: Syntax error: Expression expected\n$/],
    [
      "t.mjs",
      'import "./gone.js"; export default 1;',
      /^error: Cannot load t\.mjs: Cannot find module .*gone\.js.*\n$/,
    ],
    ["t.mjs", 'console.error("the program ran");', /^error: t\.mjs has no transform as its default export\n/],
    ["t.mjs", "export default (file, api) => api.jscodeshift(file);", /^error: t\.mjs takes several parameters/],
    ["t.mjs", "export const a = 1;", /^error: t\.mjs has no transform as its default export\n/],
    ["t.mjs", '\nthrow new Error("Early"); export default 1;', /^error: Error: Early\n.*t\.mjs:2:7\n$/],
    ["t.mjs", "export default () => new Promise(() => {});", /^error: The command is waiting for a promise/],
  ])("explains %s holding %j", (name, text, message) => {
    const { status, stderr } = run(project({ [name]: text, "a.ts": "" }), [name, "a.ts"]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

test.each([
  [["gone.ts", "src"], "There is no transform at gone.ts"],
  [["src", "a.mjs"], "The transform comes first"],
  [["a.mjs", "b.mjs", "src"], "write --next b.mjs"],
])("%j is refused", (args, message) => {
  const files = project({
    "a.mjs": `export default ${body}`,
    "b.mjs": "export default defineTransform()",
    "src/c.ts": "",
  });
  expect(files.codemod(["run", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("a folder's components go only to the transforms that ask for them", () => {
  const append = (mark, components) =>
    `export default { components: ${components}, run: ({ text, edit }) => edit.insert(text.length, "${mark}") }`;
  const files = project({ "a.mjs": append("a", true), "b.mjs": append("b", false), "src/A.vue": "", "B.svelte": "" });
  expect(files.codemod(["run", "a.mjs", "--next", "b.mjs", "src", "B.svelte"]).stdout).toBe("2 files changed\n");
  expect([files.read("src/A.vue"), files.read("B.svelte")]).toEqual(["a", "ab"]);
});
