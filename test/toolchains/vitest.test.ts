import { expect, test } from "vitest";
import { CART_TRACE, CART_TS } from "./support/cart.js";
import { expectHarmless, succeed } from "./support/harmless.js";
import { nodeBinary } from "./support/packages.js";
import { toolchain } from "./support/toolchain.js";

const FILES = {
  "package.json": JSON.stringify({ type: "module", main: "./src/cart.ts" }),
  "src/cart.ts": CART_TS,
  "src/mail.ts": 'export class Mail { send() { return "sent"; } }\n',
  "src/cart.test.ts": `import { expect, test, vi } from "vitest";
import { Cart } from "./cart";
import { Mail } from "./mail";
vi.mock("./mail", () => ({ Mail: class { send() { return "mocked"; } } }));
test("adds", () => { expect(new Cart().add({ cost: 4 }, 2)).toBe(8); });
test("mocks", () => { expect(new Mail().send()).toBe("mocked"); });
`,
};

test.each([
  ["4.1.12", "v8", 20],
  ["4.1.12", "istanbul", 20],
  ["5.1.2", "v8", 26],
  ["5.1.2", "istanbul", 26],
])("Vitest %s with %s coverage", async (version, provider, node) => {
  const packages = { vitest: version, "@vitest/coverage-v8": version, "@vitest/coverage-istanbul": version };
  const app = toolchain(packages, FILES, { node: nodeBinary(node) });
  const coverage = `--coverage --coverage.provider=${provider} --coverage.reporter=json-summary`;
  const observe = () => {
    const log = succeed(app, `vitest run ${coverage} --reporter=default --reporter=json --outputFile=out`);
    const { total, ...files } = JSON.parse(app.read("coverage/coverage-summary.json"));
    const passed = JSON.parse(app.read("out")).numPassedTests;
    return { log, result: { passed, covered: Object.keys(files), lines: total.lines.pct } };
  };
  expect(await expectHarmless(app, observe, CART_TRACE)).toEqual({
    passed: 2,
    covered: [app.path("src/cart.ts")],
    lines: 100,
  });
});
