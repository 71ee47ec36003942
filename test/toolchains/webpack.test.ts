import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { CART_JS, CART_TRACE } from "./support/cart.js";
import { expectHarmless, succeed } from "./support/harmless.js";
import { withPage } from "./support/server.js";
import { toolchain } from "./support/toolchain.js";

const PACKAGES = { webpack: "5.114.1", "webpack-cli": "7.3.3" };

test.each([
  ["module", "node"],
  ["module", "web"],
  [undefined, "node"],
])("webpack, with type %s and target %s, makes a bundle that runs in another folder", async (type, target) => {
  const app = toolchain(PACKAGES, {
    "package.json": JSON.stringify({ type, bin: target === "node" ? "src/index.js" : undefined }),
    "webpack.config.cjs": `module.exports = { mode: "production", target: "${target}" };\n`,
    "src/cart.js": CART_JS,
    "src/index.js": 'import { Cart } from "./cart.js";\n\nconsole.log("total", new Cart().add({ cost: 4 }, 2));\n',
  });
  const observe = async () => {
    succeed(app, "rm -rf dist && webpack --fail-on-warnings");
    const bundle = Object.entries(app.snapshot("dist")).filter(([, text]) => text !== null);
    const elsewhere = project({
      ...Object.fromEntries(bundle.map(([name, text]) => [name, Buffer.from(text, "latin1")])),
      "index.html": '<meta charset="utf-8"><script src="main.js"></script>',
    });
    if (target === "web") {
      const { log, errors } = await withPage(pathToFileURL(elsewhere.path("index.html")).href, () => {});
      return { log, result: [...errors, ...log.match(/^total.*/gm)] };
    }
    const { status, stdout, stderr } = elsewhere.node(["main.js"]);
    expect(status, stderr).toBe(0);
    return { log: stderr, result: [stdout.trim()] };
  };
  expect(await expectHarmless(app, observe, CART_TRACE)).toEqual(["total 8"]);
});
