import { expect, test } from "vitest";
import { CART_TRACE, CART_TS } from "./support/cart.js";
import { expectHarmless, succeed } from "./support/harmless.js";
import { toolchain } from "./support/toolchain.js";

const PACKAGES = {
  "@babel/core": "7.29.21",
  "@babel/preset-env": "7.29.20",
  "@babel/preset-typescript": "7.29.17",
  "@swc/core": "1.16.31",
  "@swc/jest": "0.2.39",
  "@types/jest": "30.0.0",
  jest: "30.5.2",
  "jest-environment-jsdom": "30.5.2",
  "ts-jest": "29.4.15",
  typescript: "5.9.3",
};

const SOURCES = {
  "src/cart.ts": CART_TS,
  "src/index.ts": 'export { Cart } from "./cart";\n',
  "src/cart.test.ts": `import { Cart } from "./index";
test("adds", () => { expect(new Cart().add({ cost: 4 }, 2)).toBe(8); });
`,
};

const MOCKING = {
  "src/mail.ts": 'export class Mail { send() { return "sent"; } }\n',
  "src/mail.test.ts": `import { Mail } from "./mail";
jest.mock("./mail", () => ({ Mail: class { send() { return "mocked"; } } }));
test("mocks", () => { expect(new Mail().send()).toBe("mocked"); });
`,
};

const transformers = (native) => ({
  "babel-jest": {
    presets: [["@babel/preset-env", { targets: { node: "current" } }], "@babel/preset-typescript"],
  },
  "ts-jest": { useESM: native },
  "@swc/jest": {},
});

/** An ES module package runs its tests as they are, or compiled to CommonJS as most do. */
const KINDS = {
  "a CommonJS package": { type: "commonjs", native: false },
  "an ES module package": { type: "module", native: false },
  "native ES modules": { type: "module", native: true },
};

function jestProject(transformer, { type, native }, more = {}) {
  const jest = {
    transform: { "\\.ts$": [transformer, transformers(native)[transformer]] },
    extensionsToTreatAsEsm: native ? [".ts"] : [],
    coveragePathIgnorePatterns: ["/node_modules/", "mail"],
    coverageReporters: ["json-summary"],
    cacheDirectory: "<rootDir>/node_modules/.cache/jest",
    ...more,
  };
  const node = `node ${native ? "--experimental-vm-modules " : ""}`;
  const compilerOptions = { strict: true, target: "es2022", esModuleInterop: true, skipLibCheck: true };
  return toolchain(PACKAGES, {
    "package.json": JSON.stringify({
      type,
      main: "dist/index.js",
      scripts: { test: `${node}node_modules/jest/bin/jest.js --runInBand --coverage --json --outputFile=out` },
      jest,
    }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { ...compilerOptions, module: native ? "es2022" : "commonjs", types: ["jest"] },
    }),
    ...SOURCES,
    ...(native ? {} : MOCKING),
  });
}

const observer = (app) => () => {
  const log = succeed(app, "npm test");
  const { total, ...files } = JSON.parse(app.read("coverage/coverage-summary.json"));
  const covered = Object.keys(files).map((path) => path.slice(app.root.length));
  return { log, result: { passed: JSON.parse(app.read("out")).numPassedTests, covered, lines: total.lines.pct } };
};

const CASES = Object.keys(transformers()).flatMap((name) => Object.keys(KINDS).map((kind) => [name, kind]));

test.each(CASES)("Jest with %s in %s", async (transformer, kind) => {
  const app = jestProject(transformer, KINDS[kind]);
  const plain = await expectHarmless(app, observer(app), CART_TRACE);
  expect(plain).toMatchObject({ passed: KINDS[kind].native ? 1 : 2, lines: 100 });
});

test("Jest in jsdom, with V8's coverage", async () => {
  const app = jestProject("babel-jest", KINDS["a CommonJS package"], {
    testEnvironment: "jsdom",
    coverageProvider: "v8",
  });
  expect(await expectHarmless(app, observer(app), CART_TRACE)).toMatchObject({ passed: 2, lines: 100 });
});
