import { expect, test } from "vitest";
import { installed } from "../support/project.js";
import { sourcesOf, succeed } from "./support/harmless.js";
import { withSite } from "./support/server.js";
import { toolchain } from "./support/toolchain.js";

const JEST = { jest: "30.5.2", "ts-jest": "29.4.15", typescript: "5.9.3" };
const VITE = { vite: "8.4.4" };
const LINTERS = {
  "@eslint/js": "10.0.1",
  eslint: "10.17.0",
  "eslint-plugin-prettier": "5.5.7",
  oxlint: "1.98.0",
  prettier: "3.10.3",
  typescript: "5.9.3",
  "typescript-eslint": "8.76.0",
};

const SOURCES = {
  "src/two.ts": "export const two = 2;\n",
  "src/cli.ts":
    'import { two } from "./two";\n\nexport const four = two * 2;\nexport function unused(): number {\n  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-conversion\n  return Number(0);\n}\n',
};

/** Gives what `observe` sees in the plain project, having checked that hooks in src/cli.ts change none of it. */
async function expectSameWithHooks(app, observe) {
  const plain = await observe();
  const before = sourcesOf(app);
  expect(app.codemod(["hooks", "src"]).stdout).toContain("debugger hooks in src/cli.ts");
  expect(await observe()).toEqual(plain);
  expect(app.codemod(["untrace"]).status).toBe(0);
  expect(sourcesOf(app)).toEqual(before);
  return plain;
}

test.each(["commonjs", "module"])(
  "Jest imports a hooked program in a %s package, and covers the same",
  async (type) => {
    const jest = { preset: "ts-jest", coverageReporters: ["json-summary"] };
    const app = toolchain(JEST, {
      ...SOURCES,
      "package.json": JSON.stringify({ type, bin: "dist/cli.js", jest }),
      "tsconfig.json": JSON.stringify({
        compilerOptions: { strict: true, target: "es2022", types: [], outDir: "dist" },
      }),
      "cli.test.cjs": 'test("four", () => expect(require("./src/cli").four).toBe(4));\n',
    });
    const { statements } = await expectSameWithHooks(app, () => {
      succeed(app, "jest --coverage --testRegex test.cjs");
      return JSON.parse(app.read("coverage/coverage-summary.json")).total;
    });
    expect(statements.total - statements.covered).toBe(1);
  },
);

test("a page under Vite's dev server imports a hooked program", async () => {
  const app = toolchain(VITE, {
    ...SOURCES,
    "package.json": JSON.stringify({ main: "./src/cli.ts", bin: "./src/cli.ts" }),
    "index.html": `<link rel="icon" href="data:,"><body><script type="module">
      import { four } from "./src/cli.ts"; document.body.innerHTML = "<p>" + four;</script>`,
  });
  const look = async () =>
    (await withSite(app, "vite --host $HOST --port $PORT --strictPort", (page) => page.textContent("p"))).result;
  expect(await expectSameWithHooks(app, look)).toEqual({ shown: "4", errors: [] });
});

test("ESLint with Prettier, oxlint and Biome report nothing new, and their fixes leave untrace exact", async () => {
  const app = toolchain(LINTERS, {
    ...SOURCES,
    "package.json": `${JSON.stringify({ bin: "src/cli.ts", devDependencies: LINTERS }, undefined, 2)}\n`,
    "tsconfig.json": '{ "compilerOptions": { "strict": true }, "include": ["src"] }\n',
    "biome.json": '{ "formatter": { "indentStyle": "space" } }\n',
    "eslint.config.mjs": `import js from "@eslint/js";
import prettier from "eslint-plugin-prettier";
import ts from "typescript-eslint";

export default [
  js.configs.recommended,
  { plugins: { prettier }, rules: { "prettier/prettier": "error" } },
  ...ts.configs.strictTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },
  { ignores: ["eslint.config.mjs"] },
];
`,
  });
  const biome = `"${installed(".bin/biome")}" check --error-on-warnings`;
  await expectSameWithHooks(app, () => {
    for (const line of ["eslint --max-warnings 0 .", "oxlint --deny-warnings --ignore-pattern node_modules", biome])
      succeed(app, line);
    for (const line of ["eslint --fix .", "oxlint --fix --ignore-pattern node_modules", `${biome} --write --unsafe`])
      succeed(app, line);
  });
});
