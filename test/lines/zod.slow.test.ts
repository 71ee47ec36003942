import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "../support/compiler.js";
import { installed, project } from "../support/project.js";
import { copyZod } from "../support/zod.js";
import { withLines } from "./support.js";

test("with the lines of every function recorded, zod gains no type error", () => {
  const zod = project();
  copyZod(zod);
  const before = compile(zod).errors;
  const sources = readdirSync(zod.path("src/v3"), { recursive: true }).filter((name) =>
    /^(?!tests|bench).*\.ts$/.test(name),
  );
  for (const name of sources.map((own) => `src/v3/${own}`)) {
    zod.write({ [name]: withLines(zod.read(name), { path: zod.path(name) }) });
  }
  expect(zod.read("src/v3/types.ts").match(/\?\.line\(/g).length).toBeGreaterThan(1000);
  expect(compile(zod).errors).toBe(before);
}, 600_000);

test("and it passes its tests of objects, strings and async parsing", () => {
  const zod = project();
  copyZod(zod);
  const vitest = [
    process.execPath,
    installed("vitest/vitest.mjs"),
    "run",
    "object.test",
    "string.test",
    "async-parsing",
  ];
  expect(zod.codemod(["record", "--lines", "*", "--", ...vitest]).status).toBe(0);
  expect(zod.codemod(["view", "--test", "strip unknown"]).stdout).toMatch(
    /│ +const \{ shape, keys: shapeKeys \} = .* shapeKeys = \["points"\]/,
  );
}, 600_000);
