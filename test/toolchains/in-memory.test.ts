import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { shop, USE } from "../record/support.js";
import { withoutTimes } from "../support/consumer.js";
import { createProject } from "../support/project.js";
import { nodeBinary } from "./support/packages.js";
import { toolchain } from "./support/toolchain.js";

const TREE = "→ Cart.add(2)\n  → Cart.#double(2)\n  ← Cart.#double = 4\n← Cart.add = 4\n";
const namesIn = (output) => [...new Set(output.match(/(?<=→ )[\w.#]+/g))];

describe.each(["22.15", "22.22.0", "24.11.0"])("register on Node %s, whose registerHooks is faulty", (version) => {
  let app;
  beforeAll(() => {
    const files = {
      "package.json": '{ "type": "module" }',
      "shop.js": shop(),
      "main.js": `import { Cart, mark } from "./shop.js"; ${USE}`,
      "own.cjs": `${shop({ commonJs: true })} if (require.cache[__filename]) ${USE}`,
      "import-cjs.js": 'import "./own.cjs";',
      "require-esm.cjs": 'require("./main.js");',
      "ts/shop.ts": shop({ typed: true }),
      "ts/main.ts": `import { Cart, mark } from "./shop.ts"; ${USE}`,
    };
    app = toolchain({ tsx: "4.23.16" }, files, { kit: true, node: nodeBinary(version), create: createProject });
  });
  afterAll(() => app.remove());

  test.each(["import-cjs.js", "require-esm.cjs", "--import tsx ts/main.ts", "--experimental-strip-types ts/main.ts"])(
    "%s",
    (words) => {
      const { status, stdout, stderr } = app.sh(`node --no-warnings --import codemod-kit/register ${words}`);
      expect({ status, stdout, stderr: withoutTimes(stderr) }).toEqual({ status: 0, stdout: "a 4\n", stderr: TREE });
      expect(app.sh(`codemod record -- node ${words}`).stderr).toContain("3 calls");
    },
  );
});

const PLUGIN = 'import { trace } from "codemod-kit/vite";';

describe("Vitest 5", () => {
  const PACKAGES = {
    vitest: "5.1.2",
    vite: "8.4.4",
    "@vitest/coverage-v8": "5.1.2",
    "@vitest/coverage-istanbul": "5.1.2",
  };
  const SOURCE = `export class Base { constructor(public n = 1) {} }
export class Store extends Base {
  rows: number[] = [];
  constructor() { super(2); }
  get size() { return this.rows.length; }
  add(row: number, twice = false) {
    if (row < 0) throw new RangeError("negative");
    else if (twice) return this.rows.push(row, row);
    return this.rows.push(row);
  }
  async never(id: number) {
    const row = await Promise.resolve(id);
    return row;
  }
  async sum() {
    let total = 0;
    for await (const row of this.rows) total += row;
    try { await Promise.reject(total); } catch { total++; }
    return total > 9 ? 9 : total || 0;
  }
  *each() { yield* this.rows; }
  empty() {}
  arrow = (n: number) => n + 1;
}
export const double = (n: number) => n * 2;
export const unused = async ({ a }: { a: number }) => ({ a });
export function outer(n: number) {
  function inner() {
    return n
  }
  if (n > 5) return
  return inner()
}
`;
  const FILES = {
    "package.json": '{ "type": "module" }',
    "src/store.ts": SOURCE,
    "src/unloaded.ts": "export class Idle {\n  async run() {\n    return 1;\n  }\n}\n",
    "a.test.ts": `import { test } from "vitest"; import { Store, double, outer } from "./src/store";
      test("runs", async () => { const store = new Store(); store.add(double(outer(1))); await store.sum(); });`,
    "vitest.config.js": `${PLUGIN} const { TRACE } = process.env;
      export default { plugins: TRACE ? [trace(JSON.parse(TRACE))] : [] };`,
  };
  const create = () => toolchain(PACKAGES, FILES, { kit: true, node: nodeBinary(26) });

  test("its module cache follows the stored options", () => {
    const app = create();
    const tracedWith = (trace) => {
      app.write({ "package.json": JSON.stringify({ type: "module", "codemod-kit": { trace } }) });
      return namesIn(app.sh("vitest run", { env: { TRACE: "{}" } }).stderr);
    };
    expect(tracedWith({ member: "add" })).toEqual(["Store.add"]);
    expect(tracedWith({ function: "double" })).toEqual(["double"]);
  });

  test.each(["v8", "istanbul"])("no coverage figure moves with %s", (provider) => {
    const app = create();
    const flags = `--coverage --coverage.provider ${provider} --coverage.include 'src/**' --coverage.reporter json-summary`;
    const figures = (prefix, env) => {
      const { status, stdout, stderr } = app.sh(`${prefix} vitest run ${flags}`, { env });
      expect(status, stdout + stderr).toBe(0);
      return [JSON.parse(app.read("coverage/coverage-summary.json")), stderr.includes("Store.add")];
    };
    const [plain] = figures("");
    expect(plain.total.lines.pct).toBeGreaterThan(0);
    expect(figures("", { TRACE: '{ "functions": true, "lines": ["Store.sum", "Store.add"] }' })).toEqual([plain, true]);
    expect(figures("codemod record --")[0]).toEqual(plain);
  });

  test("record keeps the choices of the project's own plugin, on which its tests may count", () => {
    const app = create();
    const env = { TRACE: '{ "member": "add" }' };
    expect(app.sh("codemod record -- vitest run", { env }).stderr).toMatch(/Add --functions.*\b1 call\b/s);
    expect(app.sh("codemod record --functions -- vitest run", { env }).stderr).toContain("4 calls");
  });
});

test("the Vite plugin traces the scripts of Vue and Svelte components", () => {
  const packages = {
    vite: "8.4.4",
    vue: "3.5.48",
    "@vitejs/plugin-vue": "6.1.2",
    svelte: "5.61.1",
    "@sveltejs/vite-plugin-svelte": "7.3.3",
  };
  const app = toolchain(
    packages,
    {
      "package.json": '{ "type": "module" }',
      "A.vue": `<template><p>{{ twice(new Box().size()) }} function f() {}</p></template>
<script lang="ts">class Box { size(): number { return 2; } }</script>
<script setup lang="ts">
const twice = (n: number) => n * 2;
</script>
<style scoped>p { color: red; }</style>`,
      "B.svelte": `<script lang="ts">
  let count = $state(3);
  function next(n: number) { return n + 1; }
</script>
<p>{next(count)} class Fake</p>
<style>p { color: red; }</style>`,
      "main.js": `import { createSSRApp } from "vue"; import { renderToString } from "vue/server-renderer";
        import { render } from "svelte/server"; import A from "./A.vue"; import B from "./B.svelte";
        console.log((await renderToString(createSSRApp(A)) + render(B).body).replace(/<[^>]*>/g, "|"));`,
      "vite.config.js": `${PLUGIN} import vue from "@vitejs/plugin-vue"; import { svelte } from "@sveltejs/vite-plugin-svelte";
        export default { plugins: [vue(), svelte(), trace({ functions: true })] };`,
    },
    { kit: true },
  );
  const { stdout, stderr } = app.sh("vite build --ssr main.js --logLevel error && node dist/main.js");
  expect(stdout, stderr).toMatch(/\|4 function f\(\) \{\}\|+4 class Fake\|/);
  expect(namesIn(stderr)).toEqual(["Box.size", "twice", "next"]);
});
