import { expect, test } from "vitest";
import { expectHarmless } from "./support/harmless.js";
import { withServer } from "./support/server.js";
import { toolchain } from "./support/toolchain.js";

const FILES = {
  "package.json": JSON.stringify({ type: "module", scripts: { start: "node src/server.js" } }),
  "src/orders.js": `const query = (id) =>
  new Promise((resolve, reject) => {
    setTimeout(() => (id === "9" ? resolve({ items: [{ cost: 4 }] }) : reject(new Error("connection lost"))), 1);
  });

export const orders = { find(id) { return query(id); } };
export const price = (order) => order.items.reduce((sum, item) => sum + item.cost, 0);
`,
  "src/server.js": `import express from "express";
import { orders, price } from "./orders.js";

const app = express();
app.get("/orders/:id", async (req, res) => { res.json(price(await orders.find(req.params.id))); });
app.use((error, req, res, next) => res.status(503).json(error.message));
app.listen(process.env.PORT, process.env.HOST);
`,
};

async function ask({ url }) {
  const answers = [];
  for (const path of ["9", "7?token=s3cret"]) {
    const response = await fetch(`${url}/orders/${path}`);
    answers.push([response.status, await response.json()]);
  }
  return answers;
}

test("in an Express app with no class, a request whose query rejects is one tree down to the error", async () => {
  const app = toolchain({ express: "5.3.0" }, FILES);
  const functions = ['→ app.get("/orders/:id")(IncomingMessage GET /orders/9, ServerResponse', "← price = 4"];
  const plain = await expectHarmless(app, () => withServer(app, "npm start", ask), { classes: [], functions });
  expect(plain).toEqual([
    [200, 4],
    [503, "connection lost"],
  ]);

  app.codemod(["trace", "src", "--functions"]);
  await withServer(app, "npm start", ask, { CODEMOD_TRACE_FILE: "trace.ndjson", CODEMOD_TRACE_SYNC: "1" });
  expect(app.read("trace.ndjson")).not.toContain("s3cret");
  expect(app.codemod(["view", "trace.ndjson", "--raised"]).stdout).toMatch(
    /^.*app\.get\("\/orders\/:id"\)\(IncomingMessage GET \/orders\/7.*\n.* orders\.find\("7"\).*\n.* query\("7"\).*connection lost/m,
  );
});
