import { expect, test } from "vitest";
import { sourcesOf } from "./support/harmless.js";
import { toolchain } from "./support/toolchain.js";

const PACKAGES = {
  "@biomejs/biome": "2.6.11",
  "@eslint/js": "10.0.1",
  eslint: "10.17.0",
  "eslint-config-prettier": "10.2.0",
  "eslint-plugin-prettier": "5.5.7",
  "eslint-plugin-react-hooks": "7.1.1",
  oxlint: "1.98.0",
  prettier: "3.10.3",
  typescript: "5.9.3",
  "typescript-eslint": "8.76.0",
};

const SOURCES = {
  "tsconfig.json": '{ "compilerOptions": { "strict": true, "target": "es2023" }, "include": ["src"] }\n',
  "src/cart.ts": `export class Cart {
  constructor(readonly n: number) {}

  async add(count: number) {
    // eslint-disable-next-line no-debugger
    debugger; // Its own directive stays in use.
    return this.n + (await Promise.resolve(count));
  }
}
`,
  "src/hook.ts": `declare function useState(n: number): [number];

export const useTotal = () => useState(0)[0];
`,
};

// What `nest new` sets up, with the rules of hooks added.
const ESLINT = `import eslint from "@eslint/js";
import prettier from "eslint-plugin-prettier/recommended";
import hooks from "eslint-plugin-react-hooks";
import tseslint from "typescript-eslint";

export default tseslint.config(
  { ignores: ["eslint.config.mjs"] },
  eslint.configs.recommended,
  ...tseslint.configs.recommendedTypeChecked,
  prettier,
  { plugins: { hooks }, rules: { "hooks/rules-of-hooks": "error" } },
  { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } } },
);
`;

const BIOME = {
  "biome.json": '{ "formatter": { "indentStyle": "space" } }\n',
  "src/cart.ts": SOURCES["src/cart.ts"].replace(
    "eslint-disable-next-line no-debugger",
    "biome-ignore lint/suspicious/noDebugger: a test",
  ),
  "src/plain.js": "export function log(text) {\n  console.log(text);\n}\n",
};

test.each([
  ["ESLint", "eslint . --max-warnings 0", "--fix", { "eslint.config.mjs": ESLINT }],
  ["oxlint", "oxlint --deny-warnings --ignore-pattern node_modules . .codemod-kit", "--fix --fix-dangerously", {}],
  ["Biome", "biome check --error-on-warnings", "--write --unsafe", BIOME],
])("%s reports nothing new, and its fixes leave untrace exact", (_, lint, fix, files) => {
  const app = toolchain(PACKAGES, { "package.json": JSON.stringify({ scripts: { lint } }), ...SOURCES, ...files });
  const expectClean = (line) => {
    const { status, stdout, stderr } = app.sh(line);
    expect(status, stdout + stderr).toBe(0);
  };
  expectClean(`${lint.replace(" .codemod-kit", "")} ${fix}`);
  const before = sourcesOf(app);

  expect(app.codemod(["trace", "src", "--functions"]).stdout).toContain("files traced");
  const traced = sourcesOf(app);
  expectClean(`${lint} ${fix}`);
  expect(sourcesOf(app)).toEqual(traced);
  app.codemod(["untrace"]);
  expect(sourcesOf(app)).toEqual(before);
});
