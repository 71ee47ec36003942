import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { launchBrowser } from "../view/browser.js";
import { succeed } from "./support/harmless.js";
import { toolchain } from "./support/toolchain.js";

const SHOW = "class Show { static it(...values) {} }\n";
const treeOf = (text) => text.replace(/ \([\d.]+[µm]?s\)$/gm, "").trimEnd();
const shownIn = (text) => [...text.matchAll(/^ *→ Show\.it\((.*)\)$/gm)].map(([, values]) => values);

const ASK = `const ask = (server, ...paths) => paths.reduce((before, path) =>
  before.then(() => fetch("http://127.0.0.1:" + server.address().port + path)).then((answer) => answer.text()), Promise.resolve(),
).then(() => process.exit());\n`;

test("an Express request reads as one tree, from the route down to the value or the error", () => {
  const app = toolchain(
    { express: "5.3.0" },
    {
      "package.json": "{}",
      "outside.js": `${ASK} exports.ask = ask;
        exports.db = { get: (id) => new Promise((resolve, reject) => setTimeout(() =>
          id === "9" ? resolve({ items: [{ cost: 4 }] }) : reject(new Error("connection lost")))) };`,
      "src/app.js": `const { ask, db } = require("../outside.js"), app = require("express")();
        const orders = { find(id) { return db.get(id); } };
        const price = (order) => order.items.reduce((sum, item) => sum + item.cost, 0);
        app.get("/orders/:id", async (req, res) => { res.json(price(await orders.find(req.params.id))); });
        const server = app.listen(0, "127.0.0.1").on("listening", () => ask(server, "/orders/9", "/orders/7?token=t"));`,
    },
  );
  app.codemod(["trace", "src", "--function", "app.get*", "--function", "orders.find", "--function", "price"]);
  expect(treeOf(succeed(app, "node src/app.js", { env: { NODE_ENV: "test" } })).split("\n")).toEqual([
    '→ app.get("/orders/:id")(IncomingMessage GET /orders/9, ServerResponse)',
    '  → orders.find("9")',
    "  ← orders.find = { items: [{ cost: 4 }] }",
    "  → price({ items: [{ cost: 4 }] })",
    "  ← price = 4",
    '← app.get("/orders/:id")',
    '→ app.get("/orders/:id")(IncomingMessage GET /orders/7?token=[hidden], ServerResponse)',
    '  → orders.find("7")',
    "  ✗ orders.find rejected Error: connection lost",
    '✗ app.get("/orders/:id") threw Error: connection lost',
  ]);
});

test("the context of a Nest guard shows its request", () => {
  const app = toolchain(
    {
      "@nestjs/cli": "11.0.24",
      "@nestjs/common": "11.2.14",
      "@nestjs/core": "11.2.14",
      "@nestjs/platform-express": "11.2.14",
      "@types/node": "20.19.43",
      "reflect-metadata": "0.2.2",
      rxjs: "7.8.2",
      typescript: "5.9.3",
    },
    {
      "package.json": "{}",
      "src/app.js": `${SHOW}${ASK} const { Controller, Get, Module } = require("@nestjs/common");
        class Orders { find() { return 1; } }
        class App {}
        Get(":id")(Orders.prototype, "find", Object.getOwnPropertyDescriptor(Orders.prototype, "find"));
        Controller("orders")(Orders);
        Module({ controllers: [Orders] })(App);
        require("@nestjs/core").NestFactory.create(App, { logger: false }).then(async (app) => {
          app.useGlobalGuards({ canActivate: (context) => Show.it(context) ?? true });
          ask(await app.listen(0, "127.0.0.1"), "/orders/9");
        });`,
    },
  );
  app.codemod(["trace", "src"]);
  expect(shownIn(succeed(app, "node src/app.js"))).toEqual([
    "ExecutionContextHost { args: [IncomingMessage GET /orders/9, ServerResponse, [Function next]], " +
      'constructorRef: [Function Orders], handler: [Function find], contextType: "http" }',
  ]);
});

const DOM = `document.body.innerHTML = '<button id="pay" class="big red">Pay</button>';
const button = document.querySelector("button");
button.addEventListener("click", (event) => Show.it(event, button, button.firstChild));
button.click();
Show.it(new URL("http://a.test/?key=k"), new Map([[1, new Date(0)]]), new File(["a"], "a.txt"), window);\n`;

const DOM_SHOWN = [
  expect.stringMatching(/^\w+Event click on <button#pay\.big\.red>, <button#pay\.big\.red>, Text "Pay"$/),
  "URL http://a.test/?key=[hidden], Map { 1 => 1970-01-01T00:00:00.000Z }, File a.txt, Window",
];

test("a page and its worker show the objects of the DOM and of React", async () => {
  const react = { "@types/react": "19.3.4", "@vitejs/plugin-react": "6.3.1", react: "19.3.1", "react-dom": "19.3.1" };
  const app = toolchain(
    { ...react, typescript: "5.9.3", vite: "8.4.4" },
    {
      "package.json": "{}",
      "src/worker.js": `${SHOW} Show.it(new Request("http://a.test/"), new Headers({ cookie: "c" })); postMessage(1);`,
      "src/page.js": `${SHOW}${DOM} const { createElement, memo } = require("react");
        const Row = memo(Object.assign(() => null, { displayName: "Row" }));
        Show.it(createElement(Row, { id: 7, token: "t", on: {} }), createElement("p", null, "Hi"));
        const root = require("react-dom/client").createRoot(document.body.appendChild(document.createElement("div")));
        require("react-dom").flushSync(() => root.render(createElement("a", { onClick: (event) => Show.it(event) })));
        document.querySelector("a").click();`,
    },
  );
  app.codemod(["trace", "src"]);
  const bundle = (name) =>
    buildSync({ entryPoints: [app.path(`src/${name}.js`)], bundle: true, minifyWhitespace: true, write: false })
      .outputFiles[0].text;
  const browser = await launchBrowser();
  const lines = [];
  try {
    const page = await browser.newPage();
    page.on("console", (message) => lines.push(message.text().replace(/^%s /, "")));
    page.on("pageerror", (error) => lines.push(`→ Show.it(${error})`));
    await page.addScriptTag({ content: bundle("page") });
    const start = (code) => void new Worker(URL.createObjectURL(new Blob([code])));
    await page.evaluate(start, bundle("worker"));
    await expect.poll(() => shownIn(lines.join("\n")).length, { timeout: 120_000 }).toBeGreaterThan(4);
  } finally {
    await browser.close();
  }
  expect(shownIn(lines.join("\n"))).toEqual([
    ...DOM_SHOWN,
    "<Row id={7} token=[hidden] on={…} />, <p>Hi</p>",
    "SyntheticEvent click on <a>",
    'Request GET http://a.test/, Headers { "cookie" => [hidden] }',
  ]);
});

test("in Jest with jsdom and fake timers, values and outcomes reach the tree and the file", () => {
  const app = toolchain(
    {
      ...{ jest: "30.5.2", "ts-jest": "29.4.15", "@swc/jest": "0.2.39", "@swc/core": "1.16.31" },
      ...{ "jest-environment-jsdom": "30.5.2", typescript: "5.9.3" },
    },
    {
      "package.json": JSON.stringify({ jest: { testEnvironment: "jsdom", fakeTimers: { enableGlobally: true } } }),
      "src/a.test.js": `${SHOW} class Store { load() { return Promise.resolve(4); } }
        test("a", async () => { ${DOM} new Store().load(); await 0; await 0; expect(jest.getTimerCount()).toBe(0); });`,
    },
  );
  app.codemod(["trace", "src"]);
  const log = succeed(app, "jest -i");
  expect(shownIn(log)).toEqual(DOM_SHOWN);
  expect(log).toContain("← Store.load = 4");
  succeed(app, "jest -i", { env: { CODEMOD_TRACE_FILE: "t.ndjson" } });
  expect(app.read("t.ndjson")).toMatch(/^\{"v":2,"event":"resolve".*"value":4,/m);
});
