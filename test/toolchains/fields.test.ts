import { expect, test } from "vitest";
import { succeed } from "./support/harmless.js";
import { toolchain } from "./support/toolchain.js";

const FIELDS = ["trace", "src", "--member", "*.total", "--events", "set"];

const STORES = `const { action, autorun, computed, isObservableProp, makeAutoObservable, makeObservable, observable, toJS } = require("mobx");
class Cart { total = 0; constructor() { makeAutoObservable(this); } add(n) { this.total += n; } }
class Listed { total = 0; constructor() { makeObservable(this, { total: observable, add: action }); } add(n) { this.total += n; } }
class Base { total = 0; add(n) { this.total += n; } }
class Derived extends Base {
  constructor() { super(); makeObservable(this, { total: observable, add: action, twice: computed }); }
  get twice() { return this.total * 2; }
}
class Late { total = 0; init() { return makeAutoObservable(this); } add(n) { this.total += n; } }
for (const store of [new Cart(), new Listed(), new Derived(), new Late().init(), makeAutoObservable(new Base())]) {
  const seen = [];
  autorun(() => seen.push(store.total));
  store.add(2);
  store.add(3);
  console.log(seen.join(), isObservableProp(store, "total"), JSON.stringify(toJS(store)), Reflect.ownKeys(store).length);
}
`;

test.each(["development", "production"])("MobX's stores stay reactive, and their writes are traced, in %s", (mode) => {
  const app = toolchain({ mobx: "7.1.8" }, { "package.json": "{}", "src/stores.js": STORES });
  const run = () => app.node(["src/stores.js"], { env: { NODE_ENV: mode } });
  const plain = run();
  expect(plain.stdout.match(/^0,2,5 true/gm), plain.stderr).toHaveLength(5);
  app.codemod(FIELDS);
  const traced = run();
  expect([traced.status, traced.stdout], traced.stderr).toEqual([0, plain.stdout]);
  expect(traced.stderr).toContain("· set Cart.total = 2  by Cart.add\n· set Cart.total = 5  by Cart.add\n");
  expect(traced.stderr.match(/total = 5/g)).toHaveLength(5);
  expect(traced.stderr.match(/MobX is loaded/g)).toHaveLength(1);
});

const CART = "class Cart { total = 3; add(n) { this.total += n; } }";

test("Jest's automock keeps a traced field, and replaceProperty and spyOn treat it as data", () => {
  const app = toolchain(
    { jest: "30.5.2" },
    {
      "package.json": "{}",
      "src/cart.js": `${CART}\nexports.cart = new Cart();\n`,
      "mock.test.js": `jest.mock("./src/cart");
        const { cart } = require("./src/cart");
        test("mocked", () => {
          expect(cart.total).toBe(3);
          jest.replaceProperty(cart, "total", 5);
          expect(cart.total).toBe(5);
        });`,
      "real.test.js": `const { cart } = require("./src/cart");
        test("real", () => {
          const replaced = jest.replaceProperty(cart, "total", 7);
          cart.add(1);
          expect(cart).toEqual({ total: 8 });
          replaced.restore();
          expect(cart).toMatchInlineSnapshot(\`\nCart {\n  "total": 3,\n}\n\`);
          expect(() => jest.spyOn(cart, "total", "get")).toThrow("does not have access type get");
        });`,
    },
  );
  succeed(app, "jest -i");
  app.codemod(FIELDS);
  expect(succeed(app, "jest -i")).toMatch(/· set Cart\.total = 7 .*\n· set Cart\.total = 8 {2}by Cart\.add/);
});

test("Vitest's automock keeps a traced field", () => {
  const app = toolchain(
    { vitest: "4.1.12", "@vitest/coverage-v8": "4.1.12", "@vitest/coverage-istanbul": "4.1.12" },
    {
      "package.json": '{ "type": "module" }',
      "src/cart.js": `${CART}\nexport const cart = new Cart();\n`,
      "mock.test.js": `import { expect, test, vi } from "vitest";
        import { cart } from "./src/cart.js";
        vi.mock("./src/cart.js");
        test("mocked", () => expect(cart.total).toBe(3));`,
    },
  );
  app.codemod(FIELDS);
  expect(succeed(app, "vitest run")).toContain("· set Cart.total = 3");
});
