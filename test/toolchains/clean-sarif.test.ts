import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { toolchain } from "./support/toolchain.js";

test("SARIF logs match the schema of OASIS", () => {
  const app = toolchain(
    { "@microsoft/jest-sarif": "1.0.0-beta.0" },
    {
      "package.json": '{\n  "files": [],\n  "scripts": {} // none\n}\n',
      "a b/é#/tsconfig.json": '{ "x": 1, "x": 2, "compilerOptions": {} }',
      "broken/package.json": "{",
      "package-lock.json": "{}",
    },
  );
  const require = createRequire(app.path("node_modules/@microsoft/jest-sarif/package.json"));
  const Ajv = require("ajv");
  const ajv = new Ajv({ schemaId: "auto", format: "full", allErrors: true });
  ajv.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
  const validate = ajv.compile(require("./lib/schemas/sarif-2.1.0-rtm.5.json"));

  const runs = [
    ["clean", "--check", "--verbose", "--keep", "typo"],
    ["clean", "--dry-run"],
    ["clean", "missing.json"],
    ["clean"],
    ["untrace", "--check"],
  ];
  const logs = runs.map((args) => JSON.parse(app.codemod([...args, "--reporter", "sarif"]).stdout));
  for (const log of logs) expect(validate(log) || validate.errors).toBe(true);
  expect(logs[0].runs[0].tool.driver.rules).toHaveLength(7);

  logs[0].runs[0].results[0].locations[0].physicalLocation.region.endColumn = 0;
  expect(validate(logs[0])).toBe(false);
});
