import { join } from "node:path";
import { expect, test } from "vitest";
import { CART_TRACE, CART_TS } from "./support/cart.js";
import { expectHarmless, succeed } from "./support/harmless.js";
import { installPackages } from "./support/packages.js";
import { toolchain } from "./support/toolchain.js";

const member = (name, manifest, references = []) => ({
  [`${name}/package.json`]: JSON.stringify({ type: "module", version: "1.0.0", ...manifest }),
  [`${name}/tsconfig.json`]: JSON.stringify({
    compilerOptions: { composite: true, strict: true, module: "nodenext", rootDir: "src", outDir: "dist", types: [] },
    include: ["src"],
    references,
  }),
});

test("a pnpm workspace builds, and gives one tree across its packages", async () => {
  const tools = join(installPackages({ pnpm: "10.34.10", typescript: "5.9.3" }), ".bin");
  const app = toolchain(
    {},
    {
      "package.json": '{ "private": true }',
      "pnpm-workspace.yaml": "packages:\n  - apps/*\n  - packages/*\n",
      ...member("packages/cart", { name: "cart", exports: "./dist/index.js", scripts: { build: "tsc" } }),
      "packages/cart/src/index.ts": CART_TS,
      ...member(
        "apps/shop",
        { name: "shop", dependencies: { cart: "workspace:*" }, scripts: { build: "tsc", start: "node dist/main.js" } },
        [{ path: "../../packages/cart" }],
      ),
      "apps/shop/src/main.ts": `import { Cart } from "cart";

class Shop {
  sell() { return new Cart().add({ cost: 4 }, 2); }
}
console.log("total", new Shop().sell());
`,
    },
  );
  const env = { PATH: `${tools}:${app.env.PATH}`, npm_config_store_dir: app.path("out") };
  succeed(app, "pnpm install --offline", { env });
  const observe = () => {
    const log = succeed(app, "pnpm --recursive build && pnpm --filter shop start", { env });
    const declared = ["packages/cart/dist/index.d.ts", "apps/shop/dist/main.d.ts"].map(app.read);
    return { log, result: { printed: log.match(/^total.*/gm), declared } };
  };
  const plain = await expectHarmless(app, observe, {
    paths: ["apps", "packages"],
    classes: ["→ Shop.sell()\n  → Cart.add({ cost: 4 }, 2)"],
    functions: CART_TRACE.functions,
    warns: /hooks in apps\/shop\/src\/main\.ts\)/,
  });
  expect(plain.printed).toEqual(["total 8"]);
});
