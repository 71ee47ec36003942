import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { repository } from "../support/project.js";
import { CART_JS } from "./support/cart.js";
import { succeed } from "./support/harmless.js";
import { toolchain } from "./support/toolchain.js";

test("TypeScript 5 keeps its verdict and its declarations, also without the support folder", () => {
  const app = toolchain({ typescript: "5.9.3" }, {});
  cpSync(join(repository, "fixtures/typed"), app.root, { recursive: true });
  app.write({
    "src/expected.ts": 'export class A { m(): { n: number } { return {\n// @ts-expect-error\nn: "x" }; } }\n',
  });
  const declarations = () => {
    succeed(app, "tsc --declaration --emitDeclarationOnly");
    return app.snapshot("out");
  };
  const plain = declarations();
  const { stdout, stderr } = app.codemod(["trace", "src", "--functions"]);
  expect(stdout + stderr).toContain("A.m is not traced: the error that @ts-expect-error hides");
  rmSync(app.path(".codemod-kit"), { recursive: true });
  expect(declarations()).toEqual(plain);
});

test("React Compiler makes the same of components and hooks, and the functions that they call are traced", () => {
  const packages = { "@babel/core": "7.29.21", "babel-plugin-react-compiler": "1.0.0" };
  const app = toolchain(packages, {
    "package.json": JSON.stringify({ type: "module", devDependencies: packages }),
    "src/app.jsx": `import { useState } from "react";
export function useTotal() { const [n, set] = useState(0); const add = () => set(price(n)); return [n, add]; }
export const App = () => { const [n, add] = useTotal(); return <b onClick={() => add()}>{n}</b>; };
function price(n) { return n + 1; }
`,
    "compile.js": `import { transformFileSync } from "@babel/core";
const plugins = [["react-compiler", { panicThreshold: "all_errors" }]];
console.log(transformFileSync("src/app.jsx", { plugins, parserOpts: { plugins: ["jsx"] } }).code);
`,
  });
  const compiled = () => succeed(app, "node compile.js").split("function price");
  const [plain] = compiled();
  expect(plain.match(/_c\(\d+\)/g)).toHaveLength(2);
  app.codemod(["trace", "src", "--functions"]);
  expect(compiled()).toEqual([plain, expect.stringContaining("__trace(0")]);
});

test("a bundle for development keeps its own name in stacks, and runs without the support folder", () => {
  const app = toolchain(
    { webpack: "5.114.1", "webpack-cli": "7.3.3" },
    {
      "package.json": '{ "type": "module", "sideEffects": false }',
      "webpack.config.cjs":
        'module.exports = { mode: "development", devtool: false, target: "node", output: { filename: "main.cjs" } };',
      "src/index.js": `${CART_JS}console.log(new Cart().add({ cost: 4 }, 2), new Error().stack.split("\\n")[1]);\n`,
    },
  );
  const run = () => succeed(app, "webpack >/dev/null && node dist/main.cjs");
  app.codemod(["trace", "src"]);
  expect(run()).toMatch(/^8 .*dist\/main\.cjs.*\n→ Cart\.add/);
  rmSync(app.path(".codemod-kit"), { recursive: true });
  expect(run()).toMatch(/^8 .*\ncodemod-kit: no trace.*\n$/);
});

test("Vite builds without the support folder, and the program runs untraced with one warning", () => {
  const app = toolchain(
    { vite: "8.4.4" },
    {
      "package.json": '{ "type": "module", "sideEffects": false }',
      "vite.config.js":
        'export default { build: { outDir: "out", lib: { entry: "src/main.js", formats: ["es"], fileName: "main" } } };',
      "src/main.js": `${CART_JS}console.log(new Cart().add({ cost: 4 }, 2));\n`,
    },
  );
  const run = () => succeed(app, "vite build >/dev/null && node --input-type=module < out/main.js");
  app.codemod(["trace", "src"]);
  expect(run()).toMatch(/^8\n→ Cart\.add/);
  rmSync(app.path(".codemod-kit"), { recursive: true });
  expect(run()).toMatch(/^8\ncodemod-kit: no trace.*\n$/);
});
