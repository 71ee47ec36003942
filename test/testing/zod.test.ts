import { expect, test } from "vitest";
import { copyZod } from "../support/zod.js";
import { projectWithKit } from "./support.js";

test("zod passes its own tests while it is traced in memory and every test is recorded", () => {
  const zod = projectWithKit({});
  copyZod(zod);
  zod.write({
    "traced.config.js": `import { trace } from "codemod-kit/vite";
      import plain from "./vitest.config.js";
      const setupFiles = ["codemod-kit/vitest/setup", "./record.js"];
      export default { ...plain, plugins: [trace()], test: { ...plain.test, setupFiles, isolate: false } };`,
    "record.js": `import { recordTrace } from "codemod-kit/vitest";
      import { beforeEach } from "vitest";
      beforeEach(({ task }) => {
        const { events } = recordTrace();
        return () => { task.meta.events = events.length; };
      });`,
  });
  const { stdout, stderr } = zod.node([
    "node_modules/vitest/vitest.mjs",
    "run",
    "-c",
    "traced.config.js",
    "--reporter=json",
  ]);
  const report = JSON.parse(stdout);
  const tests = report.testResults.flatMap((file) => file.assertionResults);
  expect(report).toMatchObject({ numTotalTests: 545, numPassedTests: 545 });
  expect(tests.reduce((sum, { meta }) => sum + meta.events, 0)).toBeGreaterThan(50_000);
  expect(stderr).toBe("");
}, 600_000);
