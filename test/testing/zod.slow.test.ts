import { expect, test } from "vitest";
import { projectWithKit } from "../support/consumer.js";
import { copyZod } from "../support/zod.js";

test("zod passes its own tests while it is traced in memory and every test is recorded", () => {
  const zod = projectWithKit({});
  copyZod(zod);
  zod.write({
    "traced.config.js": `import { trace } from "codemod-kit/vite";
      import plain from "./vitest.config.js";
      const setupFiles = ["codemod-kit/vitest/setup", "./record.js"];
      export default { ...plain, plugins: [trace()], test: { ...plain.test, setupFiles, isolate: false } };`,
    "record.js": `import { subscribe } from "codemod-kit/runtime";
      import { recordTrace } from "codemod-kit/vitest";
      import { beforeEach } from "vitest";
      beforeEach(({ task }) => {
        const { events } = recordTrace();
        let made = 0;
        const stop = subscribe(() => made++);
        return () => { stop(); Object.assign(task.meta, { made, recorded: events.length }); };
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
  expect(tests.reduce((sum, { meta }) => sum + meta.recorded, 0)).toBeGreaterThan(10_000);
  expect(tests.filter(({ meta }) => meta.recorded !== meta.made)).toEqual([]);
  expect(stderr).toBe("");
}, 600_000);
