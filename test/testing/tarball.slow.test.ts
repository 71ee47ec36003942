import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { runVitest, withoutTimes } from "../support/consumer.js";
import { blocksOf, filesOf } from "../support/docs.js";
import { createProject, installed, nodes, project, repository } from "../support/project.js";
import { installTarball } from "../support/tarball.js";

const MANIFEST = { "package.json": '{ "type": "module" }' };
const { exports: exported } = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));
const entryPoints = Object.keys(exported)
  .filter((path) => path !== "./package.json")
  .map((path) => `codemod-kit${path.slice(1)}`);

test("the command installs and runs without Vitest", () => {
  const app = project({ ...MANIFEST, "a.js": "class A { b() {} }\nnew A().b();\n" });
  installTarball(app);
  const optional = ["vitest", "vite", "@opentelemetry/api"];
  expect(optional.filter((name) => existsSync(app.path(`node_modules/${name}`)))).toEqual([]);
  expect(withoutTimes(app.node(["--import", "codemod-kit/register", "a.js"]).stderr)).toBe("→ A.b()\n← A.b\n");
  expect(app.node(["--import", "codemod-kit", "--import", "codemod-kit/vite", "-e", "0"]).stderr).toBe("");
  expect(app.run(app.path("node_modules/.bin/codemod"), ["trace", "a.js"]).status).toBe(0);
  expect(withoutTimes(app.node(["a.js"]).stderr)).toBe("→ A.b()\n← A.b\n");
});

describe("a new project that follows the docs", () => {
  const blocks = blocksOf("testing.md");
  const codemods = Object.entries(filesOf("codemods.md")).map(([name, text]) => [`second/${name}`, text]);
  const app = createProject({ ...MANIFEST, ...filesOf("testing.md"), ...Object.fromEntries(codemods) });
  beforeAll(() => installTarball(app, ["vitest", "tsx", "@types/node", "@opentelemetry/api"]));
  afterAll(app.remove);

  test.each(nodes)("asserts on #private calls, sees failing tests print theirs, and tests a codemod on %s", (node) => {
    const { results, stderr, output } = runVitest(app, [], node);
    const failed = Object.keys(results).filter((name) => results[name] !== "passed");
    expect(failed, output).toEqual(["gives a discount", "charges for three"]);
    expect(Object.keys(results), output).toHaveLength(8);
    const shown = blocks.filter(({ language }) => language === "text");
    expect(shown).toHaveLength(2);
    for (const { text } of shown) expect(stderr).toContain(text);
    expect(output).not.toContain('Cart.add("soup"');
  });

  test.each(nodes)("traces a plain run on %s", (node) => {
    app.write({ "src/main.ts": 'import { Cart } from "./cart.ts";\n\nnew Cart().add("tea", 2);\n' });
    const { stderr } = app.run(node, ["--import", "tsx", "--import", "codemod-kit/register", "src/main.ts"]);
    expect(withoutTimes(stderr)).toMatch(/^→ Cart\.add\("tea", 2\)\n {2}→ Cart\.#price.*\n← Cart\.add = 8\n$/s);
  });

  test("runs the rename codemod", () => {
    const args = ["run", "./codemods/rename.ts", "src", "--option", "from=Cart", "--option", "to=Basket"];
    const { stdout } = app.run(app.path("node_modules/.bin/codemod"), args, { cwd: "second" });
    expect(stdout).toBe("2 files changed\n");
    expect(app.read("second/src/cart.ts")).toContain("export class Basket {");
  });

  test.each([
    ["nodenext", "nodenext"],
    ["bundler", "preserve"],
  ])("has the types of every entry point under %s", (moduleResolution, module) => {
    const compilerOptions = { module, moduleResolution, strict: true, noEmit: true, types: ["node"] };
    app.write({
      "tsconfig.json": JSON.stringify({
        compilerOptions: { ...compilerOptions, skipLibCheck: false, allowImportingTsExtensions: true },
      }),
      "entries.ts": entryPoints.map((name, index) => `export * as entry${index} from "${name}";`).join("\n"),
      "mistakes.ts": `import { trace } from "codemod-kit/vite";
        import { recordTrace } from "codemod-kit/vitest";
        import { expect } from "vitest";
        // @ts-expect-error
        trace({ classes: "Cart" });
        // @ts-expect-error
        expect(recordTrace()).not.toHaveTraced("Cart.add", { times: "1" });
        // @ts-expect-error
        expect(recordTrace()).toHaveTracedWithin("Cart.add");`,
    });
    expect(app.run(installed(".bin/tsc"), ["--pretty", "false"])).toMatchObject({ status: 0, stdout: "" });
  });

  test("finds a package that publint has nothing to say about", async () => {
    const { messages } = await publint({ pkgDir: app.path("node_modules/codemod-kit"), pack: false, strict: true });
    expect(messages).toEqual([]);
  });
});
