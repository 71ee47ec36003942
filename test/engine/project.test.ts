import { describe } from "vitest";
import { defineProjectTransform, defineTransform } from "../../src/index.js";
import { testTransform } from "../../src/testing/test-transform.js";

/** Without libraries, a program takes a moment and not a second. */
const config = (compilerOptions = {}, rest = {}) =>
  JSON.stringify({ compilerOptions: { module: "nodenext", noLib: true, types: [], ...compilerOptions }, ...rest });
const base = {
  "package.json": '{ "type": "module", "imports": { "#app/*": "./src/*" } }',
  "tsconfig.json": config({ paths: { "@/*": ["./src/*"], "@lib/*": ["./lib/*"] } }, { include: ["src", "lib"] }),
};

/** One case: a function of the project, the input beside `base`, and what it must give. */
function check(name, run, input, expected) {
  const transform = defineProjectTransform(({ project, ...rest }) =>
    run({ project, file: (path) => project.getSourceFileOrThrow(`./${path}`), ...rest }),
  );
  const outcome = expected instanceof RegExp ? { error: expected } : { expected };
  testTransform(transform, { name, input: { ...base, ...input }, ...outcome }, { idempotent: false });
}

describe("a move", () => {
  const uses = (name, folder = "") => `import a from "./${folder}${name}.js";
import b from '@/${folder}${name}.js';
export * from "./${folder}${name}";
import type { C } from "#app/${folder}${name}.js";
import raw from "./${folder}${name}.ts?raw";
type D = import("./${folder}${name}.js").D;
await import(\`./${folder}${name}.js\`);
vi.mock("@/${folder}${name}");
new URL("./${folder}${name}.ts", import.meta.url);
declare module "./${folder}${name}.js" {}
say("./api.js");
`;
  check(
    "keeps each import's ending, alias and quotes",
    ({ file }) => file("src/api.ts").move("lib/users.ts"),
    {
      "src/api.ts": 'import "./b.js"; import "./a.css"; import "@/b.js"; import "./built.js";',
      "src/b.ts": uses("api"),
      "src/a.css": "",
    },
    {
      "src/api.ts": null,
      "src/lib/users.ts": 'import "../b.js"; import "../a.css"; import "@/b.js"; import "../built.js";',
      "src/b.ts": uses("users", "lib/"),
    },
  );

  check(
    "reaches tests that the config leaves out, CommonJS, comments with types and components",
    ({ file }) => file("src/api.ts").move("../lib/index.ts"),
    {
      "src/api.ts": "export {};",
      "test/a.cjs":
        '/// <reference path="../src/api.ts" />\n/** @type {import("../src/api.js").A} */\nconst a = require("../src/api");',
      "src/A.vue": '<template>"@/api"</template>\n<script setup lang="ts">\nimport "@/api.js"\n</script>\n',
    },
    {
      "src/api.ts": null,
      "lib/index.ts": "export {};",
      "test/a.cjs":
        '/// <reference path="../lib/index.ts" />\n/** @type {import("../lib/index.js").A} */\nconst a = require("../lib");',
      "src/A.vue": '<template>"@/api"</template>\n<script setup lang="ts">\nimport "@lib/index.js"\n</script>\n',
    },
  );

  check(
    "of a folder takes along what is not code",
    ({ project }) => project.getDirectoryOrThrow("src/a").move("../b/c"),
    {
      "src/a/index.ts": 'import "./x.css"; import "../main.js";',
      "src/a/x.css": "p {}",
      "src/a/A.svelte": '<script>import "../main.js"</script><p/>',
      "src/main.ts": 'import "./a"; import "@/a/x.css"; import "./a/A.svelte";',
    },
    {
      "src/a/index.ts": null,
      "src/a/x.css": null,
      "src/a/A.svelte": null,
      "src/b/c/index.ts": 'import "./x.css"; import "../../main.js";',
      "src/b/c/x.css": "p {}",
      "src/b/c/A.svelte": '<script>import "../../main.js"</script><p/>',
      "src/main.ts": 'import "./b/c"; import "@/b/c/x.css"; import "./b/c/A.svelte";',
    },
  );

  check(
    "takes along declarations, mocks and snapshots",
    ({ file }) => {
      file("src/a.js").move("lib/b.js");
      file("src/a.test.ts").move("b.test.ts");
    },
    {
      "src/a.js": "",
      "src/a.d.ts": "export {};",
      "src/__mocks__/a.ts": 'import "../a.js";',
      "src/a.test.ts": 'import "./a.js";',
      "src/__snapshots__/a.test.ts.snap": "snap",
    },
    {
      "src/a.js": null,
      "src/a.d.ts": null,
      "src/__mocks__/a.ts": null,
      "src/a.test.ts": null,
      "src/__snapshots__/a.test.ts.snap": null,
      "src/lib/b.js": "",
      "src/lib/b.d.ts": "export {};",
      "src/lib/__mocks__/b.ts": 'import "../b.js";',
      "src/b.test.ts": 'import "./lib/b.js";',
      "src/__snapshots__/b.test.ts.snap": "snap",
    },
  );

  const loaders = (folder) =>
    [
      `require("${folder}/conf");`,
      `import("${folder}/A");`,
      `import(\`${folder}/\${name}.json\`);`,
      `import.meta.glob(["${folder}/*.json", "!${folder}/x.json"]);`,
      `require.context("${folder}");`,
      `new URL("${folder}/", import.meta.url);`,
      `import "${folder}/built.js";`,
    ].join("\n");
  const data = { "src/data/conf.json": "{}", "src/data/A.vue": "" };
  check(
    "follows paths without endings, globs, templates and folders, from a file",
    ({ file }) => file("src/a.ts").move("lib/a.ts"),
    { ...data, "src/a.ts": loaders("./data") },
    { "src/a.ts": null, "src/lib/a.ts": loaders("../data") },
  );
  check(
    "and into a folder",
    ({ project }) => project.getDirectoryOrThrow("src/data").move("../more"),
    { ...data, "src/a.ts": loaders("./data") },
    {
      "src/data/conf.json": null,
      "src/data/A.vue": null,
      "src/more/conf.json": "{}",
      "src/more/A.vue": "",
      "src/a.ts": loaders("./more"),
    },
  );

  check(
    "takes a folder that holds no code",
    ({ project }) => project.getDirectoryOrThrow("src/images").move("../static"),
    { "src/images/a.svg": "<svg/>", "src/a.ts": 'import "./images/a.svg";' },
    { "src/images/a.svg": null, "src/static/a.svg": "<svg/>", "src/a.ts": 'import "./static/a.svg";' },
  );

  const aliased = config({ paths: { "~/*": ["./*"] } });
  check(
    "of a package keeps its own aliases, which a later rename goes through",
    ({ project, file }) => {
      project.getDirectoryOrThrow("web").move("../site");
      file("site/a.ts").getFunctionOrThrow("f").rename("g");
    },
    { "web/tsconfig.json": aliased, "web/a.ts": "export function f() {}", "web/b.ts": 'import { f } from "~/a.js";' },
    {
      "web/tsconfig.json": null,
      "web/a.ts": null,
      "web/b.ts": null,
      "site/tsconfig.json": aliased,
      "site/a.ts": "export function g() {}",
      "site/b.ts": 'import { g } from "~/a.js";',
    },
  );

  check(
    "can be followed by another, and by a rename through nodes from before",
    ({ file }) => {
      const declaration = file("src/a.ts").getFunctionOrThrow("f");
      file("src/a.ts").move("c.ts");
      file("src/b.ts").move("a.ts");
      declaration.rename("g");
    },
    { "src/a.ts": "export function f() {}", "src/b.ts": 'import { f } from "@/a.js"; f();' },
    { "src/a.ts": 'import { g } from "@/c.js"; g();', "src/b.ts": null, "src/c.ts": "export function g() {}" },
  );
});

describe("a rename", () => {
  const before = {
    "src/api.ts": "export function fetchUser() {}\nexport const all = { fetchUser };\nall.fetchUser();",
    "src/index.ts": 'export { fetchUser, fetchUser as other } from "./api.js";',
    "src/again.ts": 'import { fetchUser } from "./index.js";\nexport { fetchUser };',
    "test/a.ts":
      'import { fetchUser } from "../src/again.js";\nimport * as api from "../src/api.js";\nconst { fetchUser: a } = api; fetchUser();',
  };
  const after = {
    ...Object.fromEntries(Object.entries(before).map(([path, text]) => [path, text.replaceAll("fetchUser", "load")])),
    "src/api.ts": "export function load() {}\nexport const all = { fetchUser: load };\nall.fetchUser();",
  };
  check(
    "goes through barrels, and keeps an object's keys",
    ({ file }) => file("src/api.ts").getFunctions()[0].rename("load"),
    before,
    after,
  );
  check(
    "can start at a use",
    ({ file }) => file("test/a.ts").getImportDeclarations()[0].getNamedImports()[0].getNameNode().rename("load"),
    before,
    after,
  );
  check(
    "of a property keeps the variables of its shorthands",
    ({ file }) => file("src/a.ts").getInterfaces()[0].getProperties()[0].rename("b"),
    { "src/a.ts": "interface A { a: 1 }\nconst f = ({ a }: A): A => ({ a });" },
    { "src/a.ts": "interface A { b: 1 }\nconst f = ({ b: a }: A): A => ({ b: a });" },
  );
  check(
    "of a package's export stays on this side",
    ({ file }) => file("src/a.ts").getImportDeclarations()[0].getNamedImports()[0].getNameNode().rename("b"),
    { "src/a.ts": 'import { a } from "p"; a;', "node_modules/p/index.d.ts": "export const a: 1;" },
    { "src/a.ts": 'import { a as b } from "p"; b;' },
  );

  const workspace = (name) => ({
    "pnpm-workspace.yaml": "packages:\n  - 'packages/*' # all\n",
    "packages/lib/package.json":
      '{ "name": "@x/lib", "exports": { ".": { "import": "./dist/index.js" }, "./*": "./dist/*.js" } }',
    "packages/lib/src/index.ts": `export function ${name}() {}`,
    "packages/app/package.json": '{ "type": "module" }',
    "packages/app/tsconfig.json": config({ paths: { "~/*": ["./*"] } }),
    "packages/app/a.ts": `export { ${name} } from "@x/lib";`,
    "packages/app/b.ts": `import { ${name} } from "~/a.js"; ${name}();`,
  });
  const rename = ({ file }) => file("packages/lib/src/index.ts").getFunctions()[0].rename("g");
  check("crosses workspace packages that are neither linked nor built", rename, workspace("f"), workspace("g"));
  check(
    "leaves their builds alone",
    rename,
    { ...workspace("f"), "packages/lib/dist/index.d.ts": "export declare function f(): void;" },
    workspace("g"),
  );
  check(
    "and a move there keeps to the package's name",
    ({ file }) => file("packages/lib/src/c.ts").move("d/e.ts"),
    { ...workspace("f"), "packages/lib/src/c.ts": "export {};", "packages/app/c.ts": 'import "@x/lib/c";' },
    {
      "packages/lib/src/c.ts": null,
      "packages/lib/src/d/e.ts": "export {};",
      "packages/app/c.ts": 'import "@x/lib/d/e";',
    },
  );
});

check(
  "files are created, copied and deleted, each in its own style, and save does no harm",
  async ({ project, file }) => {
    project.createSourceFile("src/new.ts", "export {};\n");
    project.createSourceFile("src/scratch.ts", "1").forget();
    project.getFileSystem().writeFileSync(`${file("src/a.ts").getDirectoryPath()}/notes.md`, "# A");
    file("src/a.ts").copy("deep/a.ts");
    for (const path of ["src/a.ts", "src/b.ts"]) file(path).addImportDeclaration({ moduleSpecifier: "m" });
    file("src/c.ts").delete();
    await project.save();
    file("src/b.ts").addStatements("b;");
    file("src/b.ts").forget();
  },
  { "src/a.ts": "'use client';\r\nimport './b.js';\r\n", "src/b.ts": 'import "n";\n', "src/c.ts": "" },
  {
    "src/new.ts": "export {};\n",
    "src/notes.md": "# A",
    "src/deep/a.ts": "'use client';\r\nimport '../b.js';\r\n",
    "src/a.ts": "'use client';\r\nimport './b.js';\r\nimport 'm';\r\n",
    "src/b.ts": 'import "n";\nimport "m";\nb;\n',
    "src/c.ts": null,
  },
);

describe("is refused:", () => {
  const files = {
    "src/a.ts": "",
    "src/b.ts": "",
    "src/x/a.css": "",
    "src/x/c.ts": "",
    "src/y/a.css": "1",
    "node_modules/p/a.ts": "",
  };
  const refused = (name, run, message) => check(name, run, files, message);
  refused("a move onto a file", ({ file }) => file("src/a.ts").move("b.ts"), /b\.ts exists already/);
  refused("a new file over an old one", ({ project }) => project.createSourceFile("src/y/a.css"), /already exists/);
  refused(
    "a folder over another's file",
    ({ project }) => project.getDirectory("src/x").move("../y"),
    /a\.css exists already/,
  );
  refused(
    "node_modules",
    ({ project }) => project.addSourceFileAtPath("node_modules/p/a.ts").addStatements("a;"),
    /lies in node_modules/,
  );
  refused("a place outside", ({ file }) => file("src/a.ts").move("../../a.ts"), /outside the project/);
  refused("git's own files", ({ project }) => project.createSourceFile(".git/hooks/a", ""), /belongs to git/);
  refused(
    "code that does not parse",
    ({ project }) => project.createSourceFile("src/n.ts", "("),
    /^src\/n\.ts: .* does not parse/,
  );
  refused(
    "an error note",
    ({ file, report }) => report("No", { at: file("src/a.ts"), level: "error" }),
    /^src\/a\.ts: No$/,
  );
  check("a chosen file that does not parse", () => {}, { "src/a.ts": "a = ;" }, /^src\/a\.ts:1:5: Syntax error/);
});

describe.each([false, true])("a transform of one file, with types: %s,", (types) => {
  const input = { ...base, "src/a.ts": "export const a = 1;" };
  const run = (name, work, error) =>
    testTransform(
      defineTransform(({ sourceFile }) => work(sourceFile), { types }),
      { name, input, error },
    );
  run("cannot create", (file) => file.getProject().createSourceFile("/b.ts"), /also created .*b\.ts/);
  run("cannot copy", (file) => file.copy("b.ts"), /must not copy .*a\.ts/);
  run("cannot move", (file) => file.move("b.ts"), /must not move .*a\.ts/);
  run("cannot move a folder", (file) => file.getDirectory().move("../b"), /must not move .*src/);
  run("cannot delete", (file) => file.delete(), /must not delete .*a\.ts/);
  run("cannot write", (file) => file.getProject().getFileSystem().writeFileSync("/b.md", ""), /must not (save|write)/);
  run("may parse in a scratch file", (file) => file.getProject().createSourceFile("/b.ts", "b").delete());
});

testTransform(
  defineTransform(
    ({ find, edit }) => {
      for (const match of find("typeOf($A)")) edit.replace(match, match.captures.A.node.getType().getText());
    },
    { types: true, components: true },
  ),
  {
    name: "a component's script has types",
    input: {
      ...base,
      "src/a.ts": "export const a = 1;",
      "src/A.vue": '<p/><script lang="ts">import { a } from "@/a.js"; typeOf(a)</script>',
    },
    expected: { "src/A.vue": '<p/><script lang="ts">import { a } from "@/a.js"; 1</script>' },
  },
);

describe("types reach the source of a referenced project", () => {
  const renameMethod = defineTransform(
    ({ find, edit }) => {
      for (const { captures } of find("$CART.$NAME()")) {
        if (captures.NAME.text === "add" && captures.CART.node.getType().getSymbol()?.getName() === "Cart")
          edit.replace(captures.NAME, "put");
      }
    },
    { types: true },
  );
  testTransform(
    renameMethod,
    ["lib", "../lib/dist/cart.js", "@lib/cart.js"].map((specifier) => ({
      name: specifier,
      input: {
        "lib/package.json": '{ "name": "lib", "types": "dist/cart.d.ts" }',
        "lib/tsconfig.json": config({ composite: true, rootDir: "code", outDir: "dist" }),
        "lib/code/cart.ts": "export class Cart { add() {} }",
        "app/tsconfig.json": config({ paths: { "@lib/*": ["../lib/dist/*"] } }, { references: [{ path: "../lib" }] }),
        "app/main.ts": `import { Cart } from "${specifier}"; new Cart().add(); ({ add() {} }).add();`,
      },
      expected: { "app/main.ts": `import { Cart } from "${specifier}"; new Cart().put(); ({ add() {} }).add();` },
    })),
  );
});
